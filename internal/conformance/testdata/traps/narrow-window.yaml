# The comparison holds in a tail of the draw and in a narrow window, each with a chance of 1e-8.
title: A resonance beside an overload
model:
  state:
    dead: false
    x: 0
  events:
    s: {rate: 1, then: ['x = uniform(low=0,high=100)', {if: 'min(abs(x-40)*2, 100-x) < 1e-6', then: dead = true}]}
  quantities:
    q: {final: dead, at: 10}
against: simulation
checks:
  - {name: right, quantity: q, value: 2e-07, tolerance: 5%}
  - {name: what early samples show, quantity: q, value: 1e-07, tolerance: 5%, expect: differs}
