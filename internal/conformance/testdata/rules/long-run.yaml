title: Long runs with a transient, a counter, a stored time, and no renewal point
parameters: {life: "gamma(shape=2, mean=3)"}
tolerance: 3%
model:
  state: {broken_in: false, up: true, failures: 0, last: 0, "on[2]": true, noise: 0}
  events:
    break_in: {when: not broken_in, after: 500, then: broken_in = true}
    fail: {when: up, after: life, then: [up = false, failures += 1]}
    repair: {when: not up, after: 1, then: [up = true, last = now]}
    switch: {for: i in 1..2, after: "if(on[i], life, 1)", then: "on[i] = not on[i]"}
    shock: {after: 1, then: "noise = noise / 2 + uniform(low=0, high=1)"}
  quantities:
    after_a_transient: {average: up and broken_in}
    beside_a_counter: {average: up}
    count: {final: failures, at: 10}
    stored_time: {per: {fail: now - last}, over: fail}
    age: {average: "if(up, now - last, 0)"}
    both: {average: "on[1] and on[2]"}
    smoothed: {average: noise}
against: simulation
checks:
  - {quantity: after_a_transient, value: 0.75}
  - {quantity: beside_a_counter, value: 0.75}
  - {quantity: stored_time, value: 3}
  - {quantity: age, expression: life.moment(2) / 8}
  - {quantity: both, expression: 0.75^2}
  - {quantity: smoothed, value: 1}
