# Truth: integrals of a two-state unit's chance of being down, and of its fifth power.
title: Cost kept in a variable; an accident needs a demand while all barriers are down
parameters:
  n: 5
  lam: 0.002
  mu: 0.1
  demand: 0.001
  accident: 100000000000.0
  visit: 100
model:
  state:
    down[n]: false
    cost: 0
  events:
    fail: {for: i in 1..n, when: 'not down[i]', rate: lam, then: 'down[i] = true'}
    mend: {for: i in 1..n, when: 'down[i]', rate: mu, then: ['down[i] = false', cost += visit]}
    challenge: {rate: demand, then: {if: 'sum(i, 1, n, down[i]) == n', then: cost += accident}}
  quantities:
    cost_year: {final: cost, at: 8760}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: cost_year, value: 11111.1, tolerance: 5%}
- {name: omits, quantity: cost_year, value: 8578.62, tolerance: 5%, expect: differs, reason: it leaves out the accidents}
