# The function of Freudenstein and Roth, whose residual has a wide false valley.
name: Freudenstein
variables:
  x: {}
  y: {}
equations:
  - x - 13 + ((5 - y)*y - 2)*y
  - x - 29 + ((y + 1)*y - 14)*y
starts: [[0.5, -2]]
