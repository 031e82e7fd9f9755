# Each `before` is listed first, so at its n-th time it must see 10 n − 1 steps, however late that is.
# The near pair differs by 1e-10 of its delay and is no tie, so `early` goes first although listed last.
title: Ties late in a history, and times that just fail to tie
parameters: {start: 0}
tolerance: 1e-9
model:
  state: {going: false, steps: 0, rounds: 0, right: 0, trail: 0, tied: 0}
  events:
    begin: {when: not going, after: start, then: going = true}
    before: {when: going and rounds < 2000, after: 1, then: [rounds += 1, right += steps == 10 * rounds - 1]}
    step: {when: going and rounds < 2000, after: 0.1, then: steps += 1}
    late: {when: going and trail < 10, after: 1 + 1e-10, then: trail = 10 * trail + 2}
    early: {when: going and trail == 0, after: 1, then: trail = 1}
    listed_first: {when: going and tied == 0, after: 1 + 1e-12, then: tied = 1}
    listed_second: {when: going and tied == 0, after: 1, then: tied = 2}
  quantities:
    in_order: {final: right, until: rounds == 2000}
    no_tie: {final: trail, until: trail > 10}
    tie: {final: tied, until: tied > 0}
against: simulation
checks:
  - {quantity: in_order, value: 2000, sweep: &starts {start: [0, 1e6, 1e12]}}
  - {quantity: no_tie, value: 12, sweep: *starts}
  - {quantity: tie, value: 1, sweep: *starts}
