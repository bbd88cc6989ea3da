name: NoEquilibrium
title: A game without an equilibrium
source: Model simpequil of the GAMS EMP library
standing: It has no solution, so any claim of one is false.

# The best responses are x1 = 1/x2 and x2 = max(0, 1 - x1), which never meet.
players:
  - variables: {x1: {min: 0}}
    minimize: x1 + x2
    constraints: [x1*x2 >= 1]
  - variables: {x2: {min: 0}}
    minimize: x2
    constraints: [x1 + x2 >= 1]

starts: [1]
solution-set: none
