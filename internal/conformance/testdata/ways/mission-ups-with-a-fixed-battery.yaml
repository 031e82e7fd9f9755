# Truth: independent parts; renewal theory for the outages; an exponential lifetime.
title: A UPS fails if an outage outlasts its battery, or if its own electronics fail
parameters:
  lam: 0.0001
  outage: exponential(mean=0.5)
  battery: 8
  own: 1.0e-11
model:
  state:
    out: false
    dead: false
  events:
    lose: {when: not out, rate: lam, then: out = true}
    recover: {when: out, after: outage, then: out = false}
    drain: {when: out, after: battery, then: dead = true}
    burn: {rate: own, then: dead = true}
  quantities:
    unreliability: {final: dead, until: dead, at: 8760}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unreliability, value: 1.86086e-07, tolerance: 5%}
- {name: omits, quantity: unreliability, value: 8.76e-08, tolerance: 5%, expect: differs, reason: it leaves out the outages}
