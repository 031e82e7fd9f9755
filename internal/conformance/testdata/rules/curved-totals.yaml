title: Totals of what flows along a curve, with kinks and narrow peaks
parameters: {interest: 0.05, life: "normal(mean=370, sd=2)", window: "uniform(low=370, high=372)"}
tolerance: 1e-7%
model:
  events:
    tick: {after: 1000}
  quantities:
    discounted: {total: exp(-interest * now), at: 30 / interest}
    waves: {total: sin(now)^2, at: 100 * pi}
    singular: {total: 1 / sqrt(now), at: 4}
    tent: {total: "max(0, 1 - abs(now - 370))", at: 1000}
    density: {total: life.pdf(now), at: 1000}
    box: {total: window.pdf(now), at: 1000}
    bell: {total: exp(-(now - 370)^2), at: 1000}
    survival: {total: life.survival(now), at: 1000}
against: simulation
checks:
  - {quantity: discounted, expression: 1 / interest}
  - {quantity: waves, expression: 50 * pi}
  - {quantity: singular, value: 4}
  - {quantity: tent, value: 1}
  - {quantity: density, value: 1}
  - {quantity: box, value: 1}
  - {quantity: bell, expression: sqrt(pi)}
  - {quantity: survival, value: 370}
