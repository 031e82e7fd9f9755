# Truth: the sum of two means; the gamma renewal function; renewal theory for the incidents, whose length is a gamma variable.
title: The cost of renewals of the blower, plus a huge loss if the steps that restore the drive miss their deadline
parameters:
  blower_life: gamma(shape=3, scale=68)
  blower_fee: 280
  drive_incident_rate: 0.00022
  drive_steps: 2
  drive_step_time: 0.19
  drive_deadline: 4
  drive_loss: 290000000000.0
model:
  state:
    spent: 0
    drive_todo: 0
    drive_late: false
    claimed: false
  events:
    blower_visit: {after: blower_life, then: [spent += blower_fee]}
    drive_incident: {when: drive_todo == 0, rate: drive_incident_rate, then: drive_todo = drive_steps}
    drive_step: {when: drive_todo > 0, rate: 1 / drive_step_time, then: drive_todo -= 1}
    drive_expires: {when: drive_todo > 0, after: drive_deadline, then: drive_late = true}
    accident: {when: drive_late and not claimed, then: [claimed = true, spent += drive_loss]}
  quantities:
    cost: {final: spent, at: 17520}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: cost, value: 41680.8, tolerance: 5%}
- {name: omits, quantity: cost, value: 23953.7, tolerance: 5%, expect: differs, reason: it leaves out the rare huge cost}
