# Steep costs, from which Newton steps have length 1.
name: Exponentials
players:
  - variables: {x: {}}
    minimize: exp(2*x) - 5*x + x*y
  - variables: {y: {max: 4}}
    minimize: exp(y) + exp(-y) - x*y
starts: [0, 25]
