name: A6
title: Quartic game with nonlinear coupling
source: Facchinei and Kanzow (2009), problem A6, through the transcription andrespty/GNEProblems
standing: >
  Reconstructed. Two signs of the transcription were changed to make the published point fit, and
  one of them, M[2,7] = -9, is a guess.

# With x its own variables and y the others', a player's quadratic cost is x'Ax/2 + x'(By + b).
# A is the player's diagonal block of M, and B is the rest of its rows.
params:
  M:
    - [20,  5,  3,  -2,  0,   1,  2]
    - [ 5,  5, -5,   1, -4,  -7, -9]
    - [ 3, -5, 15,  -3,  8,  22, 21]
    - [-2,  1, -3,  11, -1, -12, -1]
    - [ 0, -4,  8,  -1,  9,  16, 21]
    - [ 1, -7, 22, -12, 16,  48, 39]
    - [ 2, -9, 21,  -1, 21,  39, 53]
  b: [1, -2, -3, 1, 2, 1, -2]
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
      - u[1] + u[2] - u[3] <= v[1] - w[2] + 3.7
      - u[1]^4 + w[1]*u[2] <= v[1] + 2
  - variables: {v: {size: 2, min: 1, max: 10}}
    minimize: quadratic[2] + w[1]^2*v[1]^2/2
    constraints:
      - v[1] - v[2] <= u[2] + u[3] - w[1] + 7
      - (v[1] - 2)^2 + v[2]^2 <= 0.75 + u[1]^2
  - variables: {w: {size: 2, min: 1, max: 10}}
    minimize: quadratic[3] + u[1]^2*w[2]^2/2
    constraints:
      - w[2] <= u[1] + u[3] - v[1] + 4
      - 2*w[1]^2 + (w[2] - 2)^2 <= v[1]*w[1] + 1.5

starts: [0, 1, 10]
solutions:
  - x: [0.99988, 2.31571, 0.99989, 1.315, 0.9999, 0.99992, 1.09709]
    tolerance: 5e-3
    note: published
