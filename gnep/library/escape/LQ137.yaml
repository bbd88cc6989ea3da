name: LQ137
title: A duopoly whose trap lies just outside a bound
source: Ours, game 137 of the study in docs/study.md
standing: Both costs rise with their player's variable, so 0 is the only equilibrium.

# Algorithm 2.1 stops at x = (0, -1) with residual 1.
players:
  - variables: {x1: {min: 0}}
    minimize: x1^2 + 2*x1*x2 + 4*x1
  - variables: {x2: {min: 0}}
    minimize: 2*x2^2 + 4*x2*x1 + x2
shared:
  - 3*x1 + 2*x2 <= 4
  - 2*x1 - 2*x2 <= 5

starts:
  - [9, 4]
  - [10, 2]
  - [10, 0]
  - z: [0, -1, 0, 0, 1, 1, 0, 0, 7, 4, 1, 7, 4, 0] # the trap itself
solutions:
  - x: [0, 0]
