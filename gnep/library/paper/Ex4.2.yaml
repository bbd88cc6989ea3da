name: Ex4.2
title: A kink with six active selections
source: Fischer, Herrich, Izmailov, Scheck and Solodov (2017), Example 4.2
standing: F and Omega are as printed. The starts are ours.

variables:
  z: {min: -1, max: 1}
equations:
  - 1 - z
  - min(1 + z, 1 + z + z^2, 1 - z)
  - min(z, z*(z - 1))

starts: [-0.9, -0.5, -0.1, 0, 0.5]
solution-set: z = 1
solutions: [{x: 1}]
