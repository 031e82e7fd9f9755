# Truth: independent parts; the stationary frequency of independent units, less repeats; the recursion for runs.
title: A mission fails if three quickly repaired fan units are down at once, or if 6 inspections of the feeder in a row are missed
parameters:
  fan_rate: 1.9e-05
  fan_repair: weibull(shape=1.5, scale=1.4)
  feeder_interval: 376.8
  feeder_miss: 0.0165
model:
  state:
    fan_up[3]: true
    fan_lost: false
    feeder_missed: 0
  events:
    fan_fails: {for: i in 1..3, when: 'fan_up[i]', rate: fan_rate, then: ['fan_up[i] = false', {if: 'not (fan_up[1] or fan_up[2] or fan_up[3])', then: fan_lost = true}]}
    fan_mended: {for: i in 1..3, when: 'not fan_up[i]', after: fan_repair, then: 'fan_up[i] = true'}
    feeder_inspection: {when: feeder_missed < 6, after: feeder_interval, then: 'feeder_missed = if(chance(feeder_miss), feeder_missed + 1, 0)'}
  quantities:
    unreliability: {final: fan_lost or feeder_missed == 6, at: 17520}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unreliability, value: 1.38978e-09, tolerance: 5%}
- {name: omits, quantity: unreliability, value: 5.7575e-10, tolerance: 5%, expect: differs, reason: it leaves out that 6 inspections of the feeder in a row are missed}
