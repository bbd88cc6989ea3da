name: LQ2139
title: A bilinear game with a segment of equilibria
source: Ours, game 2139 of the study in docs/study.md
standing: The known equilibria satisfy the KKT system.

# Algorithm 2.1 stops with residual 4, where the second player's multiplier and slack of the
# shared row are both 4.
players:
  - variables: {x1: {min: 0}}
    minimize: 2*x1*x2 - 3*x1
  - variables: {x2: {min: 0}}
    minimize: -8*x2
shared:
  - x1 + x2 <= 6

starts:
  - [6, 0]
  - [4, 2]
  - [1, 5]
  - z: [6, 0, 0, 0, 4, 0, 4, 10, 4, 4] # the trap itself
solution-set: (0, 6), and (t, 6 - t) for 9/2 <= t <= 6
solutions:
  - x: [0, 6]
  - x: [t, 6 - t]
    along: 9/2 <= t <= 6
