name: A5
title: Monotone quadratic game of three players
source: Facchinei and Kanzow (2009), problem A5, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

# With x its own variables and y the others', a player's quadratic cost is x'Ax/2 + x'(By + b).
# A is the player's diagonal block of M, and B is the rest of its rows.
params:
  M:
    - [20,  6,  0, -1, -2, -4, -3]
    - [ 6,  6, -1,  0, -3,  0, -4]
    - [ 0, -1,  8,  0,  1,  9,  6]
    - [-1,  0,  0, 11,  1, -7,  4]
    - [-2, -3,  1,  1,  7,  4, 11]
    - [-4,  0,  9, -7,  4, 28, 14]
    - [-3, -4,  6,  4, 11, 14, 29]
  b: [1, -1, 1, 1, 0, -1, 2]
  owner: [1, 1, 1, 2, 2, 3, 3]
let:
  x[j]: if(j <= 3, u[j], if(j <= 5, v[j - 3], w[j - 5])) for j in 1..7
  price[j]: b[j] + sum(if(owner[k] == owner[j], 1/2, 1)*M[j, k]*x[k] for k in 1..7) for j in 1..7
  quadratic[p]: sum(x[j]*price[j] for j in 1..7 if owner[j] == p) for p in 1..3

players:
  - variables: {u: {size: 3, min: 0, max: 10}}
    minimize: quadratic[1]
    constraints:
      - u[1] + u[2] + u[3] <= 20
      - u[1] + u[2] - u[3] <= v[1] - w[2] + 5
  - variables: {v: {size: 2, min: 0, max: 10}}
    minimize: quadratic[2]
    constraints:
      - v[1] - v[2] <= u[2] + u[3] - w[1] + 7
  - variables: {w: {size: 2, min: 0, max: 10}}
    minimize: quadratic[3]
    constraints:
      - w[2] <= u[1] + u[3] - v[1] + 4

starts: [0, 1, 10]
solution-set: one equilibrium
solutions:
  - x: [-0.00006, 0.20279, -0.00003, -0.00028, 0.07259, 0.02531, -0.00007]
    tolerance: 5e-3
    note: published
