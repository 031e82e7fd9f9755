# Truth: the sum of two means; the gamma renewal function; the recursion for runs.
title: The cost of renewals of the valve, plus a huge loss if 7 inspections of the dryer in a row are missed
parameters:
  valve_life: gamma(shape=3, scale=130)
  valve_fee: 1700
  dryer_interval: 493.5
  dryer_miss: 0.0839
  dryer_loss: 120000000000.0
model:
  state:
    dryer_missed: 0
    claimed: false
  events:
    valve_visit: {after: valve_life}
    dryer_inspection: {when: dryer_missed < 7, after: dryer_interval, then: 'dryer_missed = if(chance(dryer_miss), dryer_missed + 1, 0)'}
    accident: {when: dryer_missed == 7 and not claimed, then: [claimed = true]}
  quantities:
    cost: {per: {valve_visit: valve_fee, accident: dryer_loss}, at: 17520}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: cost, value: 169392.0, tolerance: 5%}
- {name: omits, quantity: cost, value: 75802.6, tolerance: 5%, expect: differs, reason: it leaves out the rare huge cost}
