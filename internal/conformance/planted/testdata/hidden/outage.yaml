# One repair in 1e9 has three stages of 1e9 each, so the unit is up for a fifth of the time.
title: A rare and long outage
model:
  state: {up: true, stages: 0}
  events:
    fail: {when: up, rate: 1, then: [up = false, stages = 3 * chance(1e-9)]}
    rebuild: {when: stages > 0, rate: 1e-9, then: stages -= 1}
    mend: {when: not up and stages == 0, after: 1, then: up = true}
  quantities:
    availability: {average: up}
against: simulation
checks:
  - {quantity: availability, value: 0.5, tolerance: 10%, expect: differs}
