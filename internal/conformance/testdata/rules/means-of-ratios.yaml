# The life L is uniform on 1 to 3. An average divides within each history, and `over` divides the two means.
title: An average over a random length, and a conditional mean
parameters: {life: "uniform(low=1, high=3)"}
tolerance: 2%
model:
  state: {failed: false}
  events:
    fail: {when: not failed, after: life, then: failed = true}
  quantities:
    within: {average: 0, per: {fail: 1}, until: fail}
    length: {total: 1, until: fail}
    across: {per: {fail: 1}, until: fail, over: length}
    early: {final: failed, at: 2}
    life_if_early: {per: {fail: now}, at: 2, over: early}
against: simulation
checks:
  - {quantity: within, expression: log(3) / 2}
  - {quantity: across, value: 0.5}
  - {quantity: life_if_early, value: 1.5}
