name: Harker
title: Harker's game of two players
source: Harker, taken second-hand
standing: The published point satisfies the KKT system.

players:
  - variables: {x1: {min: 0, max: 10}}
    minimize: x1^2 + 8/3*x1*x2 - 34*x1
  - variables: {x2: {min: 0, max: 10}}
    minimize: x2^2 + 5/4*x1*x2 - 24.25*x2
shared: [x1 + x2 <= 15]

starts: [0]
solution-set: (5, 9), and (t, 15 - t) for 9 <= t <= 10
solutions:
  - x: [5, 9]
    variational: true
    note: published
  - x: [t, 15 - t]
    along: 9 <= t <= 10
