# A constrained equation: the price p is zero or the market clears. Supply is
# 2 p and demand is 12 / (1 + p), so the solution is p = 2 with no surplus.
name: Market
variables:
  p: {min: 0}
  surplus: {min: 0}
equations:
  - 2*p - 12/(1 + p) - surplus
  - min(p, surplus)
starts: [0, 10]
