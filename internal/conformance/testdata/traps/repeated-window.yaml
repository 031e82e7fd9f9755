# One demand is expected, and it meets the bypass with a chance of 1e-6.
title: A bypass for a moment in every period
tolerance: 5%
model:
  state: {dead: false}
  events:
    d: {rate: 1e-3, then: {if: "mod(now, 100) < 1e-4 or chance(1e-6)", then: dead = true}}
  quantities:
    q: {final: dead, at: 1000, until: dead}
against: simulation
checks:
  - {name: right, quantity: q, value: 2.000000e-06}
  - {name: what early samples show, quantity: q, value: 1.000000e-06, expect: differs}
