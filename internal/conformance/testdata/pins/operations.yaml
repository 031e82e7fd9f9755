# At the end n is 3 and m is 5.
title: Operations on the state
tolerance: 1e-9
model:
  state: {n: 0, m: 2}
  events:
    step: {after: 1, then: [n += 1, m += 1]}
  quantities:
    least: {final: "min(n, m)", at: 3}
    either: {final: 1 + (n == 3 or m == 3), at: 3}
    below: {final: 1 + (n < 3), at: 3}
against: simulation
checks:
  - {quantity: least, value: 3}
  - {quantity: either, value: 2}
  - {quantity: below, value: 1}
