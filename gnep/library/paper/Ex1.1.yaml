name: Ex1.1
title: A kink that is C-stationary but not B-stationary
source: Fischer, Herrich, Izmailov, Scheck and Solodov (2017), Example 1.1
standing: F and Omega are as printed. The starts are ours.

variables:
  z: {min: -1, max: 1}
equations:
  - min(1 + z, 1 - z)

starts: [-0.9, -0.5, -0.1, 0, 0.5]
solution-set: z = -1 and z = 1
solutions: [{x: -1}, {x: 1}]
