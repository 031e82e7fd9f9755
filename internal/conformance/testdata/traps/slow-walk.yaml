# A walk in tiny steps looks settled in any batch.
title: A slow random walk
model:
  state:
    x: 0.01
    up: true
  events:
    f: {when: up, after: 'gamma(shape=2,scale=1)', then: [up = false, 'x = mod(x + uniform(low=-1e-6,high=1e-6), 1)']}
    r: {when: not up, after: 'gamma(shape=2,scale=1)', then: up = true}
  quantities:
    q: {average: up + x}
against: simulation
checks:
  - {name: right, quantity: q, value: 1, tolerance: 5%}
  - {name: what early samples show, quantity: q, value: 0.51, tolerance: 5%, expect: differs}
