# The peak adds sqrt(pi) * 1e-8 to the chance.
title: A chance with a narrow peak in time
model:
  state:
    dead: false
    done: false
  events:
    s: {when: not done, after: 'uniform(low=0,high=1000)', then: [done = true, {if: 'chance(2e-8 + exp(-((now-400)/1e-5)^2))', then: dead = true}]}
  quantities:
    q: {final: dead, at: 1000}
against: simulation
checks:
  - {name: right, quantity: q, value: 3.772454e-08, tolerance: 5%}
  - {name: what early samples show, quantity: q, value: 2e-08, tolerance: 5%, expect: differs}
