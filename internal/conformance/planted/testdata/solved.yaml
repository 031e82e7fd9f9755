# Systems side by side, each of one kind that the exact solver takes, with values that follow on paper.
parameters: {repair: "gamma(shape=2, scale=1)"}
model:
  state:
    outage: false
    drained: false
    grade: 0
    aged: false
    up: true
    bill: 0
    mode: [running, safe, unsafe]
    hidden[20]: false
    down[2]: false
  events:
    lose: {when: not outage, rate: 1, then: outage = true}
    recover: {when: outage, rate: 2, then: outage = false}
    drain: {when: outage, after: 1, then: drained = true}
    day: {after: 1, then: {if: chance(0.001), then: grade = 1}}
    age: {rate: 2 * now, then: aged = true}
    fail: {when: up, rate: 1, then: up = false}
    mend: {when: not up, after: repair, then: up = true}
    call: {rate: 3, then: bill += 2}
    trip: {when: mode == running, rate: 1, then: "mode = if(chance(0.5), safe, unsafe)"}
    hide: {for: i in 1..20, rate: 0.01, then: "hidden[i] = true"}
    test: {after: 1, then: {for: j in 1..20, then: "hidden[j] = false"}}
    flip: {for: i in 1..2, rate: 1, then: "down[i] = not down[i]"}
  quantities:
    grace: {total: 1, until: drained}
    daily: {final: grade, at: 1000}
    ageing: {final: aged, at: 1}
    availability: {average: up}
    failures: {per: {fail: 1}, at: 30}
    cost: {final: bill, at: 1}
    endless: {total: 1, until: mode == unsafe}
    together: {average: "sum(i, 1, 10, hidden[2 * i] and hidden[2 * i - 1])"}
    ever: {final: "down[1] or down[2]", until: "down[1] or down[2]", at: 1}
against: exact
tolerance: 0.01%
checks:
  - {quantity: grace, expression: exp(2) * (1 + (1 - exp(-2)) / 2)}
  - {quantity: daily, expression: 1 - 0.999^1000}
  - {quantity: ageing, expression: 1 - exp(-1)}
  - {quantity: availability, expression: 1 / 3}
  - {quantity: failures, expression: 10 + 1 / 3}  # every third event of a Poisson process, from the first on
  - {quantity: cost, value: 6}
  - {quantity: endless, expression: inf}
  - {quantity: together, expression: "10 * integral(t, 0, 1, (1 - exp(-0.01 * t))^2)"}
  - {quantity: ever, expression: 1 - exp(-2)}
