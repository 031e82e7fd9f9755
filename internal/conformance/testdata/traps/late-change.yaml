# Each system looks settled for a long time, and in the long run is down for good.
title: A change that comes later than any pilot looks
tolerance: 5%
model:
  state: {up: true, struck: false, retired: false, repairs: 0, wear: 0, last: 0}
  flow: {wear: up}
  events:
    fail: {when: up, rate: 1, then: [up = false, last = now]}
    repair: {when: not up, rate: 1, then: [up = true, repairs += 1]}
    strike: {rate: 1e-10, then: struck = true}
    retire: {after: 1e10, then: retired = true}
  quantities:
    by_a_rate: {average: up and not struck}
    by_a_delay: {average: up and not retired}
    by_a_date: {average: up and now < 1e10}
    by_wear: {average: up and wear < 1e10}
    by_a_count_beside_a_time: {average: up and repairs < 1e9 and now - last < 50}
against: simulation
checks:
  - {quantity: by_a_rate, value: 0.5, expect: differs}
  - {quantity: by_a_delay, value: 0.5, expect: differs}
  - {quantity: by_a_date, value: 0.5, expect: differs}
  - {quantity: by_wear, value: 0.5, expect: differs}
  - {quantity: by_a_count_beside_a_time, value: 0.5, expect: differs}
