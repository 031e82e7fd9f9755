# Each pair pins the size of an error from both sides, so that a slip in an approximation shows.
source: Samet, Chelbi and Ben Hmida, section 3
model: quasi-renewal
parameters: {lifetime: "gamma(shape=3, scale=3)", ratio: 0.6, max_failures: 50, time: 15}
checks:
  - &within
    name: Q(t) is within 2.2%
    source: eqs 7 and 8
    quantity: failures
    parameters: {time: 5.59}
    formula: gamma_approx
    against: exact
    tolerance: 2.2%
  - {<<: *within, name: Q(t) is not within 2.1%, tolerance: 2.1%, expect: differs, reason: &tail the approximation is too heavy in the left tail}
  - &cdf {<<: *within, name: G_n(t) is within 0.65%, source: eq. 7, quantity: failure_time_cdf, parameters: {n: 3, time: 15}, tolerance: 0.65%}
  - {<<: *cdf, name: G_n(t) is not within 0.6%, tolerance: 0.6%, expect: differs, reason: &moments only two moments are matched}
  - &count {<<: *cdf, name: the chance of n failures is within 2.3%, source: eqs 6 and 7, quantity: count_probability, tolerance: 2.3%}
  - {<<: *count, name: the chance of n failures is not within 2.1%, tolerance: 2.1%, expect: differs, reason: *moments}
  - &explosion {<<: *cdf, name: the chance of an explosion is within 7%, source: "eq. 7, in the limit", quantity: explosion_probability, parameters: {}, tolerance: 7%}
  - {<<: *explosion, name: the chance of an explosion is not within 6.5%, tolerance: 6.5%, expect: differs, reason: *tail}

  - name: eq. 3 for a skewed law
    quantity: failures
    parameters: {time: 10}
    against: exact
    formula: normal
    expect: differs
    reason: the paper gives it for normal lifetimes only, and it does not carry over
