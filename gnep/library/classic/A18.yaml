name: A18
title: Electricity market with three nodes
source: Facchinei and Kanzow (2009), problem A18, through the transcription andrespty/GNEProblems
standing: Rests on one transcription, with no published point to check it against.

# x[f, g, n] is what firm f makes in its plant g and sells at node n.
params:
  cost: 15
  capacity: [100, 50]         # of the two plants
  top:      [40, 35, 32]      # at each node, the price without supply
  demand:   [500, 400, 600]   # and the supply at which the price is 0
let:
  sales[f, n]: x[f, 1, n] + x[f, 2, n] for f in 1..2, n in 1..3
  price[n]: top[n] - top[n]/demand[n]*(sales[1, n] + sales[2, n]) for n in 1..3

players:
  - name: firm
    for: f in 1..2
    variables:
      x[f]: {size: [2, 3], min: 0}
    minimize: sum((cost - price[n])*sales[f, n] for n in 1..3)
    constraints:
      - sum(x[f, g]) <= capacity[g] for g in 1..2
shared:
  - price[n] - price[m] <= 1 for m in 1..3, n in 1..3 if n != m

starts: [0, 1, 10]
