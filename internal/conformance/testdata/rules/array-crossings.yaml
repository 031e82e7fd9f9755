# Tank i fills at i, and is emptied at 6: at times 6, 3 and 2 and their multiples, so 2 + 4 + 6 times by 12.
# The sum of all levels is 6 t until 2, and reaches 9 at 1.5.
# The watched tank is the first until time 1, and then the second, which holds 5 at 2.5.
title: Crossings of the members of an array, of their sum, and of one picked by the state
tolerance: 1e-9
model:
  state: {"level[3]": 0, watched: 1, trail: 0}
  flow: {"level[k]": k}
  events:
    empty:
      for: i in 1..3
      when: level[i] >= 6
      then: ["level[i] = 0", trail = 10 * trail + i]
    look_away: {when: watched == 1, after: 1, then: watched = 2}
  quantities:
    emptied: {per: {empty: 1}, at: 12}
    order: {final: trail, at: 6}
    on_the_level: {per: {empty: "level[i] == 6"}, at: 12}
    all_together: {total: 1, until: "sum(i, 1, 3, level[i]) > 9"}
    picked: {total: 1, until: "level[watched] >= 5"}
    highest: {total: 1, until: "max(level[1], level[2], level[3]) >= 4.5"}
    how_many: {total: "sum(i, 1, 3, level[i] > 3)", at: 6}
against: simulation
checks:
  - {quantity: emptied, value: 12}
  - {quantity: order, value: 323123}
  - {quantity: on_the_level, value: 12}
  - {quantity: all_together, value: 1.5}
  - {quantity: picked, value: 2.5}
  - {quantity: highest, value: 1.5}
  - {quantity: how_many, value: 9}
