# Truth: independent parts; each unit's share of time up; the mean times of the stages.
title: 2 cooler units with short stoppages, all halted while the gearbox, worn through its stages, is replaced
parameters:
  cooler_run: gamma(shape=3, mean=3.8)
  cooler_stoppage: uniform(low=0.314, high=0.522)
  gearbox_stage_time: 11000
  gearbox_wait: 190
model:
  state:
    cooler_up[2]: true
    gearbox_stage: 0
  events:
    cooler_stops: {for: i in 1..2, when: 'cooler_up[i]', after: cooler_run, then: 'cooler_up[i] = false'}
    cooler_resumes: {for: i in 1..2, when: 'not cooler_up[i]', after: cooler_stoppage, then: 'cooler_up[i] = true'}
    gearbox_wears: {when: gearbox_stage < 3, rate: 1 / gearbox_stage_time, then: gearbox_stage += 1}
    gearbox_replaced: {when: gearbox_stage == 3, rate: 1 / gearbox_wait, then: gearbox_stage = 0}
  quantities:
    unavailability: {average: 'sum(j, 1, 2, cooler_up[j]) == 0 or gearbox_stage == 3'}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unavailability, value: 0.015489, tolerance: 5%}
- {name: omits, quantity: unavailability, value: 0.00982063, tolerance: 5%, expect: differs, reason: 'it leaves out the time in which the gearbox, worn through its stages, is replaced'}
