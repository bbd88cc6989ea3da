name: A13
title: River basin pollution
source: Facchinei and Kanzow (2009), problem A13, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

params:
  c1: [0.10, 0.12, 0.15]   # firm i has the cost (c1[i] + c2[i]*x[i])*x[i]
  c2: [0.01, 0.05, 0.01]
  pollution:               # at each monitoring station, per unit of each firm's output
    - [3.25,   1.25,   4.125]
    - [2.2915, 1.5625, 2.8125]
  limit: 100
let:
  price: 3 - 0.01*sum(x)

players:
  - name: firm
    for: i in 1..3
    variables:
      x[i]: {min: 0}
    minimize: x[i]*(c1[i] + c2[i]*x[i] - price)
shared:
  - dot(pollution[station], x) <= limit for station in 1..2

starts: [0]
solution-set: many equilibria
solutions:
  - x: [21.1448, 16.02785, 2.72597]
    tolerance: 5e-3
    variational: true
    note: published
