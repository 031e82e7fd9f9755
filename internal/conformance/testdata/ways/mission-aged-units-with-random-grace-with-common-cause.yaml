# Truth: independent parts; renewal theory for the outages, with quadrature; a binomial tail of conditional Weibull chances; a Markov chain.
title: A mission fails if an outage of the pump outlasts a reserve of random endurance, or if 5 of 5 used sensor units wear out, or if a common cause takes all 4 repairable hoist units
parameters:
  pump_trip_rate: 0.00081
  pump_repair: exponential(mean=0.338)
  pump_grace: lognormal(mean=10, sd=2)
  sensor_life: weibull(shape=3, scale=396000)
  sensor_first_age: 236000
  hoist_rate: 8.2e-05
  hoist_mend_rate: 0.73
  hoist_common: 2.9e-09
model:
  state:
    pump_out: false
    pump_lost: false
    sensor_worn: 0
    sensor_age: sensor_first_age
    hoist_down: 0
  flow:
    sensor_age: 1
  events:
    pump_trips: {when: not pump_out, rate: pump_trip_rate, then: pump_out = true}
    pump_returns: {when: pump_out, after: pump_repair, then: pump_out = false}
    pump_overdue: {when: pump_out, after: pump_grace, then: pump_lost = true}
    sensor_wears_out: {rate: (5 - sensor_worn) * sensor_life.hazard(sensor_age), then: sensor_worn += 1}
    hoist_fails: {rate: (4 - hoist_down) * hoist_rate, then: {if: chance(hoist_common), then: hoist_down = 4, else: hoist_down += 1}}
    hoist_mended: {when: hoist_down < 4, rate: hoist_down * hoist_mend_rate, then: hoist_down -= 1}
  quantities:
    unreliability: {final: pump_lost or sensor_worn >= 5 or hoist_down == 4, at: 8760}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unreliability, value: 2.34923e-08, tolerance: 5%}
- {name: omits, quantity: unreliability, value: 1.52619e-08, tolerance: 5%, expect: differs, reason: it leaves out that 5 of 5 used sensor units wear out}
