# Two units that never renew together, under a regime that changes about once in 1e7. Half of all time is stormy.
title: A system that mixes far more slowly than it moves
parameters: {life: "gamma(shape=2, mean=1)"}
tolerance: 5%
model:
  state: {stormy: false, "on[2]": true, "calm[2]": true}
  events:
    weather: {rate: 1e-7, then: stormy = not stormy}
    switch: {for: i in 1..2, after: life, then: "on[i] = not on[i]"}
    flicker: {for: i in 1..2, rate: 1, then: "calm[i] = not calm[i]"}
  quantities:
    without_renewal: {average: "on[1] + on[2] + stormy"}
    with_renewal: {average: "calm[1] + calm[2] + stormy"}
against: simulation
checks:
  - {quantity: without_renewal, value: 1, expect: differs}
  - {quantity: with_renewal, value: 1, expect: differs}
