# The two tests never start together, so a cycle begins with one of them under way.
title: Fixed delays that keep their offset from cycle to cycle
tolerance: 3%
model:
  state: {a: true, b: true, begun: false}
  events:
    fail_a: {when: a, rate: 0.1, then: a = false}
    fail_b: {when: b, rate: 0.1, then: b = false}
    both: {rate: 0.001, then: [a = false, b = false]}
    offset: {when: not begun, after: 2, then: begun = true}
    test_a: {after: 10, then: a = true}
    test_b: {when: begun, after: 10, then: b = true}
  quantities:
    both_down: {average: not a and not b}
    found_down: {per: {test_b: not a}}
define:
  # The chance that both are down, x and y after their tests, where x < y.
  down(x, y): 1 - exp(-0.101 * x) - exp(-0.101 * y) + exp(-0.1 * x - 0.101 * y)
against: simulation
checks:
  - quantity: both_down
    expression: (integral(t, 0, 2, down(t, t + 8)) + integral(t, 0, 8, down(t, t + 2))) / 10
  - {quantity: found_down, expression: (1 - exp(-0.202)) / 10}
