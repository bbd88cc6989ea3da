# The equilibrium is of the order 1e7, and must not be taken for drift.
name: FarAway
players:
  - for: i in 1..3
    variables:
      q[i]: {min: 0}
    maximize: q[i]*(100 - 1e-6*sum(q)) - 10*i*q[i]
starts: [0, 1e9]
