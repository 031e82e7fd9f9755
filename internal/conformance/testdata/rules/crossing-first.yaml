# At 5 the age passes 5 just as `job` is due. The crossing comes first and throws that clock away.
# `reached` has the value that it has just afterwards, so > and >= agree while the age rises.
title: A crossing at the time of an event, or of the end
tolerance: 1e-9
model:
  state: {age: 0, fuel: 5, done: 1, last: 0, visits: 0}
  flow: {age: 1, fuel: -1}
  events:
    job: {when: age <= 5, after: 5, then: done = 2}
    visit: {when: now - last >= 0.7, then: [last = now, visits += 1]}
  quantities:
    thrown_away: {final: done, at: 6}
    reached: {final: 1000 * (age > 5) + 100 * (age >= 5) + 10 * (age <= 5) + (fuel < 0), at: 5}
    stored_time: {final: visits, at: 700}
    two_sides: {total: 1, until: 2 * age > fuel + 1}
against: simulation
checks:
  - {quantity: thrown_away, value: 1}
  - {quantity: reached, value: 1101}
  - {quantity: stored_time, value: 1000}
  - {quantity: two_sides, value: 2}
