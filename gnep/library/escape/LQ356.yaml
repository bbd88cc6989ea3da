name: LQ356
title: Three players who all want more than a shared row allows
source: Ours, game 356 of the study in docs/study.md
standing: The known equilibria satisfy the KKT system.

# Algorithm 2.1 stops at x = (17, -4, -4)/22 with residual 2/11.
players:
  - variables: {x1: {min: 0}}
    minimize: -4*x1*x2 - 4*x1*x3 - 2*x1
  - variables: {x2: {min: 0}}
    minimize: 3*x2^2 - 2*x2*x1 + x2*x3 - 8*x2
  - variables: {x3: {min: 0}}
    minimize: 3*x3^2 - 4*x3*x1 - x3*x2 - 8*x3
shared:
  - 2*x1 + 2*x2 + 3*x3 <= 1

starts:
  - [9, 1, 1]
  - [9, 4, 6]
  - [9, 2, 1]
solution-set: all x >= 0 with 2*x1 + 2*x2 + 3*x3 = 1
solutions:
  - x: [1/2, 0, 0]
  - x: [0, 1/2, 0]
  - x: [0, 0, 1/3]
