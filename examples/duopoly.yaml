name: Duopoly
params:
  cost: [2, 5]
  capacity: 8
players:
  - name: firm
    for: i in 1..2
    variables:
      q[i]: {min: 0}
    maximize: q[i]*(20 - sum(q)) - cost[i]*q[i]
shared: [sum(q) <= capacity]
starts: [0]
