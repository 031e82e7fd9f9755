// Package analytic evaluates the formulas of the models, exact and approximate,
// and finds their optima. It never simulates.
package analytic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Formula names one way to compute a quantity.
type Formula string

// The formulas. Exact serves every model.
const (
	Exact Formula = "exact"
	// GammaApprox takes each failure time for the Gamma law with its mean and
	// variance (Samet et al. 2009, eq. 9).
	GammaApprox Formula = "gamma_approx"
	// NormalApprox takes each failure time for a normal law (Samet, Chelbi and Ben Hmida, eq. 3).
	NormalApprox Formula = "normal"
	// InstantRepair is the availability of Samet et al. with the exact Q(t), whatever the clock.
	InstantRepair Formula = "instant_repair"
	// SemiEmpirical is Braglia's (1996) eqs 18–20 for the last repair.
	SemiEmpirical Formula = "semi_empirical"
	// WholeRepairs charges kτ for k failures (Braglia 1996, section 3.3).
	WholeRepairs Formula = "whole_repairs"
	// SkipLastRepair charges (k − 1)τ for k failures (Braglia 1996, section 3.3).
	SkipLastRepair Formula = "skip_last_repair"
)

// ErrNoFormula is wrapped by the error for a system that a formula does not cover,
// or only with more work than its limit.
var ErrNoFormula = errors.New("no formula")

// A Result is a formula's value.
type Result struct {
	Value float64
	// ErrorBound bounds the error of computing the formula. How far an
	// approximation lies from the truth is no part of it.
	ErrorBound float64
	// Estimated says that ErrorBound comes from comparing two step sizes, and is no proof.
	Estimated bool
	Warnings  []string

	// capChance is the chance that max_failures cuts a cycle's count short.
	capChance float64
}

// Evaluate computes a quantity of a system with a formula.
func Evaluate(system model.System, q model.Quantity, f Formula) (Result, error) {
	return new(Solver).Evaluate(system, q, f)
}

// A Solver evaluates formulas, and shares transforms between systems that
// follow each other with the same lifetime and ratio. That changes no result.
// The zero Solver is ready, and belongs to one goroutine.
type Solver struct {
	inverted struct { // the latest
		lifetime model.Law
		ratio    float64
		epochs   epochs
	}
	work      float64
	evictions int
}

// Evaluate is the package's [Evaluate].
func (s *Solver) Evaluate(system model.System, q model.Quantity, f Formula) (r Result, err error) {
	compute, err := s.prepare(system, q, f)
	if err != nil {
		return Result{}, err
	}
	defer catchRefusal(&err)
	s.work, s.evictions = 0, 0
	r = compute()
	if math.IsNaN(r.Value+r.ErrorBound) || math.IsInf(r.Value+r.ErrorBound, 0) {
		return Result{}, fmt.Errorf("%s by %s leaves the range of floating-point numbers here", q, f)
	}
	r.Warnings = append(system.Warnings(), r.Warnings...)
	return r, nil
}

// Check returns what [Evaluate] would refuse before computing anything.
func Check(system model.System, q model.Quantity, f Formula) error {
	_, err := new(Solver).prepare(system, q, f)
	return err
}

// A computation is a formula that has been found to apply.
type computation func() Result

func (s *Solver) prepare(system model.System, q model.Quantity, f Formula) (computation, error) {
	if err := system.Validate(q); err != nil {
		return nil, err
	}
	switch m := system.(type) {
	case model.QuasiRenewal:
		return s.quasiRenewal(m, q, f)
	case model.PeriodicPM:
		return s.periodicPM(m, q, f)
	case model.ImperfectPM:
		return s.imperfectPM(m, q, f)
	case model.MinimalRepair:
		return s.minimalRepair(m, q, f)
	case model.KOutOfM:
		return s.kOutOfM(m, q, f)
	case model.AgeReplacement:
		return func() Result { return ageReplacement(m, q) }, offered(q, f, Exact)
	case model.VirtualAge:
		return s.virtualAge(m, q, f)
	}
	return nil, fmt.Errorf("there is %w for %T", ErrNoFormula, system)
}

func offered(q model.Quantity, f Formula, formulas ...Formula) error {
	if slices.Contains(formulas, f) {
		return nil
	}
	return fmt.Errorf("%s has %w %q; it has %v", q, ErrNoFormula, f, formulas)
}

