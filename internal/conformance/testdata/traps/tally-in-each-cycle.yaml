# The bill starts at 3, and nothing is added before the end. It is not earned again in each cycle.
title: A total that has a first value, until a rare end
model:
  state: {down: 0, bill: 3}
  events:
    fail: {when: down < 2, rate: 1e-4, then: down += 1}
    mend: {rate: down, then: down -= 1}
    demand: {rate: 0.25, then: {if: down == 2, then: bill += 500}}
  quantities:
    q: {final: bill + 100 * (down == 2), until: down == 2}
against: simulation
checks:
  - {name: right, quantity: q, value: 103, tolerance: 5%}
