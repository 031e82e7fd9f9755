title: Short points, and one that spends its whole budget
model: periodic-pm
parameters: {lifetime: "gamma(shape=3, scale=3)", ratio: 0.6, max_failures: 10, pm_time: 0.01, repair_time: 0.35, period: 5}
checks:
  - {name: sweep, quantity: availability, sweep: {period: {from: 3, to: 9, points: 13}}, tolerance: 2%, max_replications: 3e6}
  - {name: best period, quantity: availability, optimum: period, formula: gamma_approx, expect: any, max_replications: 1e5}
  - {name: one long point, quantity: failures, tolerance: 0.0001%, max_replications: 3e7}
