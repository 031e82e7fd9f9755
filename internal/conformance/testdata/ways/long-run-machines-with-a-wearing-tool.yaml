# Truth: independent parts; each unit's share of time up; the mean times of the stages.
title: Two machines with short stoppages (minutes), fed by a tool that wears through stages (weeks)
parameters:
  run_time: weibull(shape=1.5, scale=10)
  stoppage: lognormal(mean=1, sd=0.5)
  stages: 5
  stage_time: 100000
  wait_for_tool: 150000
model:
  state:
    up[2]: true
    stage: 0
  events:
    stop: {for: i in 1..2, when: 'up[i]', after: run_time, then: 'up[i] = false'}
    resume: {for: i in 1..2, when: 'not up[i]', after: stoppage, then: 'up[i] = true'}
    wear: {when: stage < stages, rate: 1 / stage_time, then: stage += 1}
    renew: {when: stage == stages, rate: 1 / wait_for_tool, then: stage = 0}
  quantities:
    output: {average: '(up[1] + up[2]) * (stage < stages)'}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: output, value: 1.38504, tolerance: 5%}
- {name: omits, quantity: output, value: 1.80055, tolerance: 5%, expect: differs, reason: it leaves out the tool}
