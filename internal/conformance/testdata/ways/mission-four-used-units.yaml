# Truth: independent parts; a power of a conditional Weibull chance; an exponential lifetime.
title: Four used units in parallel, and a single-point failure, on a short mission
parameters:
  life: weibull(shape=5, scale=1e5)
  start_age: 100000
  H: 200
  single: 5.0e-11
model:
  state:
    down: 0
    dead: false
    age: start_age
  flow:
    age: 1
  events:
    fail: {rate: (4 - down) * life.hazard(age), then: down += 1}
    other: {rate: single, then: dead = true}
  quantities:
    unreliability: {final: dead or down == 4, at: H}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unreliability, value: 1.99594e-08, tolerance: 5%}
- {name: omits, quantity: unreliability, value: 1.0e-08, tolerance: 5%, expect: differs, reason: it leaves out the units}
