title: A map of 100,000 cheap points
model: age-replacement
parameters: {lifetime: "weibull(shape=2.5, scale=1000)", pm_time: 4, repair_time: 24, age: 500}
checks:
  - name: map
    quantity: availability
    tolerance: 10%
    sweep:
      lifetime.shape: {from: 1, to: 4, points: 100}
      age: {from: 200, to: 2000, points: 1000}
