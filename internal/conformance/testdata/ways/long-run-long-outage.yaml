# Truth: independent parts; each unit's share of time up; the means of life and rebuilding.
title: 3 burner units with short stoppages, all halted while the mixer is rebuilt after a rare breakdown
parameters:
  burner_run: weibull(shape=2, scale=3.9)
  burner_stoppage: uniform(low=0.526, high=0.877)
  mixer_life: lognormal(mean=108000, sd=108000)
  mixer_rebuilding: lognormal(mean=564, sd=226)
model:
  state:
    burner_up[3]: true
    mixer_wrecked: false
  events:
    burner_stops: {for: i in 1..3, when: 'burner_up[i]', after: burner_run, then: 'burner_up[i] = false'}
    burner_resumes: {for: i in 1..3, when: 'not burner_up[i]', after: burner_stoppage, then: 'burner_up[i] = true'}
    mixer_breaks: {when: not mixer_wrecked, after: mixer_life, then: mixer_wrecked = true}
    mixer_rebuilt: {when: mixer_wrecked, after: mixer_rebuilding, then: mixer_wrecked = false}
  quantities:
    unavailability: {average: 'sum(j, 1, 3, burner_up[j]) == 0 or mixer_wrecked'}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: unavailability, value: 0.00997297, tolerance: 5%}
- {name: omits, quantity: unavailability, value: 0.00480283, tolerance: 5%, expect: differs, reason: it leaves out the time in which the mixer is rebuilt after a rare breakdown}
