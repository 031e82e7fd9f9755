# Truth: independent parts; a sum of gamma lifetimes; an exponential lifetime; a power of one unit's chance.
title: A mission fails if the sensor and its 3 cold spares are used up, or if the crane breaks outright, or if all 2 chiller units fail, most likely in a short harsh last phase
parameters:
  sensor_life: gamma(shape=1.5, scale=161000)
  sensor_stock: 4
  crane_rate: 8.71e-14
  chiller_calm_rate: 2.33e-10
  chiller_harsh_rate: 2.39e-05
  chiller_calm_time: 17518
model:
  state:
    sensor_used: 0
    crane_broken: false
    chiller_harsh: false
    chiller_failed: 0
  events:
    sensor_swap: {when: sensor_used < sensor_stock, after: sensor_life, then: sensor_used += 1}
    crane_breaks: {rate: crane_rate, then: crane_broken = true}
    chiller_last_phase: {when: not chiller_harsh, after: chiller_calm_time, then: chiller_harsh = true}
    chiller_fails: {rate: '(2 - chiller_failed) * if(chiller_harsh, chiller_harsh_rate, chiller_calm_rate)', then: chiller_failed += 1}
  quantities:
    unreliability: {final: sensor_used == sensor_stock or crane_broken or chiller_failed == 2, at: 17520, until: sensor_used == sensor_stock or crane_broken or chiller_failed == 2}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unreliability, value: 6.31867e-09, tolerance: 5%}
- {name: omits, quantity: unreliability, value: 3.6271e-09, tolerance: 5%, expect: differs, reason: 'it leaves out that all 2 chiller units fail, most likely in a short harsh last phase'}
