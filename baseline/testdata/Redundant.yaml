# Repeated equalities and inequalities make every Jacobian singular.
name: Redundant
players:
  - variables: {x: {size: 2, min: 0}}
    minimize: (x[1] - 2)^2 + (x[2] - y)^2
    constraints:
      - x[1] + x[2] == 1
      - 2*x[1] + 2*x[2] == 2
      - x[1] + x[2] <= 1
  - variables: {y: {}}
    minimize: (y - 3*x[1])^2
shared:
  - x[1] + y <= 2
  - 2*x[1] + 2*y <= 4
starts: [0, 5]
