package conformance_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/describe"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/sim"
)

// A smallSystem is a list of events over a fixed state. The parameter "unit" scales every time.
type smallSystem struct {
	events []string
	reward string
}

// Only times tie; values compare as floats. So no act may put age on a level by arithmetic, as halving it would.
var (
	conditions  = []string{"true", "x < 2", "x > 0", "up", "not up", "age > unit", "age <= 1.5 * unit or x == 1"}
	speeds      = []string{"1", "1", "up", "(1 + x) / 2"}
	fixedDelays = []string{"unit", "unit / 2", "0.3 * unit", "unit * (1 + x)"}
	drawnDelays = []string{
		"unit * gamma(shape=2, mean=1)", "weibull(shape=1.5, scale=unit * (1 + x))", "exponential(mean=unit)",
	}
	rates     = []string{"(1 + x) / unit", "weibull(shape=2, scale=2 * unit).hazard(age)", "age / unit^2"}
	fixedActs = []string{"x = min(x + 1, 3)", "x = max(x - 1, 0)", "up = not up", "age = 0", "age *= 1 / pi", "restart e0"}
	drawnActs = []string{"up = chance(0.7)", "age += unit * uniform(low=0, high=1)"}
	rewards   = []string{"x", "up", "age / unit", "age > unit", "(age / unit)^2 + x"}
)

// drawSystem draws only sound systems: every event takes time, and every history has an at.
// One in three has no speed and never reads its age, and so suits a state graph.
func drawSystem(t *rapid.T, withChance bool) (s smallSystem) {
	discrete := rapid.IntRange(0, 2).Draw(t, "kind") == 2
	pick := func(label string, from ...[]string) string {
		if !withChance {
			from = from[:1]
		}
		unsuited := func(text string) bool { return discrete && strings.Contains(text, "age") }
		return rapid.SampledFrom(slices.DeleteFunc(slices.Concat(from...), unsuited)).Draw(t, label)
	}
	for i := range rapid.IntRange(2, 4).Draw(t, "events") {
		timing := fmt.Sprintf("after: %q", pick("after", fixedDelays, drawnDelays))
		if !discrete {
			timing += fmt.Sprintf(", speed: %q", pick("speed", speeds))
		}
		if withChance && rapid.Bool().Draw(t, "has a rate") {
			timing = fmt.Sprintf("rate: %q", pick("rate", rates))
		}
		s.events = append(s.events, fmt.Sprintf("e%d: {when: %q, %s, then: [%q, %q]}",
			i, pick("when", conditions), timing, pick("first", fixedActs, drawnActs), pick("second", fixedActs, drawnActs)))
	}
	s.reward = pick("reward", rewards)
	return s
}

func (s smallSystem) with(event string, place int) smallSystem {
	s.events = slices.Insert(slices.Clone(s.events), place, event)
	return s
}

// in gives the total over 5 units. The event "idle" is in the quantity, or it would be cut away unplayed.
func (s smallSystem) in(unit float64) catalog.Case {
	per := "e0: unit"
	if slices.ContainsFunc(s.events, func(event string) bool { return strings.HasPrefix(event, "idle") }) {
		per += ", idle: 0"
	}
	text := fmt.Sprintf(`
parameters: {unit: %v}
model:
  state: {x: 0, up: true, age: 0}
  flow: {age: up}
  events: {%s}
  quantities: {q: {total: %q, per: {%s}, at: 5 * unit}}`, unit, strings.Join(s.events, ", "), s.reward, per)
	return caseOf(text, "q")
}

func (s smallSystem) estimate(t interface{ Context() context.Context }, unit float64) compare.Estimate {
	options := compare.Options{Workers: 1, Confidence: confidence, MaxReplications: 1000}
	return must(compare.Measure(t.Context(), must(s.in(unit).Experiment(t.Context(), sim.Plain)), options, 0))
}

// demandOfEachEngine takes a system whose histories all have the same outcome. Splitting keeps that only in the
// mean, unless there is no chance at all.
func (s smallSystem) demandOfEachEngine(t *rapid.T, unit, want float64) {
	const histories = 10
	in := instanceOf(s.in(unit))
	for _, e := range engines {
		if e.name == heldEngine.name && !in.Features.Certain {
			continue
		}
		if got, _, ok := e.measure(in, histories); ok {
			t.Log(e.name)
			demandSame(t, got/unit, want)
		}
	}
}

