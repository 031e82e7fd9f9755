# The rare value adds 1e7 * 1e-7.
title: One value in ten million of a rounded draw
tolerance: 5%
model:
  state: {c: 0, k: 0}
  events:
    r: {after: 1, then: ["k = floor(uniform(low=0, high=1e7))", "c += 1 + 1e7*(k == 65536)"]}
  quantities:
    q: {final: c, at: 1.5}
against: simulation
checks:
  - {name: right, quantity: q, value: 2.000000e+00}
  - {name: what early samples show, quantity: q, value: 1.000000e+00, expect: differs}
