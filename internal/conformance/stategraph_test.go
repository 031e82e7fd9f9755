package conformance_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/gsmp/stategraph"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// drawDiscreteText draws a system that suits a state graph, with the quantity q. Its fixed delays often tie.
func drawDiscreteText(t *rapid.T, quantities ...string) string {
	pick := func(label string, from ...string) string { return rapid.SampledFrom(from).Draw(t, label) }
	var events []string
	for i := range rapid.IntRange(2, 4).Draw(t, "events") {
		timing := pick("timing", "after: 0.1", "after: 0.3", "after: 1", "after: 0.2 * (1 + x)",
			"after: 'weibull(shape=2, scale=1 + x)'", "after: 'uniform(low=0.1, high=1)'",
			fmt.Sprintf("rate: (1 + x) * log(%d)", 2*i+3), fmt.Sprintf("rate: 'weibull(shape=2, scale=1.%d).hazard(age)'", i))
		acts := []string{"x = min(x + 1, 3)", "x = max(x - 1, 0)", "x = 0", "up = not up", "age = 0", "restart e0",
			"up = chance(0.7)", "x = if(chance(0.3), 3, x)"}
		events = append(events, fmt.Sprintf("e%d: {when: %q, %s, then: [%q, %q]}",
			i, pick("when", "true", "x < 2", "x > 0", "up", "not up"), timing, pick("act", acts...), pick("act", acts...)))
	}
	if rapid.Bool().Draw(t, "has an immediate event") {
		events = append(events, "reset: {when: x == 3 and not up, then: [x = chance(0.5), up = true]}")
	}
	return fmt.Sprintf(`
model:
  state: {x: 0, up: true, age: 0}
  flow: {age: %s}
  events: {%s}
  quantities: {q: {%s}, share: {average: 1 + up, at: 3}}`,
		pick("flow", "1", "up"), strings.Join(events, ", "), pick("quantity", quantities...))
}

// fixedStream gives each law the same draw every time, so it does not matter which draws an engine spares itself.
// The coins are one fair sequence. With a jitter, the draws of the rates vary by about that share.
func fixedStream(jitter float64, seed uint64) *testStream {
	s, random := fairStream(), rand.New(rand.NewPCG(seed, 1))
	s.hazard = func(law model.Law) float64 {
		if law == (model.Exponential{Rate: 1}) {
			return 2 / math.Pi * (1 + jitter*random.Float64())
		}
		return 2 / math.E
	}
	return s
}

// outcomes plays several replications, so that a graph both records its edges and replays them.
func outcomes(play replication) (all []float64) {
	const replications = 8
	for range replications {
		reward, divisor := play()
		all = append(all, reward, divisor)
	}
	return all
}

func alike(a, b []float64, within float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) <= within*(1+math.Abs(y)) })
}

// demandSameOutcomes skips a system in which fixed draws have a rate come due together with something else.
// Fair draws never do that, so no rule gives the order. It shows in that a slight jitter moves the outcomes.
func demandSameOutcomes(t *rapid.T, graph, general func(*testStream) replication) {
	const rounding, jitter, jitters = 1e-8, 1e-7, 64
	got, want := outcomes(graph(fixedStream(0, 0))), outcomes(general(fixedStream(0, 0)))
	if alike(got, want, rounding) {
		return
	}
	for seed := range uint64(jitters) {
		if !alike(outcomes(general(fixedStream(jitter, seed))), want, 1000*jitter) {
			t.Skip("a rate ties")
		}
	}
	t.Fatalf("the state graph gives %v, and the general engine %v", got, want)
}

func drawDiscrete(t *rapid.T, quantities ...string) *system.Instance {
	text := drawDiscreteText(t, quantities...)
	t.Log(text)
	in := instanceOf(caseOf(text, "q"))
	if !stategraph.Suits(in) {
		t.Skip("it does not suit a state graph")
	}
	return in
}

func TestTheStateGraphPlaysTheHistoriesOfTheGeneralEngine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawDiscrete(t, "total: x + up, per: {e0: 1 + x, e1: 10}, at: 3", "final: x + 4 * up, per: {e1: 1}, at: 0.9",
			"average: x, at: 3, until: not up", "per: {e0: 1}, at: 3, over: share", "total: up, at: 3, until: e1")
		demandSameOutcomes(t,
			func(s *testStream) replication { return graphEngine.start(in, s) },
			func(s *testStream) replication { return generalEngine.start(in, s) })
	})
}

func TestTheStateGraphPlaysTheCyclesOfTheGeneralEngine(t *testing.T) {
	const mostEvents = 200 // of a cycle
	rapid.Check(t, func(t *rapid.T) {
		in := drawDiscrete(t, "average: x + up, per: {e0: 1 + x}", "average: up, over: e1")
		first := gsmp.New(in, fairStream(), &tables)
		first.Start()
		state := first.AppendState(gsmp.State{})
		general := func(s *testStream) replication {
			h := gsmp.New(in, s, &tables)
			h.RenewIn(state)
			return func() (float64, float64) {
				if h.Begin(state); h.Run(math.Inf(1), mostEvents) != gsmp.Renewed {
					t.Skip("it does not come back to its first state")
				}
				return h.Earned()
			}
		}
		for seed := range uint64(16) { // a tie of a rate may decide whether it comes back
			outcomes(general(fixedStream(1e-7*float64(seed), seed)))
		}
		demandSameOutcomes(t, func(s *testStream) replication {
			return stategraph.New(in, s, &tables, state, nil).Play
		}, general)
	})
}
