name: LQ598
title: Two players whose costs do not interact
source: Ours, game 598 of the study in docs/study.md
standing: Both costs rise with their player's variable, so 0 is the only equilibrium.

# Algorithm 2.1 stops at the equilibrium x = 0, but with the multipliers of the bounds at half
# their values, and residual 4.5.
players:
  - variables: {x1: {min: 0}}
    minimize: 9*x1
  - variables: {x2: {min: 0}}
    minimize: 2*x2^2 + 9*x2
shared:
  - x1 + x2 <= 4
  - 3*x1 <= 4

starts:
  - [0, 0]
  - [0, 9]
  - [0, 1]
  - z: [0, 0, 0, 0, 4.5, 0, 4.5, 4.5, 8.5, 8.5, 4.5, 8.5, 8.5, 4.5] # the trap itself
solutions:
  - x: [0, 0]
