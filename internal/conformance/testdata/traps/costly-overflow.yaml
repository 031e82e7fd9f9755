# The queue has a mean of 1, and is full for 2^-26 of the time. No single step on the way there is unlikely.
title: A rare and costly state at the end of a long climb
parameters: {room: 25, fine: 67108864}
model:
  state: {queue: 0}
  events:
    arrive: {when: queue < room, rate: 1, then: queue += 1}
    overflow: {when: queue == room, rate: 1}
    serve: {when: queue > 0, rate: 2, then: queue -= 1}
  quantities:
    per_event: {average: queue, per: {overflow: fine}}
    per_condition: {average: queue, per: {serve: "if(queue == room, fine / 2, 0)"}}
    while_full: {average: queue + fine * (queue == room)}
    by_a_time: {total: 1 + fine * (queue == room), per: {arrive: 1}, at: 100}
against: simulation
checks:
  - {quantity: per_event, value: 1, expect: differs, tolerance: 5%}
  - {quantity: per_event, value: 2}
  - {quantity: per_condition, value: 1, expect: differs, tolerance: 5%}
  - {quantity: while_full, value: 1, expect: differs, tolerance: 5%}
  - {quantity: by_a_time, value: 200, expect: differs, tolerance: 5%}
