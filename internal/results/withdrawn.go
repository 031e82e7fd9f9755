package results

import (
	"slices"
	"strings"
)

// A withdrawal names an estimator whose intervals were shown not to hold their confidence.
type withdrawal struct {
	lastEngine    int
	model, method string
	applies       func(Parameters) bool
	description   string
}

var withdrawals = []withdrawal{
	// It seldom drew overlapping long repairs, so both its estimate and its variance came out too low.
	{1, "k-out-of-m", "failure biasing", hasGeneralRepairs, "failure biasing with repairs that are not exponential"},
	// Its roulette could end every branch of a way to fail, whose absence then passed for evidence.
	{3, "described", "forced failures", always, "forced failures"},
	{3, "k-out-of-m", "forced failures", always, "forced failures"},
	// Its warm-up took no account of a slow rate.
	{3, "described", "batch means", always, "batch means of a described system"},
}

func always(Parameters) bool { return true }

func hasGeneralRepairs(parameters Parameters) bool {
	return slices.ContainsFunc(parameters, func(p Parameter) bool {
		return p.Name == "repair_time" && !strings.HasPrefix(p.Text, "exponential(")
	})
}

// Withdrawn describes the estimator behind a point if no verdict may rest on it, and is otherwise empty.
// The parameters are all those of the point, whether they vary or not.
func Withdrawn(engine int, model, method string, parameters Parameters) string {
	for _, w := range withdrawals {
		if engine <= w.lastEngine && strings.HasPrefix(model, w.model) && strings.Contains(method, w.method) &&
			w.applies(parameters) {
			return w.description
		}
	}
	return ""
}
