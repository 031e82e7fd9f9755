# Truth: the mixture of the two regimes' averages, as each lasts thousands of cycles.
title: 2 filter units with short stoppages, which may all be down at once; in a rare long regime repairs are slower
parameters:
  filter_run: gamma(shape=2, mean=1.2)
  filter_stoppage: lognormal(mean=0.204, sd=0.163)
  filter_calm_time: 2100000
  filter_harsh_time: 120000
model:
  state:
    filter_up[2]: true
    filter_harsh: false
  events:
    filter_stops: {for: i in 1..2, when: 'filter_up[i]', after: filter_run, then: 'filter_up[i] = false'}
    filter_resumes: {for: i in 1..2, when: 'not filter_up[i]', after: filter_stoppage, speed: 'if(filter_harsh, 0.25, 1)', then: 'filter_up[i] = true'}
    filter_worsens: {when: not filter_harsh, rate: 1 / filter_calm_time, then: filter_harsh = true}
    filter_clears: {when: filter_harsh, rate: 1 / filter_harsh_time, then: filter_harsh = false}
  quantities:
    unavailability: {average: 'sum(j, 1, 2, filter_up[j]) == 0'}
max_replications: 1000
against: simulation
checks:
- {name: right, quantity: unavailability, value: 0.0288265, tolerance: 5%}
- {name: omits, quantity: unavailability, value: 0.0211118, tolerance: 5%, expect: differs, reason: it leaves out the harsh regime}
