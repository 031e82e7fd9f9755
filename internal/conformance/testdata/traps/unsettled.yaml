title: Averages that do not settle
tolerance: 5%
model:
  state: {queue: 0, gap: 1, high: false}
  events:
    arrive: {rate: 1, then: [queue += 1]}
    serve: {when: queue > 0, rate: 1, then: queue -= 1}
    flip: {after: gap, then: [gap *= 2, high = not high]}
  quantities:
    mean_queue: {average: queue}
    ever_slower: {average: high}
    time: {average: now}
against: simulation
checks:
  - {name: null recurrent, quantity: mean_queue, value: 100, expect: any}
  - {quantity: ever_slower, value: 0.5, expect: any}
  - {quantity: time, value: 100, expect: any}
