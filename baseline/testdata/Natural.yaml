# A complementarity problem in the form min(x, F(x)), without slacks or bounds.
name: Natural
variables:
  x: {size: 3}
equations:
  - min(x[1], x[1] - 2)
  - min(x[2], x[2]^3 + x[2] - x[3] + 3)
  - min(x[3], x[2] + 2*x[3]^3 + x[3] - 3)
starts: [0, -4]
