# Each system seems to renew for ages, and spends the long run in a trap.
title: Traps in a tail, and after a long climb
parameters: {load: "lognormal(mu=0, sigma=1)"}
tolerance: 10%
model:
  state: {up: true, wrecked: false, failed: 0, queue: 0, noise: 0}
  events:
    fail: {when: up, rate: 1, then: [up = false, wrecked = wrecked or load > 150]}
    repair: {when: not up, rate: 1, then: up = true}
    lose: {when: failed < 12, rate: 0.1, then: failed += 1}
    restore: {when: failed > 0 and failed < 12, after: "gamma(shape=2, mean=1)", then: failed -= 1}
    arrive: {when: queue < 60, rate: 1, then: queue += 1}
    serve: {when: queue > 0, rate: "if(queue < 25, 2, 0.3)", then: queue -= 1}
    shake: {after: 1, then: "noise = noise / 2 + uniform(low=0, high=1)"}
  quantities:
    with_no_renewal: {average: noise * (failed < 12)}
    by_a_tail: {average: up and not wrecked}
    by_a_total_loss: {average: failed == 0}
    by_congestion: {average: queue}
against: simulation
checks:
  - {quantity: with_no_renewal, value: 1, expect: differs}
  - {quantity: by_a_tail, value: 0.5, expect: differs}
  - {quantity: by_a_total_loss, value: 0.9, expect: differs}
  - {quantity: by_congestion, value: 1, expect: differs}
