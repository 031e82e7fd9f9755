# Truth: the renewal-reward theorem. The age at the third failure has the cumulative hazard of a Gamma(3, 1) variable.
title: A part is patched twice and then replaced; its remaining life is drawn by inversion
parameters: {life: "weibull(shape=3, scale=50)"}
model:
  state: {age: 0, patches: 0}
  flow: {age: 1}
  events:
    break:
      after: life.quantile(1 - uniform(low=0, high=1) * life.survival(age)) - age
      then: [patches += 1, {if: patches == 3, then: [patches = 0, age = 0]}]
  quantities:
    frequency: {per: {break: 1}}
max_replications: 50000
against: simulation
checks:
  - {name: right, quantity: frequency, expression: 3 * gamma(3) / (50 * gamma(3 + 1 / 3))}
