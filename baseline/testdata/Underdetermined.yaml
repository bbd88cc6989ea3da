# Two equations in four unknowns, with a zero Jacobian at the start.
name: Underdetermined
variables:
  x: {size: 4}
equations:
  - dot(x, x) - 1
  - min(x[1]*x[2] - 0.2, x[3]^2 - 0.1)
starts: [0, 3]
