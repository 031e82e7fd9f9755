# Truth: the matrix exponential over one scrub period.
title: A bank of 5 pump controllers bears one fault; each scrub wipes upsets, but not permanent faults
parameters:
  pump_upset_rate: 8.1e-05
  pump_burn_rate: 7.2e-09
  pump_period: 0.22
model:
  state:
    pump_upsets: 0
    pump_burnt: 0
  events:
    pump_upset: {rate: (5 - pump_upsets - pump_burnt) * pump_upset_rate, then: pump_upsets += 1}
    pump_burns: {rate: (5 - pump_upsets - pump_burnt) * pump_burn_rate, then: pump_burnt += 1}
    pump_scrub: {after: pump_period, then: pump_upsets = 0}
  quantities:
    mttf: {total: 1, until: pump_upsets + pump_burnt >= 2}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: mttf, value: 19830400.0, tolerance: 5%}
- {name: omits, quantity: mttf, value: 69283600.0, tolerance: 5%, expect: differs, reason: it leaves out the permanent faults}
