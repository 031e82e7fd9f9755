package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/sim"
)

// Origin is this program's.
func Origin() results.Origin { return results.Origin{Engine: Engine, Arithmetic: Arithmetic()} }

// Inherit returns what this program may use of a job's saved progress. If that
// is not all of it, the reason completes "it is redone, because".
//
// A judged point is a valid statistic whatever computed it. A sample under way
// is not continued by another origin, whose blocks may be cut, drawn or weighted otherwise.
func (j *Job) Inherit(saved Progress, maker results.Origin) (usable Progress, reason string) {
	usable = Progress{Points: slices.Clone(saved.Points), Stages: saved.Stages, Sample: saved.Sample}
	for i := range usable.Points {
		point := &usable.Points[i]
		if objection := j.claims[i].objection(point, point.Origin(maker).Engine); objection != "" {
			return Progress{}, objection
		}
		point.Move(maker, Origin())
		point.Against = cmp.Or(point.Against, j.against)
	}
	if maker != Origin() && (saved.Sample.Replications() > 0 || len(saved.Stages) > 0) {
		usable.Stages, usable.Sample = nil, sim.Sample{}
		reason = fmt.Sprintf("a half-done simulation from %s cannot be continued by %s", maker, Origin())
	}
	return usable, reason
}

// objection says why a point that some engine judged cannot stand for the claim, if so.
func (c claim) objection(p *results.Point, engine int) string {
	switch {
	case engine == Engine:
		return ""
	case engine > Engine:
		return fmt.Sprintf("engine %d is later than this program's, %d", engine, Engine)
	case !c.isStatedIn(p):
		return fmt.Sprintf("engine %d read or evaluated a claim differently", engine)
	}
	if estimator := results.Withdrawn(engine, c.at().Parameters.Model.Key(), p.Method, c.parameters()); estimator != "" {
		return fmt.Sprintf("engine %d used an estimator that is withdrawn: %s", engine, estimator)
	}
	return ""
}

// isStatedIn reports whether the point holds the number that the scenario states. A formula states none.
func (c claim) isStatedIn(p *results.Point) bool {
	const rounding = 1e-9 // far above what two arithmetics differ by, and far below any tolerance in use
	if c.check.Claim.Kind == results.FormulaClaim {
		return true
	}
	stored, stated := p.Claim, results.Number(c.stated.Value)
	if p.Optimum != nil {
		stored = p.Optimum.ClaimedArgument
	}
	if !stored.Defined() || !stated.Defined() {
		return stored.Defined() == stated.Defined()
	}
	return math.Abs(float64(stored-stated)) <= c.stated.Bound+rounding*math.Abs(float64(stated))
}
