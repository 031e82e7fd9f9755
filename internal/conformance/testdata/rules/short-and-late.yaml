# At 1e12 a float's last digit is 1e-4, which is longer than these delays.
title: A short delay keeps its precision late in a history
tolerance: 1e-6%
model:
  state: {stage: 0, age: 0}
  flow: {age: stage == 2}
  events:
    wait: {when: stage == 0, after: 1e12, then: stage = 1}
    slower: {when: stage == 1, after: 2e-6, then: stage = 9}
    blink: {when: stage == 1, after: 1e-6, then: stage = 2}
    ripen: {when: stage == 2 and age >= 3e-6, then: stage = 3}
    crawl: {when: stage == 3, after: 1e-6, speed: 0.25, then: stage = 4}
  quantities:
    delay: {total: stage == 1, until: stage >= 4}
    crossing: {total: stage == 2, until: stage >= 4}
    slowed: {total: stage == 3, until: stage >= 4}
against: simulation
checks:
  - {quantity: delay, value: 1e-6}
  - {quantity: crossing, value: 3e-6}
  - {quantity: slowed, value: 4e-6}
