# The equilibrium is of the order 1e-5.
name: Tiny
players:
  - for: i in 1..3
    variables:
      q[i]: {min: 0}
    maximize: q[i]*(1 - 1e4*sum(q)) - 1e12*q[i]^4
shared: [sum(q) <= 5e-5]
starts: [0, 1]
