# One job in 1e9 costs 1e9 more, which doubles the mean.
title: A rare coin with a large amount
model:
  events:
    job: {after: 1}
  quantities:
    cost: {per: {job: "uniform(low=0.5, high=1.5) + 1e9 * chance(1e-9)"}, at: 1}
against: simulation
checks:
  - {quantity: cost, value: 1, tolerance: 10%, expect: differs}
