package catalog

import (
	"errors"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// Convolutions gives the laws of sums of draws. It keeps what neighbouring times share, which
// changes no result. The zero value is ready, and belongs to one goroutine.
type Convolutions struct{ byLaw map[model.Law]*renewalProcess }

// A renewalProcess is a quasi-renewal process at ratio 1.
type renewalProcess struct {
	law    model.Law
	solver analytic.Solver
	// remainders holds, by time, how far the renewal function was found from its asymptote.
	remainders map[float64]float64
}

func (c *Convolutions) process(law model.Law) *renewalProcess {
	const mostLaws = 8 // each may hold megabytes of transforms
	if c.byLaw[law] != nil {
		return c.byLaw[law]
	}
	if c.byLaw == nil || len(c.byLaw) >= mostLaws {
		c.byLaw = map[model.Law]*renewalProcess{}
	}
	c.byLaw[law] = &renewalProcess{law: law, remainders: map[float64]float64{}}
	return c.byLaw[law]
}

func (p *renewalProcess) evaluate(q model.Quantity, n int, t float64) (numeric.Bounded, error) {
	r, err := p.solver.Evaluate(model.QuasiRenewal{Lifetime: p.law, Ratio: 1, Time: t, N: n}, q, analytic.Exact)
	if errors.Is(err, analytic.ErrNoFormula) {
		err = fmt.Errorf("it passes the limit on work: too many draws of %v fit into %v", p.law, t)
	}
	if broken, ok := errors.AsType[*model.ParameterError](err); ok {
		err = fmt.Errorf("it is past what can be computed: for %s, %s", broken.Value, broken.Rule)
	}
	return numeric.Bounded{Value: r.Value, Bound: r.ErrorBound}, err
}

// SumCDF returns the chance that n draws of a law add up to at most t.
func (c *Convolutions) SumCDF(law model.Law, n, t float64) (numeric.Bounded, error) {
	low, high := laws.Support(law)
	switch {
	case math.IsNaN(n) || math.IsNaN(t):
		return numeric.Bounded{Value: math.NaN()}, nil
	case n < 0 || n != math.Floor(n) || math.IsInf(n, 1):
		return numeric.Bounded{}, fmt.Errorf("its n is %v; it must be a whole number, 0 or more", n)
	case n == 0:
		return certain(t >= 0), nil
	case low == high: // rounding must not decide whether 3 × 0.1 is at most 0.3
		return certain(n*low <= max(model.Deadline(law, t), t/model.Deadline(law, 1))), nil
	case t <= min(n*low, 0) || low > 0 && t < n*low*(1-4*numeric.Epsilon):
		return certain(false), nil
	case n*laws.Survival(law, t/n) < numeric.Epsilon/4: // to pass t, some draw must pass t/n
		return numeric.Bounded{Value: 1, Bound: n * laws.Survival(law, t/n)}, nil
	case n > mostDraws:
		return beyondMostDraws(law, n, t)
	case low >= 0:
		return c.process(law).evaluate(model.FailureTimeCDF, int(n), t)
	}
	unshifted, _ := laws.Unshifted(law)
	chance, err := c.process(unshifted).evaluate(model.FailureTimeCDF, int(n), t-n*low)
	// The sum's density is at most the triangle's peak.
	chance.Bound += 4 * numeric.Epsilon * (math.Abs(t) - n*low) / (high - low)
	return chance, err
}

// mostDraws is the most failures that a quasi-renewal process may be asked about.
const mostDraws = 1e8

// beyondMostDraws serves a series that looks far ahead, where the chance has long been 0.
func beyondMostDraws(law model.Law, n, t float64) (numeric.Bounded, error) {
	// For draws that start at 0, P(sum ≤ mean − d) ≤ exp(−d²/(2n E X²)) (Maurer 2003).
	low, _ := laws.Support(law)
	mean, short := law.Mean()-low, n*law.Mean()-t
	if short > 40*math.Sqrt(n*(law.Variance()+mean*mean)) { // e^−800 underflows
		return numeric.Bounded{}, nil
	}
	return numeric.Bounded{}, fmt.Errorf("its n is %v, which is past the limit of %v", n, mostDraws)
}

func certain(holds bool) numeric.Bounded {
	if holds {
		return numeric.Bounded{Value: 1}
	}
	return numeric.Bounded{}
}

// Renewal returns the sum of [Convolutions.SumCDF] over n ≥ 1: the mean number of renewals by t.
func (c *Convolutions) Renewal(law model.Law, t float64) (numeric.Bounded, error) {
	low, high := laws.Support(law)
	switch {
	case math.IsNaN(t):
		return numeric.Bounded{Value: t}, nil
	case t < low && low >= 0 || t == math.Inf(-1):
		return numeric.Bounded{}, nil
	case t == math.Inf(1):
		return numeric.Bounded{}, errors.New("it is infinite, as its time is")
	case high <= 0 || low < 0 && law.Mean() <= 0:
		return numeric.Bounded{}, errors.New("it is infinite, as the law's mean is not above 0")
	case low == high:
		return numeric.Bounded{Value: math.Floor(model.Deadline(law, t) / low)}, nil
	case low < 0:
		return c.renewalOfAWalk(law, t)
	}
	if rate, ok := laws.SteadyRate(law); ok {
		return numeric.Bounded{Value: rate * t, Bound: numeric.Epsilon * rate * t}, nil
	}
	return c.process(law).renewal(t)
}

// renewalOfAWalk adds up the chances for a law that reaches below 0.
func (c *Convolutions) renewalOfAWalk(law model.Law, t float64) (numeric.Bounded, error) {
	const mostTerms = 5000 // a few seconds' worth
	var failure error
	sum, err := numeric.Series(func(n float64) numeric.Bounded {
		chance, err := c.SumCDF(law, n, t)
		if err != nil {
			failure, chance.Value = err, math.NaN()
		}
		return chance
	}, 1, numeric.Hints{}, mostTerms)
	if math.IsNaN(sum.Value) {
		return numeric.Bounded{}, failure
	}
	return sum, err
}

// renewal uses the asymptote t/μ + (σ² − μ²)/(2μ²) (Smith 1954) from where the function has
// settled on it, since a sum over thousands of draws is slow.
func (p *renewalProcess) renewal(t float64) (numeric.Bounded, error) {
	const (
		earliest = 32   // means; before that, a sum is as cheap as the test
		latest   = 4096 // means; after that, the test is too slow
		settled  = 1e-9 // of the function's value
	)
	mean := p.law.Mean()
	for means := float64(earliest); means <= latest && 2*means*mean <= t; means *= 2 {
		remainder := p.remainder(means * mean)
		if remainder <= settled*means {
			line := p.asymptote(t)
			return numeric.Bounded{Value: line, Bound: 4*remainder + 1e-12*line}, nil
		}
	}
	return p.evaluate(model.Failures, 0, t)
}

func (p *renewalProcess) asymptote(t float64) float64 {
	mean := p.law.Mean()
	return t/mean + (p.law.Variance()/(mean*mean)-1)/2
}

// remainder returns the most by which the renewal function may miss its asymptote shortly before a
// time. By the renewal equation, later remainders are averages of earlier ones.
func (p *renewalProcess) remainder(t float64) float64 {
	remainder, known := p.remainders[t]
	if known {
		return remainder
	}
	// The remainder of a narrow law is a wave as long as the mean, and these see it in every phase.
	for _, back := range []float64{0, 0.17, 0.38, 0.59, 0.81, 2.3, 7.7} {
		at := t - back*p.law.Mean()
		exact, err := p.evaluate(model.Failures, 0, at)
		if err != nil {
			remainder = math.Inf(1)
			break
		}
		remainder = max(remainder, math.Abs(exact.Value-p.asymptote(at))+exact.Bound)
	}
	p.remainders[t] = remainder
	return remainder
}
