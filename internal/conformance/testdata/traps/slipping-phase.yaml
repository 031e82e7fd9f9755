# The units start in step, and only a seldom failure parts them. In the long run they are independent: (10/110)^2.
title: Two units under age replacement
model:
  state:
    u[2]: true
  events:
    pm: {for: i in 1..2, when: 'u[i]', after: 100, then: 'u[i] = false'}
    fail: {for: i in 1..2, when: 'u[i]', after: 'weibull(shape=4,scale=2000)', then: 'u[i] = false'}
    r: {for: i in 1..2, when: 'not u[i]', after: 10, then: 'u[i] = true'}
  quantities:
    q: {average: 'not u[1] and not u[2]'}
against: simulation
checks:
  - {name: right, quantity: q, value: 0.008264463, tolerance: 5%}
  - {name: what early samples show, quantity: q, value: 0.09090909, tolerance: 5%, expect: differs}
