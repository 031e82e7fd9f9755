package analytic

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

func (s *Solver) quasiRenewal(m model.QuasiRenewal, q model.Quantity, f Formula) (computation, error) {
	formulas := []Formula{Exact, GammaApprox, NormalApprox}
	if q == model.ExplosionProbability {
		formulas = formulas[:2]
	}
	if err := cmp.Or(offered(q, f, formulas...), checkApproximation(m.Lifetime, f)); err != nil {
		return nil, err
	}
	return func() Result {
		e := s.epochs(m.Lifetime, m.Ratio, f)
		cdf := func(n int) bounded {
			if fine, ok := e.(fineEpochs); ok {
				return fine.fineCDF(n, m.Time)
			}
			return e.cdf(n, m.Time)
		}
		var r Result
		switch {
		case q == model.Failures:
			r = count(e, m.Time, 0, capOf(m.MaxFailures)).result()
			r.noteCap(capChance(e, m.Time, m.MaxFailures), float64(m.MaxFailures))
		case q == model.FailureTimeCDF:
			r = cdf(m.N).result()
		case q == model.ExplosionProbability && m.Ratio < 1:
			r = cdf(e.settled(m.Time)).result()
		case q == model.CountProbability && m.N == 0 && f != NormalApprox:
			r = closedForm(model.Survival(m.Lifetime, m.Time)).result()
		case q == model.CountProbability && m.N == 0:
			r = cdf(1).complement().result()
		case q == model.CountProbability && f == Exact:
			r = cdf(m.N).minus(cdf(m.N + 1)).upTo(1).result()
		case q == model.CountProbability: // an approximation's G_n may cross
			r = cdf(m.N).minus(cdf(m.N + 1)).result()
		}
		if _, normal := m.Lifetime.(model.Normal); f == NormalApprox && !normal {
			r.Warnings = append(r.Warnings, "eq. 3 is meant for a normal lifetime; here it takes the law's mean and variance")
		}
		return r
	}, nil
}

func checkApproximation(lifetime model.Law, f Formula) error {
	if _, ok := laws.AsGamma(lifetime); f == GammaApprox && !ok {
		return &model.ParameterError{Name: "lifetime", Value: lifetime.String(), Rule: "gamma_approx needs a Gamma lifetime"}
	}
	return nil
}

func capOf(maxFailures int) int { return cmp.Or(maxFailures, endless) }

// capChance is the chance of a failure beyond the cap, or 0 if it is lost in the error.
func capChance(e epochs, t float64, maxFailures int) float64 {
	if maxFailures == 0 {
		return 0
	}
	// Walking up keeps a cap that is far out of reach from costing a transform for each failure.
	for n := 1; ; n = min(2*n, maxFailures+1) {
		if g := e.cdf(n, t); g.v <= g.err {
			return 0
		} else if n > maxFailures {
			return g.v
		}
	}
}

// noteCap warns if max_failures shapes the result. extra is what twice the cap
// would add if it were always reached.
func (r *Result) noteCap(chance, extra float64) {
	r.capChance = chance
	if effect := chance * extra; effect > max(r.ErrorBound, 1e-12*math.Abs(r.Value)) {
		warning := fmt.Sprintf("the result depends on max_failures: twice the cap could move it by %.2g", effect)
		r.Warnings = append(r.Warnings, warning)
	}
}

// A process is a quasi-renewal process, by the first two moments of its lifetime.
type process struct {
	solver                *Solver
	ratio, mean, variance float64
}

// geometric returns 1 + a + … + a^(n−1).
func geometric(a float64, n int) float64 {
	if a == 1 || n == 1 {
		return float64(n)
	}
	return math.Expm1(float64(n)*math.Log(a)) / (a - 1)
}

// moments returns the mean and variance of the n-th failure time.
func (p process) moments(n int) (mean, variance float64) {
	return p.mean * geometric(p.ratio, n), p.variance * geometric(p.ratio*p.ratio, n)
}

