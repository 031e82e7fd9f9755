# Each pair pins the size of an error from both sides, so that a slip in an approximation shows.
source: Samet et al. (2009)
model: imperfect-pm
parameters: # longer durations than the paper's, so that every term counts
  lifetime: gamma(shape=3, scale=3)
  ratio: 0.6
  clock: instant
  period: 6
  pm_success: 0.65
  pm_time: 0.7
  repair_time: 1.2
  max_failures: 4
  pm_cost: 4
  repair_cost: 3
  downtime_cost: 2
checks:
  - &pin {name: the approximation is within 0.0019, source: eqs 5 and 12, quantity: cost_rate, formula: gamma_approx, against: exact, tolerance: 0.0019}
  - {<<: *pin, name: the approximation is not within 0.0017, tolerance: 0.0017, expect: differs, reason: only two moments are matched}
