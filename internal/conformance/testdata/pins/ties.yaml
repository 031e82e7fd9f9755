# The third step of 0.1 ties with the horizon, and so counts. The flips only put chance into the system.
title: A delay ties with the horizon in a system with chance
model:
  state: {steps: 0, x: 0}
  events:
    step: {when: steps < 10, after: 0.1, then: steps += 1}
    flip: {rate: 0.5, then: x = 1 - x}
  quantities:
    count: {per: {step: 1, flip: 0}, at: 0.3}
against: simulation
checks:
  - {quantity: count, value: 3}
