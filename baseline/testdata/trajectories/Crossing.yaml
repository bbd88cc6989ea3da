# Cars with a steering angle cross a square. At the start 0 they all stand in its middle, and head one way.
# With power=0.5, F is undefined there.
name: Crossing
params: {N: 2, T: 10, dt: 0.4, power: 1, seed: 1}
let:
  from[i]: 2*pi*i/(N + 1) + 0.2*random(seed, 1, i) for i in 1..N
  far[i]: 2.5 + random(seed, 2, i) for i in 1..N
players:
  - for: i in 1..N
    variables:
      px[i]: {size: T}
      py[i]: {size: T}
      heading[i]: {size: T}
      v[i]: {size: T, min: 0, max: 3}
      steer[i]: {size: T, min: -0.6, max: 0.6}
      a[i]: {size: T, min: -2, max: 2}
    minimize: >
      5*((px[i, T] + far[i]*cos(from[i]))^2 + (py[i, T] + far[i]*sin(from[i]))^2)
      + sum(steer[i, t]^2 + a[i, t]^2/10 for t in 1..T)
    constraints:
      - px[i, t] == if(t == 1, far[i]*cos(from[i]), px[i, t - 1]) + dt*v[i, t]*cos(heading[i, t]) for t in 1..T
      - py[i, t] == if(t == 1, far[i]*sin(from[i]), py[i, t - 1]) + dt*v[i, t]*sin(heading[i, t]) for t in 1..T
      - heading[i, t] == if(t == 1, from[i] + pi, heading[i, t - 1]) + dt*v[i, t]*tan(steer[i, t]) for t in 1..T
      - v[i, t] == if(t == 1, 1, v[i, t - 1]) + dt*a[i, t] for t in 1..T
shared:
  - ((px[i, t] - px[j, t])^2 + (py[i, t] - py[j, t])^2)^power >= 1 for t in 1..T for i in 1..N for j in 1..N if i < j
starts: [0]
