title: Means that lie far out in a tail
parameters: {repair_time: "lognormal(mu=-8, sigma=4)"}
model:
  state: {up: true}
  events:
    fail: {when: up, rate: 1, then: up = false}
    repair: {when: not up, after: repair_time, then: up = true}
  quantities:
    availability: {average: up}
    cycle: {total: 1, until: repair}
against: simulation
checks:
  - {quantity: availability, value: 0.5}
  - {quantity: availability, value: 0.6, tolerance: 10%, expect: differs}
  - {quantity: cycle, value: 2}
