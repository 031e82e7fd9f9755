# The rules of gamma-accuracy/rule could not be much wider.
model: quasi-renewal
parameters: {lifetime: "gamma(shape=3, mean=1)", max_failures: 50}
checks:
  - &one
    name: the 1% rule is not slack
    quantity: failures
    parameters: {ratio: 0.85}
    sweep: {time: [0.3, 1.6, 2.1, 2.6, 3.2, 3.8, 4.6, 5.6, 6.7, 9, 30]}
    formula: gamma_approx
    against: exact
    expect: differs
    reason: this ratio is a little below the rule's
  - {<<: *one, name: the 5% rule is not slack, parameters: {ratio: 0.72}, tolerance: 5%}
