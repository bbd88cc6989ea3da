name: Ring
title: A sparse network game on a ring of N players
source: Ours
standing: >
  Strongly monotone, since the Jacobian of the players' gradients is diagonally dominant by rows and
  by columns. No solution is known in closed form.

# A player wants its activity near a target of its own, gains or loses by that of its two
# neighbours, and shares a capacity with them. There are 7 unknowns for each player.
#
# Some players are held by a quota, and the others by the capacity. If both were tight for one
# player, a large ring would almost surely have a place at which LP-Newton stalls.
params: {N: 100, seed: 1}
require: [N >= 3]

players:
  - for: i in 1..N
    variables:
      x[i]: {min: 0, max: quota}
    let:
      left: x[mod(i - 2, N) + 1]
      right: x[mod(i, N) + 1]
      kind: random(seed, 1, i)
      weight: 2 + 2*random(seed, 2, i)
      target: -5 + 30*random(seed, 3, i)
      spill: -0.4 + 1.2*random(seed, 4, i)
      quota: if(kind < 0.3, 12, 50)
      capacity: if(kind < 0.3, 50, 18 + 8*random(seed, 5, i))
    minimize: weight/2*(x[i] - target)^2 + x[i]^4/4000 + spill*x[i]*(left + right/2)
    constraints:
      - x[i] + (left + right)/4 <= capacity

starts: [0]
