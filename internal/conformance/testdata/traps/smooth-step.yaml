# Each cycle of 10 loses 1 + 1e7 * exp(-16 + 0.125).
title: A loss that rises smoothly with the length of an outage
tolerance: 5%
model:
  state: {up: true, age: 0}
  flow: {age: 1}
  events:
    f: {when: up, after: 9, then: [up = false, age = 0]}
    r: {when: not up, rate: 1, then: up = true}
  quantities:
    q: {per: {r: "1 + 1e7*normal_cdf(age, 16, 0.5)"}}
against: simulation
checks:
  - {name: right, quantity: q, value: 2.275191e-01}
  - {name: what early samples show, quantity: q, value: 1.000000e-01, expect: differs}
