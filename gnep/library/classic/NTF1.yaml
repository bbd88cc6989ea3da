name: NTF1
title: Two players on a triangle
source: Nabetani, Tseng and Fukushima, taken second-hand
standing: The solution set was checked against the KKT system.

players:
  - variables: {x1: {min: 0}}
    minimize: x1^2 - x1*x2 - x1
  - variables: {x2: {min: 0}}
    minimize: x2^2 - 0.5*x1*x2 - 2*x2
shared: [x1 + x2 <= 1]

starts: [0]
solution-set: (t, 1 - t) for 0 <= t <= 2/3
solutions:
  - x: [4/11, 7/11]
    variational: true
  - x: [t, 1 - t]
    along: 0 <= t <= 2/3
