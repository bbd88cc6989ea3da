name: Trap
title: A game on which Algorithm 2.1 can stop at a point that is not B-stationary
source: Ours, from a random search for such stalls
standing: The known equilibria satisfy the KKT system.

# The trap is z = (3.5, -0.5, 0.5, 0, 9.5, 0, 0.5, 3, 0.5, 0). Algorithm 4.1 leaves it.
players:
  - variables: {x1: {min: 0}}
    minimize: -2*x1*x2 - 2*x1
  - variables: {x2: {min: 0}}
    minimize: -2*x1*x2 - 3*x2
shared: [x1 + x2 <= 4]

starts: [0, 1]
solution-set: (t, 4 - t) for 0 <= t <= 4
solutions:
  - x: [7/4, 9/4]
    variational: true
  - x: [t, 4 - t]
    along: 0 <= t <= 4
