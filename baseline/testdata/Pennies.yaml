# Rock, paper, scissors: bilinear costs on simplices.
name: Pennies
players:
  - variables: {x: {size: 3, min: 0}}
    maximize: x[1]*(y[3] - y[2]) + x[2]*(y[1] - y[3]) + x[3]*(y[2] - y[1])
    constraints: [sum(x) == 1]
  - variables: {y: {size: 3, min: 0}}
    minimize: x[1]*(y[3] - y[2]) + x[2]*(y[1] - y[3]) + x[3]*(y[2] - y[1])
    constraints: [sum(y) == 1]
starts: [0, 1]
