# Unit i fails at time i. Past a few terms a sum is kept up to date, and past 64 readers or clocks other code serves.
title: Sums and products over many members
parameters: {units: 200}
define:
  working: sum(i, 1, units, up[i])
tolerance: 1e-9
model:
  state: {"up[units]": true, "worth[units]": 0.1}
  events:
    fail:
      for: i in 1..units
      when: up[i]
      after: i
      then: ["up[i] = false", "worth[i] = 1e17", "worth[i] = 0.1"]
  quantities:
    unit_time: {total: working, until: working == 0}
    first_failure: {total: "product(i, 1, units, up[i])", at: 10}
    no_rounding_left: {final: "sum(i, 1, units, worth[i])", at: units}
against: simulation
checks:
  - {quantity: unit_time, expression: units * (units + 1) / 2, sweep: {units: [3, 5, 64, 65, 200]}}
  - {quantity: first_failure, value: 1}
  - {quantity: no_rounding_left, value: 20}
