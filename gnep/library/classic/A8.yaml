name: A8
title: Three players with a segment of equilibria
source: Facchinei and Kanzow (2009), problem A8, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

players:
  - variables: {x1: {min: 0}}
    minimize: -x1
    constraints: &joint [x1 + x2 <= 1, x3 <= x1 + x2]
  - variables: {x2: {min: 0}}
    minimize: (x2 - 0.5)^2
    constraints: *joint
  - variables: {x3: {min: 0, max: 2}}
    minimize: (x3 - 1.5*x1)^2

starts: [0, 1, 10]
solution-set: (t, 1 - t, 1.5 t) for 1/2 <= t <= 2/3
solutions:
  - x: [0.62503, 0.375, 0.93755]
    tolerance: 5e-3
    note: published
  - x: [t, 1 - t, 1.5*t]
    along: 1/2 <= t <= 2/3