func (p process) settled(t float64) int {
	if p.ratio >= 1 {
		return endless
	}
	resolution := 1e-15 * min(cmp.Or(t, p.mean), cmp.Or(math.Sqrt(p.variance), p.mean), p.mean)
	return int(min(math.Log(resolution*(1-p.ratio)/p.mean)/math.Log(p.ratio), 1e18)) + 2
}

func (s *Solver) epochs(lifetime model.Law, ratio float64, f Formula) epochs {
	gamma, isGamma := laws.AsGamma(lifetime)
	inverted := f != GammaApprox && f != NormalApprox && !laws.IsConstant(lifetime) && (!isGamma || ratio != 1)
	if inverted && s.inverted.lifetime == lifetime && s.inverted.ratio == ratio {
		return s.inverted.epochs
	}
	p := process{s, ratio, lifetime.Mean(), lifetime.Variance()}
	switch normal, isNormal := lifetime.(model.Normal); {
	case inverted:
		s.inverted.lifetime, s.inverted.ratio, s.inverted.epochs = lifetime, ratio, invertedEpochs(p, lifetime)
		return s.inverted.epochs
	case f == NormalApprox && isNormal: // the paper cuts nothing off
		return normalEpochs{process{s, ratio, normal.Mu, normal.Sigma * normal.Sigma}}
	case f == NormalApprox || laws.IsConstant(lifetime):
		return normalEpochs{p}
	}
	return gammaEpochs{p, gamma}
}

func invertedEpochs(p process, lifetime model.Law) epochs {
	unshifted, shift := unshift(lifetime)
	if shift == 0 {
		return newInverter(p, lifetime)
	}
	return shiftedEpochs{p, shift, newInverter(process{p.solver, p.ratio, unshifted.Mean(), p.variance}, unshifted)}
}

// gammaApprox is the Gamma law with the mean and variance of the n-th failure
// time (Samet et al. 2009, eq. 9). At a = 1 it is exact.
func gammaApprox(first model.Gamma, a float64, n int) model.Gamma {
	stretch := (1 + math.Pow(a, float64(n))) / (1 + a)
	return model.Gamma{Shape: first.Shape * geometric(a, n) / stretch, Scale: first.Scale * stretch}
}

type gammaEpochs struct {
	process
	first model.Gamma
}

func (e gammaEpochs) cdf(n int, t float64) bounded {
	g := gammaApprox(e.first, e.ratio, n)
	if math.IsNaN(g.Shape) { // a^n overflowed
		return bounded{}
	}
	return e.solver.incompleteGamma(g.Shape, t/g.Scale)
}

func (e gammaEpochs) area(n int, end, width float64) bounded { return monotoneArea(e, n, end, width) }

// incompleteGamma returns P(a, x), with room for a few roundings in its arguments.
func (s *Solver) incompleteGamma(a, x float64) bounded {
	s.spend(300 + 30*math.Sqrt(min(a, max(x, 0))))
	lower, upper := numeric.GammaTails(a, x)
	p := closedForm(lower)
	p.err += 64 * numeric.Epsilon * min(lower, upper) * (math.Sqrt(a) + min(math.Abs(x-a), 1e300))
	return p
}

// normalEpochs is eq. 3 of Samet, Chelbi and Ben Hmida. With no variance it is
// exact for a constant lifetime.
type normalEpochs struct{ process }

func (e normalEpochs) cdf(n int, t float64) bounded {
	e.solver.spend(100)
	mean, variance := e.moments(n)
	if variance == 0 || math.IsInf(variance, 1) {
		return bounded{v: indicator(mean <= model.Deadline(model.Constant(mean), t))}
	}
	sd := math.Sqrt(variance)
	z := (t - mean) / sd
	p := closedForm(numeric.NormalCDF(z))
	p.err += 8 * numeric.Epsilon * math.Exp(-z*z/2) * (mean + t) / sd
	return p
}

// area is needed for a constant lifetime only.
func (e normalEpochs) area(n int, end, width float64) bounded {
	e.solver.spend(100)
	mean, _ := e.moments(n)
	return bounded{min(max(end-mean, 0), width), 8 * numeric.Epsilon * end}
}
