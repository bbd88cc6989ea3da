name: ArrowDebreu
title: An Arrow-Debreu economy with N consumers
source: Ours, with the structure of A10b
standing: Its data is seeded. No solution is known in closed form.

params:
  N: 20   # consumers
  F: 4    # firms
  P: 5    # goods
  seed: 1
  e[i, k]: 1 + 7*random(seed, 1, i, k) for i in 1..N, k in 1..P     # endowment
  a[i, k]: 5 + 25*random(seed, 2, i, k) for i in 1..N, k in 1..P    # taste
  b[i, k]: 20 + 40*random(seed, 3, i, k) for i in 1..N, k in 1..P
require: [N >= 1, F >= 0, P >= 1]
let:
  # Taken per consumer, so that the market's rows keep their scale as N grows.
  excess[k]: (sum(x[i, k] - e[i, k] for i in 1..N) - sum(y[j, k] for j in 1..F))/N for k in 1..P

players:
  - name: firm
    for: j in 1..F
    variables:
      y[j]: {size: P, min: 0}
    maximize: dot(p, y[j])
    constraints:
      - dot(y[j], y[j]) <= 10*j

  - name: consumer
    for: i in 1..N
    variables:
      x[i]: {size: P, min: 0}
    maximize: sum(a[i, k]*log(x[i, k] + b[i, k]) for k in 1..P)
    constraints:
      - sum(p[k]*(x[i, k] - e[i, k]) for k in 1..P) <= 0

  - name: market
    variables:
      p: {size: P, min: 0}
    maximize: dot(p, excess)
    constraints: [sum(p) == 1]

starts:
  - {set: {p: 1/P}, rest: 0}
