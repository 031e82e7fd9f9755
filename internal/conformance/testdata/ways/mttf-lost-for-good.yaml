# Truth: a Markov chain.
title: 4 repairable press units in parallel; a small share of failures destroys the unit for good
parameters:
  press_rate: 0.00016
  press_mend_rate: 0.13
  press_fatal: 5.0e-09
model:
  state:
    press_down: 0
    press_gone: 0
  events:
    press_fails: {rate: (4 - press_down - press_gone) * press_rate, then: {if: chance(press_fatal), then: press_gone += 1, else: press_down += 1}}
    press_mended: {rate: press_down * press_mend_rate, then: press_down -= 1}
  quantities:
    mttf: {total: 1, until: press_down + press_gone == 4}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: mttf, value: 229163000000.0, tolerance: 5%}
- {name: omits, quantity: mttf, value: 842569000000.0, tolerance: 5%, expect: differs, reason: it leaves out the units that are destroyed}
