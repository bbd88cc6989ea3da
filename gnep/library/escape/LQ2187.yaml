name: LQ2187
title: A duopoly whose trap catches most starts
source: Ours, game 2187 of the study in docs/study.md
standing: The first cost rises wherever the shared row holds, so (0, 1/3) is the only equilibrium.

# Algorithm 2.1 stops at x = (0, 1) with residual 2.
players:
  - variables: {x1: {min: 0}}
    minimize: -3*x1*x2 + 7*x1
  - variables: {x2: {min: 0}}
    minimize: 3*x2^2 - 4*x2*x1 - 2*x2
shared:
  - x1 + 3*x2 <= 1

starts:
  - [1, 1]
  - [10, 10]
  - [6, 3]
  - z: [0, 1, 0, 2, 0, 2, 0, 2, 0, 3] # the trap itself
solutions:
  - x: [0, 1/3]
