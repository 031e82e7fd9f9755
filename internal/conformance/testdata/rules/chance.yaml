# X is uniform on 0 to 1. Two reads are two draws, so the mean product is 1/4, where one draw would give 1/3.
title: A law is a fresh draw each time that it is read
parameters:
  X: uniform(low=0, high=1)
  laws: [exponential(mean=1), 4, "uniform(low=-3, high=-1)"]
tolerance: 3%
model:
  state: {"start[2]": X, one: X, copy: one, product: 0, size: 1, drawn: 0, coins: 0}
  events:
    draw:
      after: 1
      then:
        - product = X * X
        - size += 1
        - drawn = gamma(shape=size, scale=size)
        - coins = chance(0.5) and chance(size / 4)
    twice: {after: X + X}
  quantities:
    each_member: {final: "start[1] * start[2]", at: 0}
    kept: {final: one * copy, at: 0}
    in_then: {final: product, at: 1}
    in_after: {final: now^2, until: twice}
    in_per: {per: {draw: X * X}, at: 1}
    written_out: {final: drawn, at: 2}
    tossed: {final: coins, at: 1}
    from_a_list: {per: {draw: "laws[size]"}, at: 3}
    never_negative: {per: {draw: "normal(mean=0.001, sd=1)"}, at: 1}
    may_be_negative: {per: {draw: "triangular(low=-3, mode=-2, high=2)"}, at: 1}
against: simulation
checks:
  - {quantity: each_member, expression: 1 / 4}
  - {quantity: kept, expression: 1 / 3}
  - {quantity: in_then, expression: 1 / 4}
  - {quantity: in_after, expression: 7 / 6}
  - {quantity: in_per, expression: 1 / 4}
  - {quantity: written_out, value: 9}
  - {quantity: tossed, expression: 1 / 4}
  - {quantity: from_a_list, value: 3}
  - {quantity: never_negative, expression: sqrt(2 / pi)}
  - {quantity: may_be_negative, value: -1}
