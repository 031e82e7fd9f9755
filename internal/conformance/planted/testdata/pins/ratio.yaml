# Each pair pins the size of an error from both sides, so that a slip in an approximation shows.
source: Braglia (1996), section 3.3
model: minimal-repair
parameters: {lifetime: "linear_hazard(alpha=0.3, beta=0.3)", period: 4.5, pm_time: 2, repair_time: 1}
checks:
  - &upper {name: kτ is within 0.049, source: section 3.3, quantity: unavailability, formula: whole_repairs, against: exact, tolerance: 0.049}
  - {<<: *upper, name: kτ is not within 0.0485, tolerance: 0.0485, expect: differs, reason: it charges the last repair in full}
  - &lower {<<: *upper, name: (k − 1)τ is within 0.105, formula: skip_last_repair, tolerance: 0.105}
  - {<<: *lower, name: (k − 1)τ is not within 0.1045, tolerance: 0.1045, expect: differs, reason: it leaves out the last repair}
  - &fitted {<<: *upper, name: eq. 20 is within 0.022, formula: semi_empirical, tolerance: 0.022}
  - {<<: *fitted, name: eq. 20 is not within 0.021, tolerance: 0.021, expect: differs, reason: it is semi-empirical}
