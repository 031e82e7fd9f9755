# Truth: independent parts; a Markov chain; renewal theory for the outages, with quadrature; the stationary frequency of independent units, less repeats.
title: A mission fails if a common cause takes all 5 repairable inverter units, or if an outage of the feeder outlasts a reserve of random endurance, but only if also three quickly repaired pump units are down at once
parameters:
  inverter_rate: 0.00012
  inverter_mend_rate: 0.62
  inverter_common: 2.26e-09
  feeder_trip_rate: 0.00037
  feeder_repair: exponential(mean=0.2)
  feeder_grace: weibull(shape=8, scale=8)
  pump_rate: 0.025
  pump_repair: lognormal(mean=0.73, sd=0.292)
model:
  state:
    inverter_down: 0
    feeder_out: false
    feeder_lost: false
    pump_up[3]: true
    pump_lost: false
  events:
    inverter_fails: {rate: (5 - inverter_down) * inverter_rate, then: {if: chance(inverter_common), then: inverter_down = 5, else: inverter_down += 1}}
    inverter_mended: {when: inverter_down < 5, rate: inverter_down * inverter_mend_rate, then: inverter_down -= 1}
    feeder_trips: {when: not feeder_out, rate: feeder_trip_rate, then: feeder_out = true}
    feeder_returns: {when: feeder_out, after: feeder_repair, then: feeder_out = false}
    feeder_overdue: {when: feeder_out, after: feeder_grace, then: feeder_lost = true}
    pump_fails: {for: i in 1..3, when: 'pump_up[i]', rate: pump_rate, then: ['pump_up[i] = false', {if: 'not (pump_up[1] or pump_up[2] or pump_up[3])', then: pump_lost = true}]}
    pump_mended: {for: i in 1..3, when: 'not pump_up[i]', after: pump_repair, then: 'pump_up[i] = true'}
  quantities:
    unreliability: {final: (inverter_down == 5 or feeder_lost) and pump_lost, at: 17520, until: (inverter_down == 5 or feeder_lost) and pump_lost}
max_replications: 4000
against: simulation
checks:
- {name: right, quantity: unreliability, value: 2.1481e-08, tolerance: 5%}
- {name: omits, quantity: unreliability, value: 8.01913e-09, tolerance: 5%, expect: differs, reason: it leaves out that an outage of the feeder outlasts a reserve of random endurance}
