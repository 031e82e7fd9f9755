package system

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file bounds the mean number of times that a clock rings before the horizon, whichever ways a history takes.

func (z *sizer) boundFirings() {
	z.firings = make([]float64, len(z.Clocks))
	if math.IsInf(z.At, 1) {
		return
	}
	means := z.ranger(z.ranges, func(law model.Law) numeric.Interval { return numeric.Point(law.Mean()) })
	counted, timed := z.monotoneCounters(), 1.0
	for _, immediate := range []bool{false, true} {
		for i := range z.Clocks {
			c := &z.Clocks[i]
			if c.Immediate() != immediate || !z.fires[i] {
				continue
			}
			// Where the description gives no pace, as for a crossing, the count enters by its sample.
			const sampleMargin = 4
			most := sampleMargin * (z.Firings[i] + 1)
			switch {
			case immediate: // each timed event may set it off
				most += timed / float64(c.Event.Members)
			case c.Rate != nil:
				most = z.highestRate(c.Timing.Form, c.Rate) * z.At
			default:
				most = z.renewals(c, means, most)
			}
			z.firings[i] = min(most, z.countedUpTo(c, counted))
			if !immediate {
				timed += z.firings[i]
			}
		}
	}
}

// renewals is Lorden's (1970) bound on the renewal function, t/E X + E X²/(E X)², for the shortest mean.
func (z *sizer) renewals(c *Clock, means *lang.Ranger, sampled float64) float64 {
	shortest, spread := means.Of(c.After).Low, 1.0
	if law := c.Timing.Law; law != nil {
		spread = laws.LengthBiasedMean(law) / law.Mean()
	} else if !(shortest > 0) {
		return sampled
	}
	if c.Speed != nil {
		shortest /= z.of(c.Speed).High
	}
	return z.At/max(shortest, 0) + spread
}

// highestRate leaves out the ages at which a hazard is infinite, since only a few firings fit there.
func (z *sizer) highestRate(form *RateForm, rate *lang.Expr) float64 {
	if highest := z.of(rate).High; highest < math.Inf(1) {
		return max(highest, 0)
	}
	return z.usualRate(form).High
}

func (z *sizer) usualRate(form *RateForm) numeric.Interval {
	const youngest, oldest = 0.01, 5 // in cumulative hazard
	switch {
	case form.Steady != nil:
		return z.of(form.Steady)
	case form.Test != nil:
		return z.usualRate(form.Then).Hull(z.usualRate(form.Else))
	case form.Inner != nil && form.Scaling.Divides:
		return z.usualRate(form.Inner).Over(z.of(form.Scaling.By))
	case form.Inner != nil:
		return z.usualRate(form.Inner).Times(z.of(form.Scaling.By))
	case form.Law == nil || form.Law.Op != lang.FixedLaw:
		return numeric.NotNegative
	}
	law, age := form.Law.Law.Law, z.of(form.Age).High
	if _, end := laws.Support(law); age >= end {
		age = law.InverseCumulativeHazard(oldest)
	}
	return numeric.Between(0, max(law.Hazard(law.InverseCumulativeHazard(youngest)), law.Hazard(age)))
}

// monotoneCounters marks the bounded variables that only ever grow.
func (z *sizer) monotoneCounters() map[*lang.Variable]bool {
	counters := map[*lang.Variable]bool{}
	for _, v := range z.Variables {
		counters[v] = z.Sure.Of(v).IsFinite() && !v.Flows && !v.Array
	}
	for i := range z.Clocks {
		EachStep(z.Clocks[i].Then, func(s *Step) {
			if s.Target != nil && counters[s.Target.Variable] {
				counters[s.Target.Variable] = s.Kind == Increase && z.sure.Of(s.Value).Low >= 0
			}
		})
	}
	return counters
}

// countedUpTo is how often a clock can ring before a counter that it raises reaches its end.
func (z *sizer) countedUpTo(c *Clock, counters map[*lang.Variable]bool) float64 {
	most := math.Inf(1)
	for _, s := range c.Then {
		if s.Kind == Increase && counters[s.Target.Variable] && z.sure.Of(s.Value).Low > 0 {
			room := z.Sure.Of(s.Target.Variable)
			most = min(most, (room.High-room.Low)/z.sure.Of(s.Value).Low)
		}
	}
	return most
}

// ShortestDelay is the least mean time that any clock may take, or 0 if that is not known.
func (a *Analysis) ShortestDelay() float64 {
	r, shortest := a.Sure.meanRanger(), math.Inf(1)
	for i := range a.Clocks {
		switch c := &a.Clocks[i]; {
		case !a.fires[i] || c.Immediate():
		case c.Rate != nil:
			shortest = min(shortest, 1/r.Of(c.Rate).High)
		default:
			shortest = min(shortest, max(r.Of(c.After).Low, 0))
		}
	}
	return shortest
}