func demandSame(t *rapid.T, got, want float64) {
	const integrals = 1e-7 // rates and curves are integrated to 1e-9, a few dozen times a history
	if !(math.Abs(got-want) <= integrals*math.Abs(want)) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

// The two share their random numbers, so the answers agree to rounding.
func TestScalingEveryTimeScalesTheAnswer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, unit := drawSystem(t, true), rapid.SampledFrom([]float64{0x1p-30, 0x1p-3, 0x1p5, 0x1p40}).Draw(t, "unit")
		demandSame(t, s.estimate(t, unit).Value/unit, s.estimate(t, 1).Value)
	})
}

// Units that are no power of two round each time in another way, and every tie must survive that.
func TestTiesHoldInAnyUnit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, unit := drawSystem(t, false), rapid.SampledFrom([]float64{0.1, 1.0 / 3, 7, 8760, 1e-7}).Draw(t, "unit")
		s.demandOfEachEngine(t, unit, s.estimate(t, 1).Value)
	})
}

var idleEvents = []string{
	"idle: {after: 0.1 * unit}",
	"idle: {after: 0.25 * unit, then: [up = not up, up = not up]}",
	"idle: {rate: 3 / unit, then: [x += 1, x -= 1, age *= 1]}",
}

func TestAnIdleEventChangesNoHistory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSystem(t, false)
		busier := s.with(rapid.SampledFrom(idleEvents).Draw(t, "idle"), rapid.IntRange(0, len(s.events)).Draw(t, "place"))
		busier.demandOfEachEngine(t, 1, s.estimate(t, 1).Value)
	})
}

// An idle event makes rates draw afresh, so here only the means agree.
func TestAnIdleEventChangesNoMean(t *testing.T) {
	skipIfShort(t, "it measures each system twice")
	rapid.Check(t, func(t *rapid.T) {
		s := drawSystem(t, true)
		a, b := s.estimate(t, 1), s.with(rapid.SampledFrom(idleEvents).Draw(t, "idle"), 0).estimate(t, 1)
		const rounding = 1e-9
		if !(a.Low <= b.High+rounding && b.Low <= a.High+rounding) {
			t.Fatalf("%g to %g without it, and %g to %g with it", a.Low, a.High, b.Low, b.High)
		}
	})
}

func TestEveryEngineHasTheSameMean(t *testing.T) {
	skipIfShort(t, "it learns a guide for each system")
	const systems, histories, rounding = 30, 500, 1e-7
	withChance := rapid.Custom(func(t *rapid.T) smallSystem { return drawSystem(t, true) })
	for seed := range systems {
		s := withChance.Example(seed)
		want, in := s.estimate(t, 1), instanceOf(s.in(1))
		for _, e := range []engine{graphEngine, heldEngine} {
			got, halfWidth, ok := e.measure(in, histories)
			if halfWidth += rounding; ok && !(want.Low <= got+halfWidth && got-halfWidth <= want.High) {
				t.Errorf("%s gives %g ± %g, and the simulator %g to %g, for %v", e.name, got, halfWidth, want.Low, want.High, s)
			}
		}
	}
}

// The way is chosen by a variable, so that both are played by the same loop, on the same random numbers.
func TestARateThatIsIntegratedMeetsItsInverse(t *testing.T) {
	const text = `
parameters: {shape: 2, scale: 1, start: 0, inverted: true}
model:
  state: {age: start, by_inverse: inverted}
  flow: {age: 1}
  events:
    fail:
      rate: if(by_inverse, weibull(shape=shape, scale=scale).hazard(age), shape / scale * (age / scale)^(shape - 1))
  quantities: {q: {total: 1, until: fail}}`
	for _, pairs := range []string{
		"shape=2", "shape=0.8", "shape=7.5", "scale=1e-9", "scale=1e9", "start=1e-12", "shape=4 start=1e-3",
	} {
		var means []float64
		for _, way := range []string{"inverted=true", "inverted=false"} {
			system := must(must(describe.Parse("rate.yaml", text)).With(append(strings.Fields(pairs), way)...))
			experiment := must(system.Experiment(t.Context(), "q", sim.Plain))
			found := must(compare.Measure(t.Context(), experiment, compare.Options{MaxReplications: 100}, 0))
			means = append(means, found.Value)
		}
		if !near(means[1], means[0], 1e-9) {
			t.Errorf("%s: inverted %.12g, integrated %.12g", pairs, means[0], means[1])
		}
	}
}
