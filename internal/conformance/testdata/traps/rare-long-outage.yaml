# One failure in 1e12 is followed by an outage so long that it doubles the unavailability.
model:
  state: {mode: [up, in_repair, wrecked]}
  events:
    fail: {when: mode == up, rate: 1e-4, then: "mode = if(chance(1e-12), wrecked, in_repair)"}
    repair: {when: mode == in_repair, after: 0.01, then: mode = up}
    rebuild: {when: mode == wrecked, after: 1e10, then: mode = up}
  quantities: {unavailability: {average: mode != up}}
against: simulation
checks:
  - {quantity: unavailability, value: 1e-6, tolerance: 10%, expect: differs, reason: it leaves out the rebuilding}
  - {quantity: unavailability, value: 2e-6, tolerance: 10%}
