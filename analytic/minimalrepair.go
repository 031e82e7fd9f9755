package analytic

import (
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// braglia is the minimal-repair model in the paper's letters. Failures are a
// Poisson process in service time, so G_n(u) = P(Poisson(Γ(u)) ≥ n) (eq. 15).
type braglia struct {
	model.MinimalRepair
	solver *Solver
	// tau is how far one repair sets the period's clock on: 0 on the service clock.
	tau float64
}

func (s *Solver) minimalRepair(m model.MinimalRepair, q model.Quantity, f Formula) (computation, error) {
	formulas := []Formula{Exact, SemiEmpirical, WholeRepairs, SkipLastRepair}
	switch q {
	case model.Failures, model.CountProbability:
		formulas = formulas[:1]
	case model.LastRepair:
		formulas = formulas[:2]
	}
	_, linear := m.Lifetime.(model.LinearHazard)
	b := braglia{m, s, m.RepairTime.Mean()}
	switch err := offered(q, f, formulas...); {
	case err != nil:
		return nil, err
	case f == SemiEmpirical && !linear:
		return nil, &model.ParameterError{
			Name: "lifetime", Value: m.Lifetime.String(), Rule: "semi_empirical needs linear_hazard",
		}
	case m.Clock == model.Service && f != Exact:
		return nil, &model.ParameterError{Name: "clock", Value: "service", Rule: string(f) + " belongs to the calendar clock"}
	case m.Clock == model.Service:
		b.tau = 0
	case f == Exact && !laws.IsConstant(m.RepairTime):
		return nil, uncovered(f, "for a random repair_time on the calendar clock")
	}
	switch q {
	case model.CountProbability:
		return func() Result { return b.chance(m.N).result() }, nil
	case model.LastRepair:
		return func() Result { return b.lastRepair(f) }, nil
	}
	return func() Result { return b.ratio(q, f) }, nil
}

func (b braglia) hazard(u float64) float64 { return b.Lifetime.CumulativeHazard(u) }

func (b braglia) cdf(n int, u float64) bounded {
	g := b.solver.incompleteGamma(float64(n), b.hazard(u))
	if g.v > 0 && g.v < 1 { // a steep hazard magnifies the rounding of u
		g.err += b.poisson(n-1, u).v * b.Lifetime.Hazard(u) * 8 * numeric.Epsilon * b.Period
	}
	return g
}

func (b braglia) area(n int, end, width float64) bounded {
	return monotoneArea(b, n, end, width, laws.Corners(b.Lifetime)...)
}

func (b braglia) settled(float64) int { return endless }

// poisson is eq. 6, the chance of k failures in a service time.
func (b braglia) poisson(k int, u float64) bounded {
	h := b.hazard(u)
	p := closedForm(math.Exp(numeric.LogPoisson(float64(k), h)))
	if p.v > 0 && h > 0 {
		p.err += p.v * (math.Abs(float64(k)-h) + 1) * 8 * numeric.Epsilon * (4 + b.Period*b.Lifetime.Hazard(u)/h)
	}
	return p
}

// between returns G_k(to) − G_k(from), from the side on which it does not cancel.
func (b braglia) between(k int, from, to float64) bounded {
	b.solver.spend(1000 + 60*math.Sqrt(float64(k)))
	lowFrom, highFrom := numeric.GammaTails(float64(k), b.hazard(from))
	lowTo, highTo := numeric.GammaTails(float64(k), b.hazard(to))
	larger, smaller := lowTo, lowFrom
	if lowFrom > 0.5 {
		larger, smaller = highFrom, highTo
	}
	difference := closedForm(larger).minus(closedForm(smaller))
	difference.err *= 1 + math.Sqrt(float64(k))
	return difference
}

// chance returns p(k, T) (eqs 13 and 14): either k whole repairs fit, and no
// further failure, or the PM cuts the k-th short.
func (b braglia) chance(k int) bounded {
	latest, whole := b.lastFailure(k)
	if k == 0 || b.tau == 0 {
		return b.poisson(k, b.Period)
	}
	return b.poisson(k, whole).plus(b.between(k, whole, latest))
}

// lastFailure returns the service time by which failure k must come to begin
// within the period, and by which to be repaired within it.
func (b braglia) lastFailure(k int) (latest, whole float64) {
	return max(b.Period-float64(k-1)*b.tau, 0), max(b.Period-float64(k)*b.tau, 0)
}

// lastRepair returns τ*_n. The paper calls the exact one impracticable beyond
// n = 1, but given the law of failure n it is one integral.
func (b braglia) lastRepair(f Formula) Result {
	if b.tau == 0 {
		return mean(b.RepairTime).result()
	}
	if f == SemiEmpirical {
		value := b.semiEmpirical(b.N)
		return Result{Value: value, ErrorBound: closedForm(value).err, Warnings: b.semiEmpiricalWarnings(b.strays(b.N))}
	}
	chance := b.chance(b.N)
	if chance.v < 1e-290 {
		panic(refusal{fmt.Errorf("n is %d; its chance underflows, so last_repair is undefined", b.N)})
	}
	latest, whole := b.lastFailure(b.N)
	begun := func(u float64) float64 { return b.between(b.N, whole, u).v }
	cut, bound := numeric.IntegrateMonotone(begun, whole, latest, laws.Corners(b.Lifetime)...)
	bound += b.tau*b.between(b.N, whole, latest).err + 4*numeric.Epsilon*b.Period*chance.v
	return b.poisson(b.N, whole).times(b.tau).plus(bounded{cut, bound}).over(chance).upTo(b.tau).result()
}

// ratio is eq. 7 on the service clock, and eqs 10 and 11 on the calendar clock,
// where the T of eq. 10 is the whole cycle.
func (b braglia) ratio(q model.Quantity, f Formula) Result {
	var failures, inRepair bounded
	var warnings []string
	length := mean(b.PMTime).plus(bounded{v: b.Period})
	switch {
	case b.tau == 0:
		failures = closedForm(b.hazard(b.Period))
		inRepair = failures.times(b.RepairTime.Mean())
		length = length.plus(inRepair)
	case f == Exact:
		if needsFailures(q, b.Costs) {
			failures = count(b, b.Period, b.tau, endless)
		}
		if needsDowntime(q, b.Costs) {
			inRepair = downtime(b, b.Period, b.tau)
		}
	default:
		failures = count(b, b.Period, b.tau, endless)
		inRepair = failures.times(b.tau)
		if f != WholeRepairs {
			inRepair = inRepair.minus(b.cdf(1, b.Period).times(b.tau))
		}
		if f == SemiEmpirical {
			last, strays := b.meanLastRepair()
			inRepair, warnings = inRepair.plus(last), b.semiEmpiricalWarnings(strays)
		}
	}
	r := cycle{bounded{v: 1}, failures, mean(b.PMTime).plus(inRepair), length}.rate(q, b.Costs).result()
	r.Warnings = warnings
	return r
}
