# The product of the two cosines has the mean 0, but only over many beats.
title: Two seasons of nearly one period
model:
  state:
    up: true
  events:
    f: {after: 'gamma(shape=2,scale=0.5)', then: up = not up}
  quantities:
    q: {per: {f: '1 + cos(2*pi*now/24)*cos(2*pi*now/24.00001)'}}
against: simulation
checks:
  - {name: right, quantity: q, value: 1, tolerance: 5%}
  - {name: what early samples show, quantity: q, value: 1.5, tolerance: 5%, expect: differs}
