title: First values, words, arrays and lists
parameters: {spares: 3, stocks: [5, 7, 11], λ: 2, n: 1, N: 10, e: 4, spare: true}
define:
  twice(x): 2 * x
  beta: beta(1, 2)
tolerance: 1e-9
model:
  state:
    stock: spares
    more: twice(stock) + 1
    mode: [running, waiting]
    other: [waiting, running]
    shelf[3]: stocks
    none[0]: 1
    up[2]: spare
  events:
    tick: {after: 1, then: shelf[Spares] += 1}
  quantities:
    reads_above: {final: more, at: 0}
    first_word: {final: (mode == running) + (other == waiting) + (mode != waiting), at: 0}
    from_a_list: {final: shelf[1] * 10000 + shelf[2] * 100 + shelf[3], at: 2}
    names: {final: λ + n + N + e + beta + up[2], at: 0}
against: simulation
checks:
  - {quantity: reads_above, value: 7}
  - {quantity: first_word, value: 3}
  - {quantity: from_a_list, value: 50713}
  - {quantity: names, value: 18.5}
