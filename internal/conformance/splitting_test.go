package conformance_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/sim"
)

// drawRareChain draws a Markov chain that climbs slowly from 0 to its top, and falls back quickly. Short cuts, by a
// rate and by a coin, are about as likely as the steps that they leave out. A load speeds up the climb for a while.
func drawRareChain(random *rand.Rand) string {
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	top, slow := 2+random.IntN(3), between(1e-4, 3e-3)
	events := []string{fmt.Sprintf("shift: {rate: 'if(loaded, %.3g, %.3g)', then: loaded = not loaded}",
		between(0.1, 1), between(0.001, 0.1))}
	for s := range top {
		leap := math.Pow(slow, float64(top-s-1)) * between(0.1, 3) / 4
		events = append(events,
			fmt.Sprintf("up%d: {when: s == %[1]d, rate: %.3g * (1 + %d * loaded), then: 's = if(chance(%.3g), %d, s + 1)'}",
				s, slow*between(0.3, 3), random.IntN(5), leap*float64(random.IntN(2)), top),
			fmt.Sprintf("down%d: {when: s == %[1]d, rate: %.3g, then: s = %d}", s+1, between(0.2, 5), random.IntN(s+1)))
		if random.IntN(3) == 0 {
			events = append(events, fmt.Sprintf("leap%d: {when: s == %[1]d, rate: %.3g, then: s = %d}", s, slow*leap, top))
		}
	}
	return fmt.Sprintf(`
model:
  state: {s: 0, loaded: false}
  events: {%s}
  quantities:
    mission: {final: s == %d, until: s == %[2]d, at: %.3g}
    long_run: {average: s == %[2]d}
    mttf: {total: 1, until: s == %[2]d}`, strings.Join(events, ", "), top, between(1, 100))
}

// The truth comes from the Markov solver, which shares no rule of time and no estimator with the simulator.
func TestSplittingCoversTheExactValuesOfRandomChains(t *testing.T) {
	t.Parallel()
	const precision, budget, leastShare = 0.1, 200_000, 0.9
	chains := 10
	if testing.Short() {
		chains = 2
	}
	random, all, useful := rand.New(rand.NewPCG(1, 0)), 0.0, 0.0
	options := compare.Options{Seed: 1, Workers: 1, Confidence: confidence, MaxReplications: budget}
	for range chains {
		text := drawRareChain(random)
		for _, quantity := range []string{"mission", "long_run", "mttf"} {
			c := caseOf(text, quantity)
			truth := must(c.Evaluate(t.Context(), new(catalog.Workspace), analytic.Exact))
			found := must(compare.Measure(t.Context(), must(c.Experiment(t.Context(), sim.Auto)), options, precision))
			if !(found.Low <= truth.Value+truth.ErrorBound && truth.Value-truth.ErrorBound <= found.High) {
				t.Errorf("%s is %g, and its interval %g to %g, in%s", quantity, truth.Value, found.Low, found.High, text)
			}
			if all++; strings.Contains(found.Technique, "splitting") && found.Reaches(precision) {
				useful++
			}
		}
	}
	if useful < leastShare*all {
		t.Errorf("splitting reached its precision for only %v of %v quantities", useful, all)
	}
}
