# Run this with: mcvalidate run scenario.yaml
title: A pump that is overhauled at fixed intervals
model: minimal-repair # mcvalidate list minimal-repair shows its parameters and quantities
parameters:
  lifetime: weibull(shape=2, scale=10)
  period: 20 # working time between overhauls
  pm_time: 0.5
  repair_time: 0.25
  clock: service

checks:
  - name: my formula for the number of failures between overhauls
    quantity: failures
    # Put your own formula here. The parameters are its variables.
    expression: (period / lifetime.scale)^lifetime.shape
    sweep:
      period: {from: 10, to: 30, step: 5}
    tolerance: 1% # agrees means that the simulation shows the formula to be this close

  - name: the built-in formula for availability
    quantity: availability
    formula: exact # or claim a number: value: 0.93, or printed: 0.93 if it is rounded
