name: A16d
title: Cournot oligopoly with a cap of 200
source: Facchinei and Kanzow (2009), problem A16d, through the transcription andrespty/GNEProblems
standing: The published point satisfies the KKT system.

params:
  cap: 200   # on the total output
  c:    [10,  8,   6,   4,   2]
  beta: [1.2, 1.1, 1.0, 0.9, 0.8]
  K: 5
  gamma: 1.1   # elasticity of demand
let:
  price: 5000^(1/gamma)*sum(x)^(-1/gamma)

players:
  - name: firm
    for: i in 1..5
    variables:
      x[i]: {min: 0}
    let:
      power: (1 + beta[i])/beta[i]
    minimize: c[i]*x[i] + K^(-1/beta[i])*x[i]^power/power - price*x[i]
shared: [sum(x) <= cap]

starts: [10]
solution-set: many equilibria
solutions:
  - x: [35.785329, 40.748959, 42.802485, 41.966381, 38.696846]
    tolerance: 5e-3
    variational: true
    note: published
