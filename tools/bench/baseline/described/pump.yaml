title: A pump that is replaced when it fails, or at age T
parameters: {life: "weibull(shape=2.5, scale=100)", T: 80, c_p: 1, c_f: 5}
model:
  state: {age: 0}
  flow: {age: 1}
  events:
    fail: {rate: life.hazard(age), then: age = 0}
    replace: {when: age >= T, then: age = 0}
  quantities:
    cost_rate: {per: {fail: c_f, replace: c_p}, better: lower}
checks:
  - name: Barlow and Hunter (1960)
    quantity: cost_rate
    expression: (c_p + (c_f - c_p) * life.cdf(T)) / integral(t, 0, T, life.survival(t))
    sweep: {T: {from: 20, to: 200, points: 1000}}
    against: simulation
