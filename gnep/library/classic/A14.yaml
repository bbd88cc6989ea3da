name: A14
title: Internet switching with equal users
source: Facchinei and Kanzow (2009), problem A14, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

params: {N: 10, B: 1}   # users; capacity of the buffer
require: [N >= 1]
let:
  load: sum(x)

players:
  - for: i in 1..N
    variables:
      x[i]: {min: 0.01}
    minimize: -x[i]/load*(1 - load/B)
shared: [load <= B]

starts: [0.01]
solution-set: one equilibrium
solutions:
  - x: [0.09, 0.09, 0.09, 0.09, 0.09, 0.09, 0.09, 0.09, 0.09, 0.09]
    tolerance: 5e-3
    note: published
