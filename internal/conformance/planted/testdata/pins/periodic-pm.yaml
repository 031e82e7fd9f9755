# Each pair pins the size of an error from both sides, so that a slip in an approximation shows.
source: Samet, Chelbi and Ben Hmida
model: periodic-pm
parameters: # longer durations than the paper's, so that every term counts
  lifetime: gamma(shape=3, scale=3)
  ratio: 0.6
  clock: instant
  period: 12
  pm_time: 1.5
  repair_time: 1.2
  max_failures: 3
  pm_cost: 4
  repair_cost: 3
  downtime_cost: 2
checks:
  - &pin {name: the approximation is within 0.0007, source: eqs 1 and 8, quantity: cost_rate, formula: gamma_approx, against: exact, tolerance: 0.0007}
  - {<<: *pin, name: the approximation is not within 0.0005, tolerance: 0.0005, expect: differs, reason: only two moments are matched}
