# With a chance of 1e-9 the fee is raised to 1e9 before the job, which doubles the mean.
title: A rare assignment that feeds the reward
model:
  state: {fee: 0}
  events:
    raise: {rate: 1e-9, then: fee = 1e9}
    job: {after: 1}
  quantities:
    cost: {per: {job: "uniform(low=0.5, high=1.5) + fee"}, at: 1}
against: simulation
checks:
  - {quantity: cost, value: 1, tolerance: 10%, expect: differs}
