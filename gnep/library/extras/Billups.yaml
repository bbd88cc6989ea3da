name: Billups
title: A complementarity problem with a local minimum of the residual near 0
source: MCPLIB
standing: The known solution satisfies the equation.

variables:
  x: {min: 0}
  s: {min: 0}
equations:
  - (x - 1)^2 - 1.01 - s
  - min(x, s)

starts: [0, 3]
solution-set: x = 1 + sqrt(1.01)
solutions:
  - x: [1 + sqrt(1.01), 0]
