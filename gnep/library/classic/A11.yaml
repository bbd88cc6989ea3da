name: A11
title: Two players with a shared constraint
source: Facchinei and Kanzow (2009), problem A11, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

players:
  - variables: {x1: {}}
    minimize: (x1 - 1)^2
  - variables: {x2: {}}
    minimize: (x2 - 0.5)^2
shared: [x1 + x2 <= 1]

starts: [0]
solution-set: (t, 1 - t) for 1/2 <= t <= 1
solutions:
  - x: [0.75002, 0.25002]
    tolerance: 5e-3
    note: published
  - x: [3/4, 1/4]
    variational: true
  - x: [t, 1 - t]
    along: 1/2 <= t <= 1
