# Two faults come before the job with a chance of 5e-9, and add 5 to the mean.
title: A rare count that switches a large amount
model:
  state: {faults: 0}
  events:
    fault: {rate: 1e-4, then: faults += 1}
    job: {after: 1}
  quantities:
    cost: {per: {job: "uniform(low=0.5, high=1.5) + 1e9 * (faults >= 2)"}, at: 1}
against: simulation
checks:
  - {quantity: cost, value: 1, tolerance: 10%, expect: differs}
