# A full Newton step ends on the bound, where the derivative is infinite.
name: Root
variables:
  x: {min: 0}
equations: [sqrt(x) - 1]
starts: [9]
