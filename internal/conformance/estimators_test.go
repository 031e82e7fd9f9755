package conformance_test

import (
	"math"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/describe"
	"github.com/mcvalidate/mcvalidate/sim"
)

// Each system must get the estimator that is meant for it, and that must find the value which mathematics gives.
func TestEachEstimatorFindsAKnownValue(t *testing.T) {
	skipIfShort(t, "most of its systems take splitting")
	const (
		covered = `
model:
  state: {failed: 0, crashed: false}
  events:
    fail: {when: failed < 1, rate: 1, then: [failed += 1, crashed = chance(1e-9)]}
    repair: {when: failed > 0, after: lognormal(mean=3, sd=6), then: [failed -= 1, crashed = false]}
  quantities:
    down: {average: crashed}
    up: {average: not crashed}
    mttf: {total: 1, until: crashed}`
		single = `
model:
  state: {up: true}
  events:
    fail: {when: up, rate: 1e-9, then: up = false}
    repair: {when: not up, after: lognormal(mean=3, sd=6), then: up = true}
  quantities: {availability: {average: up}}`
		tested = `
model:
  state: {failed: 0}
  events:
    fail: {rate: (2 - failed) * 1e-8, then: failed += 1}
    test: {after: 100, then: failed = 0}
  quantities:
    pfd: {average: failed == 2}
    first_pfd: {average: failed == 2, at: 100}`
		// The spare ages at half the speed until it is needed.
		// With F(t) = (t/1000)², both fail by t = 1 with 1e-12 × 11/24.
		warm = `
model:
  state: {"up[2]": true}
  events:
    fail:
      for: i in 1..2
      when: up[i]
      after: weibull(shape=2, scale=1000)
      speed: if(i == 2 and up[1], 0.5, 1)
      then: up[i] = false
  quantities: {lost: {final: "not up[1] and not up[2]", at: 1}}`
		neverRenews = `
model:
  state: {"up[2]": true}
  events:
    fail: {for: i in 1..2, when: "up[i]", after: gamma(shape=2, mean=1e6), then: "up[i] = false"}
    repair: {for: i in 1..2, when: "not up[i]", after: 1, then: "up[i] = true"}
  quantities:
    down: {average: "min(not up[1], not up[2]) > 0"}
    down_apart: {average: "up[1] + up[2] == 0"}
    mttf: {total: 1, until: "not up[1] and not up[2]"}`
		queue = `
model:
  state: {present: 0}
  events:
    arrive: {when: present < 14, rate: 0.5, then: present += 1}
    depart: {when: present > 0, rate: 1, then: present -= 1}
  quantities: {full: {average: present == 14}, busy: {average: present > 0}}`
		// The tail of a Poisson law with a mean of 3.
		counted = `
model:
  state: {count: 0}
  events: {fail: {rate: 1, then: count += 1}}
  quantities: {many: {final: count >= 25, at: 3}}`
		shocks = `
model:
  state: {dead: false}
  events: {shock: {after: gamma(shape=2, mean=9), then: dead = chance(0.2)}}
  quantities: {life: {total: 1, until: dead}}`
		ageing = `
model:
  events:
    fail: {rate: weibull(shape=2, scale=10).hazard(now)}
    retire: {rate: 0.1}
  quantities:
    in_a_life: {per: {fail: 1}, until: retire}
    gain_by_30: {per: {fail: -1}, at: 30}`
	)
	const forced = "splitting"
	for _, c := range []struct {
		name, text, quantity, technique string
		truth, precision                float64
	}{
		{"a rare coin", covered, "down", forced, 0.75e-9, 0.05},
		{"its complement", covered, "up", forced, 1 - 0.75e-9, 1e-10},
		{"the time to it", covered, "mttf", forced, 4e9 - 3, 0.05},
		{"the time to a likelier one", strings.Replace(covered, "1e-9", "5e-4", 1), "mttf", forced, 4/5e-4 - 3, 0.05},
		{"one unit that seldom fails", single, "availability", forced, 1 - 3e-9, 1e-10},
		{"a proof test", tested, "pfd", forced, 1e-12 / 3, 0.05},
		{"the first test period", tested, "first_pfd", forced, 1e-12 / 3, 0.05},
		{"a warm spare", warm, "lost", forced, 1e-12 * 11 / 24, 0.05},
		{"no renewal point", neverRenews, "down", "batch means, " + forced, 1e-12, 0.5},
		{"members that do not affect each other", neverRenews, "down_apart", "independent parts, " + forced, 1e-12, 0.2},
		{"a time to failure with no renewal point", neverRenews, "mttf", "batch means, " + forced, 5e11, 0.5},
		{"a long climb", queue, "full", forced, 1 / (math.Exp2(15) - 1), 0.2},
		{"a long run of failures", counted, "many", forced, 3.0724118737e-15, 0.2},
		{"a chain", queue, "busy", "mean holding times", 1 - 0.5/(1-math.Exp2(-15)), 0.01},
		{"a last coin", shocks, "life", "survival weighting", 45, 0.01},
		{"a count", ageing, "in_a_life", "integrated hazard", 2, 0.02},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			e := must(must(describe.Parse("test.yaml", c.text)).Experiment(t.Context(), c.quantity, sim.Auto))
			options := compare.Options{Seed: 1, Workers: 1, Confidence: confidence}
			found := must(compare.Measure(t.Context(), e, options, c.precision))
			holds := found.Low <= c.truth && c.truth <= found.High && found.Reaches(c.precision)
			if !holds || !strings.HasPrefix(found.Technique, c.technique) {
				t.Errorf("got %+v, want %g by %s", found, c.truth, c.technique)
			}
		})
	}
	t.Run("a smoothing that would be the formula", func(t *testing.T) {
		e := must(must(describe.Parse("test.yaml", ageing)).Experiment(t.Context(), "gain_by_30", sim.Auto))
		found := must(compare.Measure(t.Context(), e, compare.Options{Seed: 1, Workers: 1, Confidence: confidence}, 0.01))
		if strings.Contains(found.Technique, "hazard") || !(found.Low <= -9 && -9 <= found.High) {
			t.Errorf("got %+v, want -9 by counting", found)
		}
	})
}
