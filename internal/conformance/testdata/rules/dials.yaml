title: A remainder of what flows
model:
  state: {wear: 5, tank: 0, pace: 1, nights: 0}
  flow: {wear: pace, tank: -2}
  events:
    jump: {when: pace == 1, after: 4, then: [wear += 2.5, pace = 2]}
    dusk: {when: "mod(now, 24) >= 20 and nights <= now / 24", then: nights += 1}
  quantities:
    day_shift: {total: "mod(now, 24) < 8", at: 52}
    shifted: {total: "mod(now + 20, 24) < 8", at: 30}
    long_run: {average: "mod(now, 24) < 8 or mod(now, 168) >= 120"}
    sawtooth: {average: "mod(now, 4)", at: 10}
    assigned: {total: "mod(wear, 10) < 3", at: 8.5}
    falling: {total: "mod(tank, 10) < 4", at: 9}
    nights: {final: nights, at: 70}
against: simulation
tolerance: 1e-9
checks:
  - {quantity: day_shift, value: 20}  # 8 + 8 + 4
  - {quantity: shifted, value: 10}  # from 4 to 12, and from 28
  - {quantity: long_run, expression: (5 * 8 + 48) / 168}
  - {quantity: sawtooth, value: 1.8}  # (8 + 8 + 2) / 10
  # The wear jumps from 9 to 11.5, and then goes to 20.5 at twice the pace.
  - {quantity: assigned, value: 1}
  # The remainder falls from 10, and is under 4 from time 3 to 5, and from 8.
  - {quantity: falling, value: 3}
  - {quantity: nights, value: 3}
