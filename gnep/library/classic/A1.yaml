name: A1
title: Internet switching with one user held to an interval
source: Facchinei and Kanzow (2009), problem A1, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

params: {N: 10, B: 1}   # users; capacity of the buffer
require: [N >= 1]
let:
  load: sum(x)

players:
  - variables:
      x[1]: {min: 0.3, max: 0.5}
    minimize: -x[1]/load*(1 - load/B)
  - for: i in 2..N
    variables:
      x[i]: {min: 0.01}
    minimize: -x[i]/load*(1 - load/B)
    constraints: [load <= B]

starts: [0.01, 0.1, 1]
solution-set: one equilibrium
solutions:
  - x: [0.29924, 0.06951, 0.06951, 0.06951, 0.06951, 0.06951, 0.06951, 0.06951, 0.06951, 0.06951]
    tolerance: 5e-3
    note: published
