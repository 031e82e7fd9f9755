# The two cycles drift through all phases, so both are down for 1/16 of the time.
title: Two fixed cycles of nearly one period
model:
  state:
    a: true
    b: true
    c: 0
  events:
    sa: {when: a, after: 3, then: a = false}
    ra: {when: not a, after: 1, then: a = true}
    sb: {when: b, after: 3.000001, then: b = false}
    rb: {when: not b, after: 1, then: b = true}
    dem: {rate: 1, then: c = 0}
  quantities:
    q: {per: {dem: not a and not b}}
against: simulation
checks:
  - {name: right, quantity: q, value: 0.0625, tolerance: 5%}
  - {name: what early samples show, quantity: q, value: 0.25, tolerance: 5%, expect: differs}
