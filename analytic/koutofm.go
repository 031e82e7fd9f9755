package analytic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A birthDeath chain holds Shinde's h_x and μ_x, for x failed units.
type birthDeath struct{ h, mu []float64 }

func (s *Solver) kOutOfM(m model.KOutOfM, q model.Quantity, f Formula) (computation, error) {
	transient := q == model.MTTF || q == model.Reliability || q == model.PointAvailability
	repair, isGamma := laws.AsGamma(m.RepairTime)
	switch err := offered(q, f, Exact); {
	case err != nil:
		return nil, err
	case isGamma && repair.Shape == 1:
	case transient:
		return nil, uncovered(f, "for "+string(q)+" with repairs that are not exponential")
	case m.Crews < m.DownAt(): // with no queue, only the mean repair time matters
		return nil, uncovered(f, "when units wait for repairs that are not exponential")
	}
	return func() Result {
		var c birthDeath
		meanRepair := m.RepairTime.Mean()
		for x := range m.DownAt() + 1 {
			c.h, c.mu = append(c.h, m.NextFailureRate(x)), append(c.mu, float64(min(x, m.Crews))/meanRepair)
		}
		switch q {
		case model.MTTF:
			return c.mttf().result()
		case model.Reliability:
			c.mu[m.DownAt()] = 0
			return c.upAt(s, m.Time).result()
		case model.PointAvailability:
			return c.upAt(s, m.Time).result()
		}
		return c.steady(m, q).result()
	}, nil
}

// positiveSum bounds a result made of products and sums of positive rates, a few for each state.
func (c birthDeath) positiveSum(v float64) bounded {
	return bounded{v, v * (1e-13 + 32*numeric.Epsilon*float64(len(c.h)))}
}

// shares returns the steady state (eq. 12). The products keep their exponents
// apart, since with thousands of units they leave the range of float64.
func (c birthDeath) shares() []float64 {
	shares, exponents := make([]float64, len(c.h)), make([]int, len(c.h))
	shares[0] = 1
	for x := 1; x < len(shares); x++ {
		shares[x], exponents[x] = math.Frexp(shares[x-1] * c.h[x-1] / c.mu[x])
		exponents[x] += exponents[x-1]
	}
	top := slices.Max(exponents)
	for x := range shares {
		shares[x] = math.Ldexp(shares[x], exponents[x]-top)
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
}

func (c birthDeath) steady(m model.KOutOfM, q model.Quantity) bounded {
	shares, down := c.shares(), m.DownAt()
	switch q {
	case model.Availability:
		return c.upShare(shares, 0)
	case model.StateProbability:
		return c.positiveSum(shares[m.N])
	case model.FailureFrequency:
		return c.positiveSum(shares[down-1] * c.h[down-1])
	case model.MeanQueue:
		waiting := 0.0
		for x := m.Crews; x <= down; x++ {
			waiting += float64(x-m.Crews) * shares[x]
		}
		return c.positiveSum(waiting)
	}
	return c.positiveSum(shares[down])
}

// upShare returns the share of the working states, from the smaller side.
// Each share may be off by a further relative error.
func (c birthDeath) upShare(shares []float64, relativeError float64) bounded {
	up, down := floats.Sum(shares[:len(shares)-1]), shares[len(shares)-1]
	smaller := c.positiveSum(min(up, down))
	smaller.err += relativeError * smaller.v
	if down < up {
		return smaller.complement()
	}
	return smaller
}

// mttf adds up the mean times to go from each x to x + 1.
func (c birthDeath) mttf() bounded {
	var total, step float64
	for x := range len(c.h) - 1 {
		step = (1 + c.mu[x]*step) / c.h[x]
		total += step
	}
	return c.positiveSum(total)
}

// upAt returns the chance of being up at a time, from all units working. Both
// methods add positive terms only, so a tiny chance of being down keeps its digits.
func (c birthDeath) upAt(s *Solver, time float64) bounded {
	states, rate := float64(len(c.h)), 0.0
	for x := range c.h {
		rate = max(rate, c.h[x]+c.mu[x])
	}
	jumps := rate * time
	doublings := max(math.Ceil(math.Log2(jumps)), 0)
	stepping, squaring := 3*states*(jumps+10*math.Sqrt(jumps)+states), states*states*states*(3+doublings/2)
	s.spend(min(stepping, squaring))
	if stepping <= max(squaring, 1e6) {
		return c.upShare(c.uniformized(0, rate, time), 16*numeric.Epsilon*(jumps+states))
	}

	step := mat.NewDense(len(c.h), len(c.h), nil)
	for x := range c.h {
		step.SetRow(x, c.uniformized(x, rate, math.Ldexp(time, -int(doublings))))
	}
	for range int(doublings) {
		step.Mul(step, step)
		for x := range c.h { // else the rounding of a row's total would double each time
			floats.Scale(1/floats.Sum(step.RawRowView(x)), step.RawRowView(x))
		}
	}
	up := c.upShare(step.RawRowView(0), 16*numeric.Epsilon*states*states*(1+doublings))
	up.err *= 1 - math.Log(max(up.v, 1e-300))
	return up
}

// uniformized returns the state at a time, as a Poisson mixture of steps taken at one rate (Jensen 1953).
func (c birthDeath) uniformized(start int, rate, time float64) []float64 {
	count, jumps := len(c.h), rate*time
	now, next, mixture := make([]float64, count), make([]float64, count), make([]float64, count)
	now[start] = 1
	for k := 0.0; k <= jumps+10*math.Sqrt(jumps)+float64(count)+30; k++ {
		if weight := math.Exp(numeric.LogPoisson(k, jumps)); weight > 0 {
			floats.AddScaled(mixture, weight, now)
		}
		for x := range now {
			flow := now[x] * (rate - (c.h[x] + c.mu[x]))
			if x > 0 {
				flow += now[x-1] * c.h[x-1]
			}
			if x < count-1 {
				flow += now[x+1] * c.mu[x+1]
			}
			if next[x] = flow / rate; next[x] < 1e-300 { // subnormal numbers are slow
				next[x] = 0
			}
		}
		now, next = next, now
	}
	return mixture
}
