# Truth: independent units, whose share of time down needs only the mean repair.
title: The long-run cost of mending 3 burner units, plus a huge loss when a demand finds all of them down
parameters:
  burner_rate: 0.00061
  burner_repair: exponential(mean=3.7)
  burner_fee: 1500
  burner_demand_rate: 8.5e-05
  burner_loss: 3200000000000.0
model:
  state:
    burner_down[3]: false
  events:
    burner_fails: {for: i in 1..3, when: 'not burner_down[i]', rate: burner_rate, then: 'burner_down[i] = true'}
    burner_mended: {for: i in 1..3, when: 'burner_down[i]', after: burner_repair, then: 'burner_down[i] = false'}
    burner_demand: {rate: burner_demand_rate}
  quantities:
    cost_rate: {per: {burner_mended: burner_fee, burner_demand: 'burner_loss * (sum(j, 1, 3, burner_down[j]) == 3)'}}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: cost_rate, value: 5.845, tolerance: 5%}
- {name: omits, quantity: cost_rate, value: 2.73882, tolerance: 5%, expect: differs, reason: it leaves out the rare huge cost}
