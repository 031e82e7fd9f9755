title: PFD of a KooN vote with diagnostics, common causes and partial tests
source: after IEC 61508-6 (2010), Annex B
parameters:
  k: 2
  n: 3
  lambda_du: 4.0e-7  # dangerous failures that the diagnostics miss
  lambda_dd: 1.5e-6  # and those that they detect
  beta: 0.03
  coverage: 0.7  # the share of undetected failures that a partial test finds
  mttr: 8
  partial_interval: 2190
  full_interval: 26280
define:
  working: n - shallow - deep - mending
  # Each term is the chance that a channel is down for one cause, at the time t after a full test.
  waiting(rate, t): rate * (coverage * mod(t, partial_interval) + (1 - coverage) * t)
  channel_down(t): waiting((1 - beta) * lambda_du, t) + (lambda_dd + (1 - beta) * lambda_du) * mttr
  independent(t): choose(n, n - k + 1) * channel_down(t)^(n - k + 1)
  common(t): waiting(beta * lambda_du, t) + beta * lambda_du * mttr
  tests: full_interval / partial_interval
  pfd_at(t): independent(t) + common(t)
tolerance: 2%
model:
  state:
    shallow: 0  # channels with a failure that any test finds
    deep: 0  # and with one that only a full test does
    mending: 0
  events:
    undetected:
      rate: working * (1 - beta) * lambda_du
      then: {if: chance(coverage), then: shallow += 1, else: deep += 1}
    common_cause:
      rate: beta * lambda_du
      then: {if: chance(coverage), then: shallow += working, else: deep += working}
    detected:
      rate: working * lambda_dd
      then: mending += 1
    mend:
      rate: mending / mttr
      then: mending -= 1
    partial_test:
      after: partial_interval
      then: [mending += shallow, shallow = 0]
    full_test:
      after: full_interval
      then: [mending += shallow + deep, shallow = 0, deep = 0]
  quantities:
    pfd:
      average: working < k
      better: lower
checks:
  - name: the leading terms, averaged over a full test interval
    quantity: pfd
    expression: >-
      sum(i, 1, tests, integral(t, (i - 1) * partial_interval, i * partial_interval, pfd_at(t))) / full_interval
  - name: partial tests taken for full ones
    quantity: pfd
    expression: >-
      choose(n, n - k + 1) * ((1 - beta) * lambda_du * partial_interval)^(n - k + 1) / (n - k + 2)
      + beta * lambda_du * partial_interval / 2
    expect: differs
    reason: three failures in ten wait for the full test, which is twelve times as long
