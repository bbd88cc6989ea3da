name: KojimaShindo
title: A complementarity problem with one degenerate solution
source: MCPLIB
standing: The known solutions satisfy the equation.

variables:
  x: {size: 4, min: 0}
  s: {size: 4, min: 0}
let:
  f:
    - 3*x[1]^2 + 2*x[1]*x[2] + 2*x[2]^2 + x[3] + 3*x[4] - 6
    - 2*x[1]^2 + x[1] + x[2]^2 + 10*x[3] + 2*x[4] - 2
    - 3*x[1]^2 + x[1]*x[2] + 2*x[2]^2 + 2*x[3] + 9*x[4] - 9
    - x[1]^2 + 3*x[2]^2 + 2*x[3] + 3*x[4] - 3
equations:
  - f[i] - s[i] for i in 1..4
  - min(x[i], s[i]) for i in 1..4

starts: [0, 1, 100]
solution-set: x = (sqrt(6)/2, 0, 0, 1/2) and x = (1, 0, 3, 0)
solutions:   # x, then s
  - x: [sqrt(6)/2, 0, 0, 1/2, 0, 2 + sqrt(6)/2, 0, 0]
  - x: [1, 0, 3, 0, 0, 31, 0, 4]
