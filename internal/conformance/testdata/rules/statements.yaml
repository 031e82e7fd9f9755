title: Statements run in order, and each sees those before
tolerance: 1e-9
model:
  state: {x: 1, n: 3, turns: 0, side: 0, flag: false, "a[4]": 1}
  events:
    work:
      after: 1
      then:
        - x += 2
        - x *= x
        - x -= 4
        - {if: x == 5, then: side = 1, else: side = 2}
        - {if: x - 5, then: side += 10}
        - {if: not x > 7, then: [side += 100, side *= 2]}
        - for: j in 1..n
          then:
            - n += 1
            - {for: k in j..2, then: turns += 1}
            - a[j + 1] = a[j] * (j + 1)
        - {for: j in 2..1, then: turns = -1}
        - flag = 7
  quantities:
    arithmetic: {final: x, at: 1}
    branches: {final: side, at: 1}
    bounds_once: {final: 10 * n + turns, at: 1}
    factorial: {final: "a[4]", at: 1}
    number_as_condition: {final: 3 * flag, at: 1}
    stops_early: {final: "2 + (n < 5 and a[n] > 0) + (n > 4 or a[n] > 0)", at: 1}
against: simulation
checks:
  - {quantity: arithmetic, value: 5}
  - {quantity: branches, value: 202}
  - {quantity: bounds_once, value: 63}
  - {quantity: factorial, value: 24}
  - {quantity: number_as_condition, value: 3}
  - {quantity: stops_early, value: 3}
