title: A repairable pair, by each kind of judge
parameters: {lambda: 0.1, repair: "lognormal(mean=1, sd=0.5)", life: "weibull(shape=2, scale=10)"}
define:
  q: lambda / (lambda + 1)
model:
  state: {"down[2]": false, failed: 0, "worn[2]": false}
  events:
    fail: {for: i in 1..2, when: "not down[i]", rate: lambda, then: "down[i] = true"}
    mend: {for: i in 1..2, when: "down[i]", after: repair, then: "down[i] = false"}
    lose: {rate: (2 - failed) * lambda, then: failed += 1}
    restore: {rate: failed, then: failed -= 1}
    wear: {for: i in 1..2, when: "not worn[i]", after: life, then: "worn[i] = true"}
    renew: {for: i in 1..2, when: "worn[i]", after: repair, then: "worn[i] = false"}
  quantities:
    unavailability: {average: "down[1] and down[2]"}
    by_a_chain: {average: failed == 2}
    mttf: {total: 1, until: failed == 2}
    no_renewal: {average: "worn[1]"}
    mission: {final: failed == 2, at: 3}
tolerance: 5%
checks:
  - {name: cycles, quantity: unavailability, expression: q^2, sweep: {lambda: [0.1, 0.3]}}
  - {name: rare, quantity: unavailability, expression: q^2, parameters: {lambda: 1.0e-5}}
  - {name: a rare end, quantity: mttf, expression: (3 * lambda + 1) / (2 * lambda^2), parameters: {lambda: 1.0e-4}}
  - {name: exact, quantity: by_a_chain, expression: q^2, against: exact}
  - {name: the chain as a claim, quantity: mission, formula: exact}
  - {name: batches, quantity: no_renewal, expression: 1 / (1 + life.mean)}
  - {name: a shortcut, quantity: by_a_chain, expression: lambda^2, expect: differs, reason: it leaves out a term}
