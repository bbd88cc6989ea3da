# Costs of the order 1e6 against constraints of the order 1e-3.
name: LargeCosts
players:
  - variables: {x: {min: 0}}
    minimize: 1e6*(x^2 + x*y - 10*x)
    constraints: [1e-3*(x + y) <= 4e-3]
  - variables: {y: {min: 0}}
    minimize: 1e-4*(y^2 - x*y - 6*y)
    constraints: [1e3*(y - x) <= 1e3]
starts: [0, 100]
