name: A17
title: Two players with two shared constraints
source: Facchinei and Kanzow (2009), problem A17, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

players:
  - variables: {x1: {min: 0}, x2: {min: 0}}
    minimize: x1^2 + x1*x2 + x2^2 + (x1 + x2)*x3 - 25*x1 - 38*x2
  - variables: {x3: {min: 0}}
    minimize: x3^2 + (x1 + x2)*x3 - 25*x3
shared:
  - x1 + 2*x2 - x3 <= 14
  - 3*x1 + 2*x2 + x3 <= 30

starts: [0]
solution-set: (t, 11 - t, 8 - t) for 0 <= t <= 2
solutions:
  - x: [0.00001, 11.00002, 7.99998]
    tolerance: 5e-3
    note: published
  - x: [0, 11, 8]
    variational: true
  - x: [t, 11 - t, 8 - t]
    along: 0 <= t <= 2
