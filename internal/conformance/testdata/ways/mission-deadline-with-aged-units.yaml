# Truth: independent parts; a binomial tail of conditional Weibull chances; renewal theory for the incidents, whose length is a gamma variable.
title: A mission fails if 3 of 3 used gearbox units wear out, or if the steps that restore the chiller miss their deadline
parameters:
  gearbox_life: weibull(shape=2.5, scale=3830000)
  gearbox_first_age: 2740000
  chiller_incident_rate: 0.0006
  chiller_steps: 2
  chiller_step_time: 0.61
  chiller_deadline: 12
model:
  state:
    gearbox_worn: 0
    gearbox_age: gearbox_first_age
    chiller_todo: 0
    chiller_late: false
  flow:
    gearbox_age: 1
  events:
    gearbox_wears_out: {rate: (3 - gearbox_worn) * gearbox_life.hazard(gearbox_age), then: gearbox_worn += 1}
    chiller_incident: {when: chiller_todo == 0, rate: chiller_incident_rate, then: chiller_todo = chiller_steps}
    chiller_step: {when: chiller_todo > 0, rate: 1 / chiller_step_time, then: chiller_todo -= 1}
    chiller_expires: {when: chiller_todo > 0, after: chiller_deadline, then: chiller_late = true}
  quantities:
    unreliability: {final: gearbox_worn >= 3 or chiller_late, at: 17520}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unreliability, value: 9.53484e-07, tolerance: 5%}
- {name: omits, quantity: unreliability, value: 3.32676e-07, tolerance: 5%, expect: differs, reason: it leaves out that the steps that restore the chiller miss their deadline}
