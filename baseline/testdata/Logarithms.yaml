# The costs are defined only for positive variables, which nothing else enforces.
name: Logarithms
players:
  - for: i in 1..3
    variables:
      x[i]: {}
    maximize: i*sqrt(x[i]) + x[i]^0.3 - x[i]*log(sum(x)) - x[i]*log(x[i])
shared: [sum(x) <= 1]
starts: [0.01, 30]
