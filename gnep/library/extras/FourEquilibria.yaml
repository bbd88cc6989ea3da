name: FourEquilibria
title: Two players with four equilibria
source: The benchmark vignette of the R package GNE (Dutang)
standing: The known equilibria satisfy the KKT system.

players:
  - variables: {x1: {}}
    minimize: (x1 - 2)^2*(x2 - 4)^4
    constraints: [x1 + x2 <= 1]
  - variables: {x2: {}}
    minimize: (x2 - 3)^2*x1^4
    constraints: [2*x1 + x2 <= 2]

starts: [[4, -4], [-4, 4], [3, 0], [0, 3], [-1, -1], [0, 0]]
solution-set: four equilibria
solutions:
  - x: [2, -2]
  - x: [-2, 3]
  - x: [0, 1]
    note: singular, so a residual of 1e-8 determines x only to about 5e-3
  - x: [1, 0]
