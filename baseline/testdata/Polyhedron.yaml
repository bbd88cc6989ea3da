# Omega has linear constraints, and the residual a local minimum in it.
name: Polyhedron
variables:
  x: {size: 3, min: -5, max: 5}
equations:
  - x[1]^3 - 2*x[1] + 2
  - min(x[2] + 2, x[3] + 1, 4 - x[2]*x[3])
constraints:
  - x[1] + x[2] + x[3] == 0
  - x[2] - x[3] <= 6
starts: [0]
