# The hazard adds up to 1e-5 + 10 * 0.01 * 1e-4.
title: Shocks that kill just after each PM
tolerance: 5%
model:
  state: {dead: false, age: 0}
  flow: {age: 1}
  events:
    pm: {after: 100, then: age = 0}
    shock: {rate: 0.01, then: {if: chance(1e-6 + 0.1*exp(-age/0.001)), then: dead = true}}
  quantities:
    q: {final: dead, at: 1000, until: dead}
against: simulation
checks:
  - {name: right, quantity: q, value: 2.000000e-05}
  - {name: what early samples show, quantity: q, value: 1.000000e-05, expect: differs}
