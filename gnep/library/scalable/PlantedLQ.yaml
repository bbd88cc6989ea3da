name: PlantedLQ
title: A linear-quadratic game of N players with a planted solution
source: Ours
standing: >
  The planted point satisfies the KKT system by construction. There may be other equilibria.

# Each player has K variables and K constraints, and feels two rivals close by on a ring.
# The constant terms are chosen so that `planted` is a solution. There, the share `degenerate` of
# the rows, rounded down, has lambda = w = 0; of the others, about half are active.
params: {N: 50, K: 2, degenerate: 0.2, seed: 1}
require: [N >= 2, K >= 1, 0 <= degenerate <= 1]
let:
  planted[i, k]: 4*random(seed, 1, i, k) - 2 for i in 1..N, k in 1..K
  d[i, k]: x[i, k] - planted[i, k] for i in 1..N, k in 1..K
  reach: min(N - 1, 5)
  # The degenerate rows among the first r. The small number keeps 0.29*100 from rounding to 28.
  upto[r]: floor(degenerate*r + 1e-9) for r in 0..N*K

players:
  - for: i in 1..N
    variables:
      x[i]: {size: K}
    let:
      ahead: d[mod(i + floor(reach*random(seed, 2, i)), N) + 1]
      behind: d[mod(i - 2 - floor(reach*random(seed, 3, i)), N) + 1]

      # Coefficients in [-1/K, 1/K]: u[1] for the cost, u[2] to u[5] for the coupling and the rows.
      u[t, k, l]: (2*random(seed, 4, i, t, k, l) - 1)/K for t in 1..5, k in 1..K, l in 1..K
      row[k]: d[i, k] + (dot(u[4, k], d[i]) + dot(u[5, k], ahead))/3 for k in 1..K

      regular[k]: 1 - upto[K*(i - 1) + k] + upto[K*(i - 1) + k - 1] for k in 1..K
      active[k]: if(random(seed, 5, i, k) < 1/2, 1, 0) for k in 1..K
      size[k]: regular[k]*(1/2 + 2*random(seed, 6, i, k)) for k in 1..K
      lambda[k]: active[k]*size[k] for k in 1..K
      w[k]: (1 - active[k])*size[k] for k in 1..K
    minimize: >
      sum(d[i, k]^2 + dot(u[1, k], d[i])^2 for k in 1..K)
      + sum(d[i, k]*(dot(u[2, k], ahead) + dot(u[3, k], behind))/2 for k in 1..K)
      - dot(lambda, row)
    constraints:
      - row[k] <= w[k] for k in 1..K

starts: [0]
solutions:
  - x: planted
    general: true
    note: planted
