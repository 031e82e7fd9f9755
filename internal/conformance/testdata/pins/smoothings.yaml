# The chances of 0 to 3 in the queue are as 8, 4, 2 and 1. A life is a geometric number of gaps: 5 of 9 in the mean.
title: A chain that is held for its mean times, and a coin that is never tossed
tolerance: 3%
model:
  state: {present: 0, dead: false}
  events:
    arrive: {when: present < 3, rate: 1, then: present += 1}
    depart: {when: present > 0, rate: 2, then: present -= 1}
    shock: {after: "gamma(shape=2, mean=9)", then: dead = chance(0.2)}
  quantities:
    busy: {average: present > 0}
    life: {total: 1, until: dead}
against: simulation
checks:
  - {quantity: busy, expression: 7 / 15}
  - {quantity: life, value: 45}
