name: A12
title: Duopoly
source: Facchinei and Kanzow (2009), problem A12, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

players:
  - for: i in 1..2
    variables:
      x[i]: {min: -10, max: 10}
    minimize: x[i]*(sum(x) - 16)

starts: [0]
solution-set: one equilibrium
solutions:
  - x: [5.33332, 5.33332]
    tolerance: 5e-3
    note: published
  - x: [16/3, 16/3]