// uncovered is the error for a valid system that a formula does not reach.
func uncovered(f Formula, where string) error {
	return fmt.Errorf("there is %w %q %s; simulate estimates the quantity", ErrNoFormula, f, where)
}

// A refusal ends a computation from deep inside its sums.
type refusal struct{ error }

func catchRefusal(err *error) {
	switch cause := recover().(type) {
	case nil:
	case refusal:
		*err = cause.error
	default:
		panic(cause)
	}
}

// workLimit, in steps of about a nanosecond, keeps one evaluation to a few seconds.
const workLimit = 2e9

var tooMuchWork = refusal{fmt.Errorf("there is %w within the limit on terms in a sum here, "+
	"because too many failures or PMs fit into the horizon; simulate estimates the quantity", ErrNoFormula)}

func (s *Solver) spend(steps float64) {
	if s.work += steps; s.work > workLimit {
		panic(tooMuchWork)
	}
}

// noteEviction ends a sum that needs more contours than fit into memory, and so would build them
// again and again. The first eviction may be of what earlier evaluations left.
func (s *Solver) noteEviction() {
	const mostEvictions = 2
	s.evictions++
	if s.evictions > mostEvictions {
		panic(tooMuchWork)
	}
}

// A bounded is a number with a bound on its error.
type bounded struct{ v, err float64 }

// closedForm is the value of a few special functions. Its relative error grows
// with the exponent of a small one.
func closedForm(v float64) bounded {
	if v == 0 {
		return bounded{}
	}
	return bounded{v, math.Abs(v) * 64 * numeric.Epsilon * (2 + math.Abs(math.Log(math.Abs(v))))}
}

func (a bounded) plus(b bounded) bounded {
	return bounded{a.v + b.v, a.err + b.err + numeric.Epsilon*math.Abs(a.v+b.v)}
}

func (a bounded) minus(b bounded) bounded { return a.plus(bounded{-b.v, b.err}) }

func (a bounded) times(k float64) bounded {
	return bounded{a.v * k, (a.err + 2*numeric.Epsilon*math.Abs(a.v)) * math.Abs(k)}
}

func (a bounded) over(b bounded) bounded {
	v := a.v / b.v
	return bounded{v, (a.err+math.Abs(v)*b.err)/max(math.Abs(b.v)-b.err, 0) + numeric.Epsilon*math.Abs(v)}
}

// upTo puts a value that rounding has moved back between 0 and most.
func (a bounded) upTo(most float64) bounded { return bounded{min(max(a.v, 0), most), a.err} }

func (a bounded) complement() bounded {
	if a == (bounded{}) {
		return bounded{v: 1}
	}
	return bounded{v: 1}.minus(a)
}

func (a bounded) result() Result { return Result{Value: a.v, ErrorBound: a.err} }

// A cycle holds the means of one renewal cycle.
type cycle struct{ pms, failures, downtime, length bounded }

// rate is a steady-state quantity, by the renewal reward theorem.
func (c cycle) rate(q model.Quantity, costs model.Costs) bounded {
	switch q {
	case model.Failures:
		return c.failures
	case model.CostRate:
		maintenance := c.pms.times(costs.PM).plus(c.failures.times(costs.Repair))
		return maintenance.plus(c.downtime.times(costs.Downtime)).over(c.length)
	}
	unavailability := c.downtime.over(c.length)
	if c.downtime == c.length {
		unavailability.err = 0
	}
	if q == model.Availability && unavailability == (bounded{v: 1}) {
		return bounded{}
	}
	if q == model.Availability {
		return unavailability.complement()
	}
	return unavailability
}

func needsFailures(q model.Quantity, costs model.Costs) bool {
	return q == model.Failures || q == model.CostRate && costs.Repair > 0
}

func needsDowntime(q model.Quantity, costs model.Costs) bool {
	return q != model.Failures && (q != model.CostRate || costs.Downtime > 0)
}

func mean(duration model.Law) bounded {
	if laws.IsConstant(duration) {
		return bounded{v: duration.Mean()}
	}
	return bounded{duration.Mean(), 1e-13 * duration.Mean()}
}
