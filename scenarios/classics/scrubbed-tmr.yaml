title: Triple modular redundancy with periodic scrubbing
source: textbook result
parameters:
  upset_rate: 1.0e-3
  period: 2
define:
  survives: 3 * exp(-2 * upset_rate * period) - 2 * exp(-3 * upset_rate * period)  # one period
  time_up: (3 / 2 * (1 - exp(-2 * upset_rate * period)) - 2 / 3 * (1 - exp(-3 * upset_rate * period))) / upset_rate
model:
  state:
    upset: 0
  events:
    flip:
      rate: (3 - upset) * upset_rate
      then: upset += 1
    scrub:
      after: period
      then: upset = 0
  quantities:
    mttf:
      total: 1
      until: upset == 2
checks:
  - name: each period is a fresh trial
    quantity: mttf
    expression: time_up / (1 - survives)
  - name: scrubbing taken for an exponential repair
    quantity: mttf
    expression: (5 * upset_rate + 1 / period) / (6 * upset_rate^2)
    expect: differs
    reason: an upset waits half a period for a periodic scrub, and a whole one for an exponential one
