name: Commons
title: The tragedy of the commons with N players
source: Ours, after the textbook game
standing: The solution is known in closed form.

# The Jacobian is dense: it has 2 N^2 entries for the 7 N unknowns.
params: {N: 50}
require: [N >= 1]

players:
  - for: i in 1..N
    variables:
      x[i]: {min: 0, max: 1}
    maximize: x[i]*(1 - sum(x))
shared: [sum(x) <= 1]

starts: [0]
solutions:
  - x: 1/(N + 1)
    variational: true
    general: true
