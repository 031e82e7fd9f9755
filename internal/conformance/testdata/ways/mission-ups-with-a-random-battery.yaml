# Truth: renewal theory for the outages, with the Laplace transform of the normal law.
title: An outage outlasts a battery whose endurance is random
parameters:
  lam: 0.0001
  m: 0.6
  battery: normal(mean=8, sd=0.5)
model:
  state:
    out: false
    dead: false
  events:
    lose: {when: not out, rate: lam, then: out = true}
    recover: {when: out, after: exponential(mean=m), then: out = false}
    drain: {when: out, after: battery, then: dead = true}
  quantities:
    unreliability: {final: dead, until: dead, at: 8760}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unreliability, value: 2.00588e-06, tolerance: 5%}
- {name: omits, quantity: unreliability, value: 1.41739e-06, tolerance: 5%, expect: differs, reason: it leaves out the spread of the endurance}
