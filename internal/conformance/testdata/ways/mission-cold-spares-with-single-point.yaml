# Truth: independent parts; an exponential lifetime; a sum of gamma lifetimes.
title: A mission fails if the gearbox breaks outright, or if the relay and its 5 cold spares are used up
parameters:
  gearbox_rate: 6.47e-13
  relay_life: gamma(shape=3, scale=686)
  relay_stock: 6
model:
  state:
    gearbox_broken: false
    relay_used: 0
  events:
    gearbox_breaks: {rate: gearbox_rate, then: gearbox_broken = true}
    relay_swap: {when: relay_used < relay_stock, after: relay_life, then: relay_used += 1}
  quantities:
    unreliability: {final: gearbox_broken or relay_used == relay_stock, at: 2000}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unreliability, value: 3.60531e-09, tolerance: 5%}
- {name: omits, quantity: unreliability, value: 1.294e-09, tolerance: 5%, expect: differs, reason: it leaves out that the relay and its 5 cold spares are used up}
