# Truth: the integral of the product of two survivals; the stationary frequency of independent units, less repeats; a sum of gamma lifetimes.
title: A plant runs until three quickly repaired sensor units are down at once, or until the relay and its 4 cold spares are used up
parameters:
  sensor_rate: 0.00221
  sensor_repair: uniform(low=0.9, high=1.5)
  relay_life: gamma(shape=2, scale=1630000)
  relay_stock: 5
model:
  state:
    sensor_up[3]: true
    sensor_lost: false
    relay_used: 0
  events:
    sensor_fails: {for: i in 1..3, when: 'sensor_up[i]', rate: sensor_rate, then: ['sensor_up[i] = false', {if: 'not (sensor_up[1] or sensor_up[2] or sensor_up[3])', then: sensor_lost = true}]}
    sensor_mended: {for: i in 1..3, when: 'not sensor_up[i]', after: sensor_repair, then: 'sensor_up[i] = true'}
    relay_swap: {when: relay_used < relay_stock, after: relay_life, then: relay_used += 1}
  quantities:
    mttf: {total: 1, until: sensor_lost or relay_used == relay_stock}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: mttf, value: 11171200.0, tolerance: 5%}
- {name: omits, quantity: mttf, value: 21635900.0, tolerance: 5%, expect: differs, reason: it leaves out that the relay and its 4 cold spares are used up}
