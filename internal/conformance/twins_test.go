package conformance_test

import (
	"testing"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/sim"
)

// choices are the parameters of a built-in model that its twin has in its events.
var choices = map[string][]string{"virtual-age": {"cm_effect=ara1", "pm=independent", "pm_effect=ara1"}}

// A mistake in packages lang or system would reach the simulator and the Markov
// solver alike. The built-in formulas use neither.
func TestEachModelHasADescribedTwin(t *testing.T) {
	skipIfShort(t, "it measures each quantity of each model twice")
	for _, m := range catalog.Models {
		t.Run(m.Name, func(t *testing.T) {
			t.Parallel()
			twin := must(scenario.LoadParameters("testdata/twins/"+m.Name+".yaml", nil))
			builtIn := must(m.Defaults().WithPairs(choices[m.Name]...))
			for _, name := range twin.Names() {
				builtIn = must(builtIn.With(name, twin.Text(name)))
			}
			for _, q := range twin.Model.Quantities {
				original, described := must(builtIn.Case(must(m.Quantity(string(q.Name))))), must(twin.Case(q))
				exact := must(original.Evaluate(t.Context(), new(catalog.Workspace), analytic.Exact))
				for _, method := range []sim.Method{sim.Plain, sim.Auto} {
					holdsTruth(t, string(q.Name), must(described.Experiment(t.Context(), method)), exact.Value, 0.02)
				}
			}
		})
	}
}
