# `long` reads its delay of 10 at time 0, and the change at 1 does not move it. Its next delay is 2.
# `rest` is due at 5, when `halt`, listed before it, takes its speed away: it happens all the same.
title: When a delay is read, an infinite one, and a clock that is due at speed 0
parameters: {never: inf}
tolerance: 1e-9
model:
  state: {gap: 10, pace: 1, rested: 0, idle: false}
  events:
    shorten: {after: 1, then: gap = 2}
    long: {after: gap}
    wait: {after: never, then: gap = 100}
    halt: {after: 5, then: pace = 0}
    rest: {after: 5, speed: pace, then: rested += 1}
    nothing_left: {when: not idle, after: 0, speed: 0, then: idle = true}
  quantities:
    read_at_start: {total: 1, until: long}
    used_up: {per: {long: 1}, at: 15}
    due_at_rest: {final: rested, at: 100}
    no_delay_no_speed: {final: 2 * idle, at: 0}
against: simulation
checks:
  - {quantity: read_at_start, value: 10}
  - {quantity: used_up, value: 3}
  - {quantity: due_at_rest, value: 1}
  - {quantity: no_delay_no_speed, value: 2}
