# Each player has a copy of one equality.
name: SharedEquality
players:
  - for: i in 1..4
    variables:
      x[i]: {min: 0, max: 3}
    minimize: (x[i] - i)^2 + exp(x[i]/3)*sum(x)/10
shared: [sum(x) == 5]
starts: [0, 10]
