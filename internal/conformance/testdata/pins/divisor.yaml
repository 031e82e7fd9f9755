# The unit fails at rate 1 while it is up, so the mean count of failures is its mean time up: 10 times the share.
title: An average as a divisor
model:
  state: {up: true}
  events:
    fail: {when: up, rate: 1, then: up = false}
    mend: {when: not up, rate: 2, then: up = true}
  quantities:
    share: {average: up, at: 10}
    ratio: {per: {fail: 1}, at: 10, over: share}
against: simulation
checks:
  - {quantity: ratio, value: 10}
  - {name: plainly, quantity: ratio, value: 10, method: plain}
