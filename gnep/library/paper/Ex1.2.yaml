name: Ex1.2
title: A kink at which Algorithm 2.1 stops
source: Fischer, Herrich, Izmailov, Scheck and Solodov (2017), Example 1.2
standing: F and Omega are as printed. The starts are ours.

variables:
  z: {min: -1, max: 1}
equations:
  - 1 - z
  - min(1 + z, 1 - z)

starts: [-0.9, -0.5, -0.1, 0, 0.5]
solution-set: z = 1
solutions: [{x: 1}]
