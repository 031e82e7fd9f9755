# Sooner or later the unit is wrecked, so in the long run it is never up.
title: A rare end to all renewals
model:
  state: {up: true, wrecked: false}
  events:
    fail: {when: up, rate: 1, then: [up = false, wrecked = chance(1e-9)]}
    mend: {when: not up and not wrecked, after: 1, then: up = true}
  quantities:
    availability: {average: up}
against: simulation
checks:
  - {quantity: availability, value: 0.5, tolerance: 10%, expect: differs}
