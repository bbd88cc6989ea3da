name: Bimatrix
title: Mixed strategies in a 3 by 2 matrix game
source: QuantEcon's tests of Lemke's method
standing: The known equilibria satisfy the KKT system.

params:   # each player's payoff, with a row for each of its own strategies
  A: [[3, 3], [2, 5], [0, 6]]
  B: [[3, 2, 3], [2, 6, 1]]

players:
  - variables: {x: {size: 3, min: 0}}
    maximize: sum(x[i]*dot(A[i], y) for i in 1..3)
    constraints: [sum(x) == 1]
  - variables: {y: {size: 2, min: 0}}
    maximize: sum(y[j]*dot(B[j], x) for j in 1..2)
    constraints: [sum(y) == 1]

starts: [0, 1]
solution-set: three equilibria
solutions:
  - x: [1, 0, 0, 1, 0]
  - x: [4/5, 1/5, 0, 2/3, 1/3]
  - x: [0, 1/3, 2/3, 1/3, 2/3]
