# Nonconvex costs, with local minima of the residual between the wells.
name: Wells
players:
  - variables: {x: {min: -3, max: 3}}
    minimize: x^4 - 2*x^2 + x*y + 3*x
  - variables: {y: {min: -3, max: 3}}
    minimize: sin(3*y) + y^2/4 - x*y/2
    constraints: [x^2 + y^2 >= 1]
starts: [0, 1]
