title: Repairs only in the day shift
# The value is from matrix exponentials over one day.
model:
  state: {up: true}
  events:
    fail: {when: up, rate: 0.01, then: up = false}
    mend: {when: "not up and mod(now, 24) < 8", rate: 0.5, then: up = true}
  quantities:
    availability: {average: up}
checks:
  - {quantity: availability, value: 0.91744035, against: simulation}
