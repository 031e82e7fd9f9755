# Each average settles at one value in some histories and at another in the rest.
title: Averages that can settle in more than one way
parameters: {U: "uniform(low=0, high=1)"}
tolerance: 5%
model:
  state:
    lucky: chance(0.5)
    lemon: chance(1e-5)
    dud: U < 1e-5
    pace: 1 + U
    side: [open, left, right]
    red: 1
    balls: 2
    on: true
  events:
    choose_left: {when: side == open, rate: 1, then: side = left}
    choose_right: {when: side == open, rate: 1e-6, then: side = right}
    switch: {rate: 1, then: on = not on}
    work: {rate: pace}
    draw: {after: 1, then: [red += chance(red / balls), balls += 1]}
  quantities:
    by_a_rare_coin: {average: on + 1e5 * lemon}
    by_a_rare_draw: {average: on + 1e5 * dud}
    by_a_first_value: {per: {work: 1}}
    by_a_race: {average: on + 1e6 * (side == right)}
    by_a_race_with_little_at_stake: {average: on + (side == right)}
    at_a_stop: {average: 1 + lucky}
    polya_urn: {average: red / balls}
against: simulation
checks:
  - {quantity: by_a_rare_coin, value: 0.5, expect: any}
  - {quantity: by_a_rare_draw, value: 0.5, expect: any}
  - {quantity: by_a_first_value, value: 1.5, expect: any}
  - {quantity: by_a_race, value: 0.5, expect: any}
  - {quantity: by_a_race_with_little_at_stake, value: 0.5, expect: any}
  - {quantity: at_a_stop, value: 1.5, expect: any}
  - {quantity: polya_urn, value: 0.5, expect: any}
