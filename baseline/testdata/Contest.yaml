# A Tullock contest, whose payoffs are flat far from the equilibrium.
name: Contest
players:
  - for: i in 1..4
    variables:
      x[i]: {min: 0}
    maximize: 10*x[i]/sum(x) - (1 + i/2)*x[i]
starts: [0.1, 100]
