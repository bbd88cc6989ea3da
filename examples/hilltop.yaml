# A KKT point that is no equilibrium. At x = y = 0 both gradients vanish, but
# player 1 sits on a maximum of its cost and gains 1 by moving to x = 1.
name: Hilltop
players:
  - variables: {x: {min: -0.9, max: 1}}
    minimize: x*y - x^2
  - variables: {y: {}}
    minimize: (y - x)^2
starts: [0]
