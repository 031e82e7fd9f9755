# All machines wait at the start. Three fitters take them by index, and each repair lasts 1.
title: Many members of an immediate event wait for one resource
model:
  state: {"mode[12]": [waiting, mending, running], busy: 0}
  events:
    start: {for: i in 1..12, when: "mode[i] == waiting and busy < 3", then: ["mode[i] = mending", busy += 1]}
    done: {for: i in 1..12, when: "mode[i] == mending", after: 1, then: ["mode[i] = running", busy -= 1]}
    relapse: {when: now < 1.6, after: 1.5, then: "mode[2] = waiting"}
  quantities:
    last_waits: {total: "mode[12] == waiting", at: 9}
    sixth_waits: {total: "mode[6] == waiting", at: 9}
    ninth_waits: {total: "mode[9] == waiting", at: 9}
    work: {total: busy, at: 9}
against: simulation
tolerance: 1e-9
checks:
  # The second machine comes back, and goes before the seventh.
  - {quantity: sixth_waits, value: 1}
  - {quantity: ninth_waits, value: 3}
  - {quantity: last_waits, value: 4}
  - {quantity: work, value: 13}
