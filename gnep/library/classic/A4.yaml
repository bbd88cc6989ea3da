name: A4
title: Quartic game of three players
source: Facchinei and Kanzow (2009), problem A4, through the transcription andrespty/GNEProblems
standing: >
  The published point satisfies the KKT system, but that is a weak check, since all its variables
  are at a bound.

# With x its own variables and y the others', a player's quadratic cost is x'Ax/2 + x'(By + b).
# A is the player's diagonal block of M, and B is the rest of its rows.
params:
  M:
    - [20,  5,  3, -6, 10,  11, 20]
    - [ 5,  5, -5, 10, -4, -17,  9]
    - [ 3, -5, 15, 15,  8, -22, 21]
    - [20,  1, -3, 11, -1,  12,  1]
    - [10, -4,  8, -1,  9,  16, 21]
    - [10, -2, 22, 12, 16,  48, 39]
    - [ 9, 19, 21, -4, 20,  39, 53]
  b: [1, -1, 1, 1, 0, -1, 2]
  owner: [1, 1, 1, 2, 2, 3, 3]
let:
  x[j]: if(j <= 3, u[j], if(j <= 5, v[j - 3], w[j - 5])) for j in 1..7
  price[j]: b[j] + sum(if(owner[k] == owner[j], 1/2, 1)*M[j, k]*x[k] for k in 1..7) for j in 1..7
  quadratic[p]: sum(x[j]*price[j] for j in 1..7 if owner[j] == p) for p in 1..3

players:
  - variables: {u: {size: 3, min: 1, max: 10}}
    minimize: quadratic[1] + (v[1]^2*u[1]^2 + v[2]^2*u[2]^2)/2
    constraints:
      - u[1] + u[2] + u[3] <= 20
      - u[1] + u[2] - u[3] <= v[1] - w[2] + 5
  - variables: {v: {size: 2, min: 1, max: 10}}
    minimize: quadratic[2] + w[1]^2*v[1]^2/2
    constraints:
      - v[1] - v[2] <= u[2] + u[3] - w[1] + 7
  - variables: {w: {size: 2, min: 1, max: 10}}
    minimize: quadratic[3] + u[1]^2*w[2]^2/2
    constraints:
      - w[2] <= u[1] + u[3] - v[1] + 4

starts: [0, 1, 10]
solutions:
  - x: [0.99983, 0.99996, 0.99987, 0.99986, 0.99983, 0.99992, 0.99991]
    tolerance: 5e-3
    note: published
