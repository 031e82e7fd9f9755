# The load is 1, 2 and 3 for one unit of time each, so the wear is 1, 3 and 6 at times 1, 2 and 3.
# It passes 4.5 at 2.5, and its integral to 3 is 0.5 + 2 + 4.5.
title: A flow that changes, and one that is assigned to
tolerance: 1e-9
model:
  state: {load: 1, wear: 0, sum_of_money: 1}
  flow: {wear: load, sum_of_money: 1}
  events:
    step_up: {after: 1, then: [load += 1, sum_of_money *= 2]}
  quantities:
    passes: {total: 1, until: wear > 4.5}
    area: {total: wear, at: 3}
    doubled: {final: sum_of_money, at: 2.5}
    flows_and_per: {final: wear, per: {step_up: wear}, at: 3}
against: simulation
checks:
  - {quantity: passes, value: 2.5}
  - {quantity: area, value: 7}
  - {quantity: doubled, value: 10.5}
  - {quantity: flows_and_per, value: 16}
