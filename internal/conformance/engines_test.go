package conformance_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
	"github.com/mcvalidate/mcvalidate/internal/gsmp/stategraph"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file drives each engine directly, since the planner gives most systems to only one of them.

// A testStream has one sequence of uniform numbers, and draws each law at the cumulative hazards that it is given.
type testStream struct {
	uniform func() float64
	hazard  func(model.Law) float64
	counts  gsmp.Counts
}

func fairStream() *testStream {
	random := rand.New(rand.NewPCG(1, 0))
	return &testStream{uniform: random.Float64, hazard: func(model.Law) float64 { return random.ExpFloat64() }}
}

func (s *testStream) Open(law model.Law) func() float64 {
	if law == nil {
		return s.uniform
	}
	return func() float64 { return law.InverseCumulativeHazard(s.hazard(law)) }
}

func (s *testStream) Tape(law model.Law) *numeric.Tape {
	tape, draw := &numeric.Tape{Values: []float64{0}, Stride: 1}, s.Open(law)
	tape.Refill = func() { tape.Values[0], tape.Left = draw(), 0 }
	return tape
}

func (s *testStream) Counts() *gsmp.Counts { return &s.counts }
func (*testStream) Review()                {}
func (*testStream) Abort(err error)        { panic(err) }

// tables are shared, because they take longer to make than a small system takes to play.
var tables gsmp.Tables

type replication = func() (reward, divisor float64)

// An engine plays histories that have an end. Its start gives nil for a system that it cannot play.
type engine struct {
	name  string
	start func(*system.Instance, *testStream) replication
}

var (
	generalEngine = engine{"the general engine", func(in *system.Instance, s *testStream) replication {
		return gsmp.New(in, s, &tables).Play
	}}
	graphEngine = engine{"the state graph", func(in *system.Instance, s *testStream) replication {
		if !stategraph.Suits(in) {
			return nil
		}
		return stategraph.New(in, s, &tables, nil, nil).Play
	}}
	heldEngine = engine{"the held history", startHeld}
	engines    = []engine{generalEngine, graphEngine, heldEngine}
)

// startHeld follows a guide that has hardly been learnt, which must move no mean.
func startHeld(in *system.Instance, s *testStream) replication {
	const longest = 10 // horizon over which to integrate a rate at every move, which is slow
	isIntegrated := func(c system.Clock) bool { return c.Timing.Kind == system.GeneralRate }
	if !in.Features.Additive || in.At > longest && slices.ContainsFunc(in.Clocks, isIntegrated) {
		return nil
	}
	const mostSteps = 1_000_000
	coarse := splitting.Resolution{State: 1, Time: 3}
	learner := splitting.NewLearner(system.Analyze(in), splitting.Leg{}, coarse, s, &tables)
	if !learner.Round(1, mostSteps) {
		return nil
	}
	play := func() splitting.Row { return learner.Mean } // with no chance, that is the one history
	if !in.Features.Certain {
		play = splitting.NewSampler(learner.Guide(), s, &tables).Play
	}
	return func() (float64, float64) {
		row := play()
		return gsmp.ScoringOf(in, false).Outcome(row[splitting.Reward], row[splitting.Length], in.At)
	}
}

// measure returns the ratio of the means, with the half-width of its interval by the delta method.
// It reports false if the engine cannot play the system.
func (e engine) measure(in *system.Instance, histories int) (value, halfWidth float64, ok bool) {
	play := e.start(in, fairStream())
	if play == nil {
		return 0, 0, false
	}
	if in.Features.Certain {
		histories = 2 // the second shows that the first has left nothing behind
	}
	rewards, divisors := make([]float64, histories), make([]float64, histories)
	for i := range histories {
		rewards[i], divisors[i] = play()
	}
	divisor := stat.Mean(divisors, nil)
	value = stat.Mean(rewards, nil) / divisor
	if in.Features.Certain {
		return value, 0, true
	}
	for i := range rewards {
		rewards[i] -= value * divisors[i]
	}
	z := distuv.UnitNormal.Quantile((1 + confidence) / 2)
	return value, z * stat.StdDev(rewards, nil) / math.Sqrt(float64(histories)) / math.Abs(divisor), true
}

func caseOf(text, quantity string) catalog.Case {
	at := must(scenario.ParseParameters("test.yaml", text))
	return must(at.Case(must(at.Model.Quantity(quantity))))
}

func instanceOf(c catalog.Case) *system.Instance {
	in, _ := catalog.Instance(c)
	return in
}

// A knownValue is a claim of the rules or the pins, about histories that have an end.
type knownValue struct {
	name     string
	instance *system.Instance
	value    float64
}

func knownValues(t *testing.T) (all []knownValue) {
	for _, s := range append(loadFolder("rules"), loadFolder("pins")...) {
		for _, check := range s.Checks {
			for _, p := range check.Points {
				in := instanceOf(must(p.Parameters.Case(check.Quantity)))
				if check.Expression != nil {
					program := lang.NewProgram(p.Parameters.Scope(), lang.NewBudget(t.Context()))
					p.Value = must(program.Evaluate(check.Expression, lang.ClaimContext)).Value
				}
				const rare = 1e-4 // which takes an estimator, and not only an engine
				if !in.LongRun() && (in.Features.Certain || !in.Probability || p.Value > rare) {
					all = append(all, knownValue{filepath.Base(s.Input.Name) + ": " + check.Name, in, p.Value})
				}
			}
		}
	}
	return all
}

func TestEveryEngineKeepsTheRules(t *testing.T) {
	t.Parallel()
	const histories, rounding = 1000, 1e-8
	known := knownValues(t)
	// Without a least number, an engine could pass by refusing the systems.
	for e, fewest := range map[*engine]int{&generalEngine: 117, &graphEngine: 57, &heldEngine: 108} {
		t.Run(e.name, func(t *testing.T) {
			played := 0
			for _, k := range known {
				got, halfWidth, ok := e.measure(k.instance, histories)
				if !ok {
					continue
				}
				if played++; !(math.Abs(got-k.value) <= halfWidth+rounding*math.Abs(k.value)) {
					t.Errorf("%s: got %.12g ± %.2g, want %.12g", k.name, got, halfWidth, k.value)
				}
			}
			if played < fewest {
				t.Errorf("it played %d of %d claims, and must play %d", played, len(known), fewest)
			}
		})
	}
}
