title: Fixed delays keep their offset for ever, also after a seldom event
parameters: {rate: 0.005}
tolerance: 10%
model:
  state: {"up[2]": true}
  events:
    fail: {for: i in 1..2, when: "up[i]", rate: rate, then: "up[i] = false"}
    test: {for: i in 1..2, after: "if(now == 0 and i == 1, 50, 100)", then: "up[i] = true"}
    common_cause: {rate: 1e-12, then: ["up[1] = false", "up[2] = false"]}
  quantities:
    both_down: {average: "not up[1] and not up[2]"}
against: simulation
checks:
  - quantity: both_down
    expression: integral(t, 0, 50, (1 - exp(-rate * t)) * (1 - exp(-rate * (t + 50)))) / 50
