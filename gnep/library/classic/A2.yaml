name: A2
title: Internet switching with several kinds of user
source: Facchinei and Kanzow (2009), problem A2, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

params:
  B: 1   # capacity of the buffer
  low:   [0.3, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01]
  high:  [0.5,  inf,  inf,  inf,  inf,  inf,  inf,  inf, 0.06, 0.05]
  power: [  1,    2,    2,    2,    2,    1,    1,    1,    1,    1]
let:
  load: sum(x)

players:
  - for: i in 1..10
    variables:
      x[i]: {min: "low[i]", max: "high[i]"}
    minimize: -x[i]/load*(1 - load/B)^power[i]
    constraints:
      - load <= B if i > 1
      - load >= 0.99 if i == 5 or i == 6

starts: [0.01, 0.1, 1]
solutions:
  - x: [0.29963, 0.00998, 0.00998, 0.00998, 0.59852, 0.02187, 0.00999, 0.00999, 0.00999, 0.00999]
    tolerance: 5e-3
    note: published
