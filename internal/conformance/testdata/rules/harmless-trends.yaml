title: Times and counters that grow for ever, and that the system is blind to
tolerance: 10%
define: {phase(t): "mod(t, 5)"}
model:
  state: {k: 0, free: 0, since: 0, busy: false, due: inf}
  events:
    by_count: {after: (k + 1) * 2 - now, then: k += 1}
    by_floor: {after: 2 * (floor(now / 2 + 0.01) + 1) - now}
    staggered: {after: "if(now == 0, 1, 2)"}
    job: {rate: 0.2, then: "free = max(free, now) + exponential(mean=1)"}
    begin: {when: not busy, rate: 0.1, then: [busy = true, since = now, due = now + 1]}
    end: {when: busy, after: due - now, then: [busy = false, since = 0, due = inf]}
    tick: {rate: 1}
  quantities:
    calendars: {per: {by_count: 1, by_floor: 1, staggered: 1}}
    wait: {per: {job: "max(free - now, 0)"}, over: job}
    with_times_unset: {per: {end: now - since}, over: end}
    periodic: {per: {tick: phase(now) + sin(now)}}
    run_in: {average: "min(now / 20, 1)", per: {tick: 1}}
against: simulation
checks:
  - {quantity: calendars, value: 1.5}
  - {quantity: wait, value: 0.25}
  - {quantity: with_times_unset, value: 1}
  - {quantity: periodic, value: 2.5}
  - {quantity: run_in, value: 2}
