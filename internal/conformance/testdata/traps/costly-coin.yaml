# Each job costs about 1, and one in ten million costs 1e7 more, which doubles the mean.
title: A rare and costly turn, by a coin and from either tail of a law
parameters: {cost: "uniform(low=0.5, high=1.5)", U: "uniform(low=0, high=1)", strength: "weibull(shape=7, scale=10)"}
model:
  state: {bill: 0, weak: false}
  events:
    job: {after: 1}
    test: {after: 1, then: weak = strength < 1}
    disaster: {rate: 1e-7}
  quantities:
    by_coin: {per: {job: cost + 1e7 * chance(1e-7)}, at: 1}
    by_rate: {per: {job: cost, disaster: 1e7}}
    by_upper_tail: {per: {job: cost + 1e7 * (U > 1 - 1e-7)}, at: 1}
    by_lower_tail: {per: {job: cost + 1e7 * (U < 1e-7)}, at: 1}
    by_weakness: {per: {job: cost}, final: 1e7 * weak, at: 1}
against: simulation
checks:
  - {quantity: by_coin, value: 1, expect: differs}
  - {quantity: by_coin, value: 2}
  - {quantity: by_rate, value: 1, expect: differs}
  - {quantity: by_rate, value: 2}
  - {quantity: by_upper_tail, value: 1, expect: differs}
  - {quantity: by_lower_tail, value: 1, expect: differs}
  - {quantity: by_weakness, value: 1, expect: differs}
  - {quantity: by_weakness, value: 2}
