# One alarm in four is real. Of the two immediate events the first goes first, so each real one costs 1 and never 10.
# Alarms come at rate 2, so the first real one takes a mean time of 2.
title: The exact values of a chain with a coin and immediate events
tolerance: 1e-9
model:
  state: {real: false, seen: false}
  events:
    alarm: {rate: 2, then: real = chance(0.25)}
    answer: {when: real, then: [real = false, seen = true]}
    panic: {when: real, then: [real = false, seen = true]}
  quantities:
    cost: {per: {answer: 1, panic: 10}}
    wait: {total: 1, until: seen}
against: simulation
checks:
  - {quantity: cost, value: 0.5, against: exact}
  - {quantity: wait, value: 2, against: exact}
