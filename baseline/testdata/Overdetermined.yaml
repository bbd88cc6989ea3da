# Four equations in two unknowns.
name: Overdetermined
variables:
  x: {}
  y: {min: 0}
equations:
  - x^2 + y^2 - 25
  - x*y + 12
  - min(x + 3, y)
  - exp(x + 3) - y + 3
starts: [0, 4]
