# Truth: independent parts; renewal theory for the outages; the stationary frequency of independent units, less repeats.
title: A mission fails if a repair of the blower outlasts a fixed grace time, or if three quickly repaired filter units are down at once
parameters:
  blower_trip_rate: 0.00059
  blower_repair: exponential(mean=0.428)
  blower_grace: 6
  filter_rate: 0.000424
  filter_repair: gamma(shape=4, mean=1.3)
model:
  state:
    blower_out: false
    blower_lost: false
    filter_up[3]: true
    filter_lost: false
  events:
    blower_trips: {when: not blower_out, rate: blower_trip_rate, then: blower_out = true}
    blower_returns: {when: blower_out, after: blower_repair, then: blower_out = false}
    blower_overdue: {when: blower_out, after: blower_grace, then: blower_lost = true}
    filter_fails: {for: i in 1..3, when: 'filter_up[i]', rate: filter_rate, then: ['filter_up[i] = false', {if: 'not (filter_up[1] or filter_up[2] or filter_up[3])', then: filter_lost = true}]}
    filter_mended: {for: i in 1..3, when: 'not filter_up[i]', after: filter_repair, then: 'filter_up[i] = true'}
  quantities:
    unreliability: {final: blower_lost or filter_lost, at: 2000}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unreliability, value: 1.73095e-06, tolerance: 5%}
- {name: omits, quantity: unreliability, value: 7.71046e-07, tolerance: 5%, expect: differs, reason: it leaves out that a repair of the blower outlasts a fixed grace time}
