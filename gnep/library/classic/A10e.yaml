name: A10e
title: Arrow-Debreu economy with 7 firms, 40 consumers, 12 goods
source: Facchinei and Kanzow (2009), problem A10e, through the transcription andrespty/GNEProblems
standing: Rests on one transcription, with no published point to check it against.

params:   # the consumers form two groups, and each table has an entry for each
  e:   # endowment
    - [2, 3, 4, 1, 6, 1, 3, 6, 2, 10, 3, 4]
    - [6, 5, 4, 3, 2, 8, 4, 6, 2,  0, 6, 0]
  a:
    - [ 1, 2, 4,  6, 8, 7, 8, 10, 1, 5, 2, 4]
    - [10, 6, 4, 10, 1, 2, 6,  4, 9, 4, 5, 1]
  b:
    - [50, 60, 70, 60, 60, 50, 50, 80, 60, 70, 70, 80]
    - [50, 60, 50, 70, 70, 60, 50, 50, 80, 50, 60, 70]
let:
  F: 7    # firms
  C: 40   # consumers
  P: 12   # goods
  group[i]: if(i <= C/2, 1, 2) for i in 1..C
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
    maximize: sum((a[g, k] + s)*log(x[i, k] + b[g, k] + if(g == 1, 2*s, s)) for k in 1..P)
    constraints:
      - sum(p[k]*(x[i, k] - e[g, k]) for k in 1..P) <= 0

  - name: market
    variables:
      p: {size: P, min: 0}
    maximize: dot(p, excess)
    constraints: [sum(p) <= 1, sum(p) >= 1]

starts:
  - {set: {p: 1/P}, rest: 0}
