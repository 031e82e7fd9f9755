# Each pair pins the size of an error from both sides, so that a slip in an approximation shows.
# Between them every term of eqs 18–20 counts.
source: Braglia (1996), section 3.2
model: minimal-repair
checks:
  - &pin
    name: eq. 20 is within 0.185τ
    source: eqs 18–20
    quantity: last_repair
    parameters: {lifetime: "linear_hazard(alpha=0.5, beta=0.6)", repair_time: 1, n: 2, period: 4.5}
    formula: semi_empirical
    against: exact
    tolerance: 0.185
  - {<<: *pin, name: eq. 20 is not within 0.18τ, tolerance: 0.18, expect: differs, reason: it is semi-empirical}
  - &linear
    <<: *pin
    name: its linear part is within 0.112τ
    parameters: {lifetime: "linear_hazard(alpha=0.5, beta=0.6)", repair_time: 1, n: 2, period: 2.4}
    tolerance: 0.112
  - {<<: *linear, name: its linear part is not within 0.109τ, tolerance: 0.109, expect: differs, reason: it is semi-empirical}
