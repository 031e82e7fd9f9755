# Each life is 0.6 of the one before. In 5 histories of a million they all fit before the horizon.
parameters: {cap: 100000}
model:
  state: {count: 0, scale: 1, bets: 0, wealth: 1}
  events:
    fail:
      when: count < cap
      after: scale * gamma(shape=3, scale=3)
      then: [count += 1, scale *= 0.6]
    bet:
      when: bets < 60
      after: 0.01
      then: [bets += 1, "wealth *= if(chance(0.5), 1.9, 0.1)"]
  quantities:
    failures: {final: count, at: 5.59}
    wealth_at_last: {final: wealth, at: 1}
against: simulation
checks:
  - {quantity: failures, value: 0.324, tolerance: 10%, expect: differs, reason: explosions bring the mean to 0.831}
  - {quantity: wealth_at_last, value: 1, tolerance: 10%}
