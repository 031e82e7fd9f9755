title: Members of an array that do not affect each other
tolerance: 3%
model:
  state: {"up[5]": true}
  events:
    fail: {for: i in 1..5, when: "up[i]", after: "weibull(shape=2, scale=100)", then: "up[i] = false"}
    mend: {for: i in 1..5, when: "not up[i]", after: "lognormal(mean=1, sd=0.5)", then: "up[i] = true"}
  quantities:
    three_down: {average: "sum(i, 1, 5, not up[i]) >= 3"}
define:
  q: 1 / (1 + 50 * sqrt(pi))
against: simulation
checks:
  - {quantity: three_down, expression: 10 * q^3 * (1 - q)^2 + 5 * q^4 * (1 - q) + q^5}
