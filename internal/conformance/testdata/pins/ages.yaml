# Failures are a Poisson process whose mean count by t = 1 is (1/10)². Three or more have the chance P(3, 0.01).
title: An age runs on through forced failures
model:
  state: {age: 0, n: 0}
  flow: {age: 1}
  events:
    fail: {rate: "weibull(shape=2, scale=10).hazard(age)", then: n += 1}
  quantities:
    many: {final: n >= 3, at: 1}
against: simulation
checks:
  - {quantity: many, expression: "gamma_p(3, 0.01)", tolerance: 5%}
