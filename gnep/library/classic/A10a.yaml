name: A10a
title: Arrow-Debreu economy with 2 firms, 5 consumers, 3 goods
source: Facchinei and Kanzow (2009), problem A10a, through the transcription andrespty/GNEProblems
standing: Rests on one transcription, with no published point to check it against.

params:   # the consumers form two groups, and each table has an entry for each
  e:   # endowment
    - [2, 3, 4]
    - [6, 5, 4]
  b:
    - [30, 30, 30]
    - [30, 30, 30]
  Q:
    - - [ 6, -2,  5]
      - [-2,  6, -7]
      - [ 5, -7, 20]
    - - [6,  1,  0]
      - [1,  7, -5]
      - [0, -5,  7]
let:
  F: 2    # firms
  C: 5    # consumers
  P: 3    # goods
  group[i]: if(i <= 2, 1, 2) for i in 1..C
  excess[k]: sum(x[i, k] - e[group[i], k] for i in 1..C) - sum(y[j, k] for j in 1..F) for k in 1..P

players:
  - name: firm
    for: j in 1..F
    variables:
      y[j]: {size: P, min: 0}
    maximize: dot(p, y[j])
    constraints:
      - dot(y[j], y[j]) <= 10*j

  - name: consumer
    for: i in 1..C
    variables:
      x[i]: {size: P, min: 0}
    let:
      g: group[i]
      s: i + F
    maximize: sum(x[i, k]*(b[g, k] + g*s - dot(Q[g, k], x[i])/2) for k in 1..P)
    constraints:
      - sum(p[k]*(x[i, k] - e[g, k]) for k in 1..P) <= 0

  - name: market
    variables:
      p: {size: P, min: 0}
    maximize: dot(p, excess)
    constraints: [sum(p) <= 1, sum(p) >= 1]

starts:
  - {set: {p: 1/P}, rest: 0}
