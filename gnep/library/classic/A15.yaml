name: A15
title: Electricity market with three companies
source: Facchinei and Kanzow (2009), problem A15, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

params:   # company i has i generators, and each costs c*x^2/2 + d*x
  c:        [[0.04], [0.035, 0.125], [0.0166, 0.05, 0.05]]
  d:        [[2],    [1.75,  1],     [3.25,   3,    3]]
  capacity: [[80],   [80,    50],    [55,     30,   40]]
let:
  price: 378.4 - 2*sum(x)

players:
  - name: company
    for: i in 1..3
    variables:
      x[i]: {size: i, min: 0, max: "capacity[i]"}
    minimize: sum(x[i, k]*(c[i, k]*x[i, k]/2 + d[i, k] - price) for k in 1..i)

starts: [0]
solution-set: one equilibrium
solutions:
  - x: [46.66151, 32.15294, 15.00419, 22.10486, 12.34077, 12.34077]
    tolerance: 5e-3
    note: published
