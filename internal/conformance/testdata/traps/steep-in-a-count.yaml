# The queue is geometric, so E 1.95^n is 0.5 / (1 - 0.975) = 20, and its variance is infinite.
title: A cost that grows exponentially with a queue
model:
  state:
    n: 0
  events:
    a: {rate: 1, then: n += 1}
    s: {when: n > 0, rate: 2, then: n -= 1}
  quantities:
    q: {average: '30 + 1.95^n'}
against: simulation
checks:
  - {name: right, quantity: q, value: 50, tolerance: 5%}
  - {name: what early samples show, quantity: q, value: 38, tolerance: 5%, expect: differs}
