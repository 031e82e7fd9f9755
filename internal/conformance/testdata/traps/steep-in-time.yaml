# E exp(0.95 D) is 20 for an exponential D of mean 1, and its variance is infinite.
title: A penalty that grows exponentially with the downtime
model:
  state:
    up: true
    t0: 0
  events:
    f: {when: up, rate: 0.1, then: [up = false, t0 = now]}
    r: {when: not up, rate: 1, then: up = true}
  quantities:
    q: {per: {r: '20 + exp(0.95*(now-t0))'}}
against: simulation
checks:
  - {name: right, quantity: q, value: 3.636364, tolerance: 5%}
  - {name: what early samples show, quantity: q, value: 1.818182, tolerance: 5%, expect: differs}
