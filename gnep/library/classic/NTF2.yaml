name: NTF2
title: Two players on a quarter disc
source: Nabetani, Tseng and Fukushima, taken second-hand
standing: The solution set was checked against the KKT system.

players:
  - variables: {x1: {min: 0}}
    minimize: x1^2 - x1*x2 - x1
  - variables: {x2: {min: 0}}
    minimize: x2^2 - 0.5*x1*x2 - 2*x2
shared: [x1^2 + x2^2 <= 1]

starts: [0]
solution-set: (t, sqrt(1 - t^2)) for 0 <= t <= 4/5; at t = 0 the equilibrium is not a KKT point
solutions:
  - x: [0.6130930, 0.7900107]
    tolerance: 1e-7
    variational: true
  - x: [t, sqrt(1 - t^2)]
    along: 1/100 <= t <= 4/5
