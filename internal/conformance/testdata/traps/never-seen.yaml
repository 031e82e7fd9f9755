title: A sample that never saw the event
model:
  state: {failed: false}
  events:
    fail: {when: not failed, rate: 1e-12, then: failed = true}
    repair: {when: failed, after: 1, then: failed = false}
    tick: {rate: 1}
  quantities:
    chance_of_it: {final: failed, at: 1}
    count: {per: {fail: 1}, at: 1}
    ticks_per_failure: {per: {tick: 1}, at: 1, over: fail}
against: simulation
checks:
  - {quantity: chance_of_it, value: 0, expect: differs}
  - {quantity: chance_of_it, value: 1e-12}
  - {quantity: count, value: 0, expect: differs}
  - {quantity: count, value: 1e-12}
  - {quantity: ticks_per_failure, value: 1e12}
