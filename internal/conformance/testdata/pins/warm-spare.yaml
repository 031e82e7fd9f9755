# The spare ages at half the speed until it is needed. With F(t) = (t/1000)², to first order both fail by t = 1
# with the chance ∫ 2s (1 − s/2)² ds × 1e-12 over (0, 1), which is 1e-12 × 11/24.
title: A delay keeps its age through forced failures
model:
  state: {"up[2]": true}
  events:
    fail:
      for: i in 1..2
      when: up[i]
      after: weibull(shape=2, scale=1000)
      speed: if(i == 2 and up[1], 0.5, 1)
      then: up[i] = false
  quantities:
    lost: {final: "not up[1] and not up[2]", at: 1}
against: simulation
checks:
  - {quantity: lost, expression: 1e-12 * 11 / 24, tolerance: 10%}
