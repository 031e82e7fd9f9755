# Truth: the matrix exponential over one scrub period.
title: TMR with scrubbing; upsets are wiped by each scrub, permanent faults are not
parameters:
  upset: 0.0001
  permanent: 1.0e-09
  T: 0.001
model:
  state:
    soft: 0
    hard: 0
  events:
    seu: {rate: (3 - soft - hard) * upset, then: soft += 1}
    burn: {rate: (3 - soft - hard) * permanent, then: hard += 1}
    scrub: {after: T, then: soft = 0}
  quantities:
    mttf: {total: 1, until: soft + hard >= 2}
max_replications: 50000
against: simulation
checks:
- {name: right, quantity: mttf, value: 330038000.0, tolerance: 5%}
- {name: omits, quantity: mttf, value: 33333300000.0, tolerance: 5%, expect: differs, reason: it leaves out the permanent faults}
