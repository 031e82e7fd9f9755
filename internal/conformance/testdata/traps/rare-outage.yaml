# Each day ends with a stop of 1e-8. A hidden failure, which lasts half a day on average, adds half as much again.
title: A rare loss of reward, beside a mean near 1
model:
  state: {stopped: false, failed: false}
  events:
    stop: {when: not stopped, after: 1, then: [stopped = true, failed = false]}
    resume: {when: stopped, after: "uniform(low=0.9e-8, high=1.1e-8)", then: stopped = false}
    fail: {when: not stopped, rate: 1e-8, then: failed = true}
  quantities:
    availability: {average: not stopped and not failed}
against: simulation
checks:
  - {quantity: availability, expression: 1 - 1e-8, expect: differs, tolerance: 10%}
  - {quantity: availability, expression: 1 - 1.5e-8, tolerance: 10%}
