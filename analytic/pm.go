package analytic

import (
	"cmp"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
)

// A pmPolicy is either of the two policies of Samet et al. A cycle has i
// periods with probability p·q^(i−1), and its failures follow one
// quasi-renewal process through all of them.
type pmPolicy struct {
	model.ImperfectPM // Period is the part of each period that failures run on
	// stride is the mean length of a period with its PM.
	stride bounded
}

// periodicPM is eq. 1 of Samet, Chelbi and Ben Hmida on the instant clock.
func (s *Solver) periodicPM(m model.PeriodicPM, q model.Quantity, f Formula) (computation, error) {
	pmTime := min(m.PMTime, m.Period)
	p := pmPolicy{stride: bounded{v: m.Period}, ImperfectPM: model.ImperfectPM{
		Lifetime: m.Lifetime, Ratio: m.Ratio, Period: m.Period, PMTime: model.Constant(pmTime), RepairTime: m.RepairTime,
		PMSuccess: 1, MaxFailures: m.MaxFailures, Clock: m.Clock, Costs: m.Costs,
	}}
	if f == Exact && m.Clock != model.Instant {
		p.Period -= pmTime
	} else if pmTime == m.Period { // no time is left to lose
		p.RepairTime = model.Constant(0)
	}
	return s.pm(p, q, f)
}

// imperfectPM is eq. 5 of Samet et al. (2009) on the instant clock.
func (s *Solver) imperfectPM(m model.ImperfectPM, q model.Quantity, f Formula) (computation, error) {
	return s.pm(pmPolicy{m, mean(m.PMTime).plus(bounded{v: m.Period})}, q, f)
}

// countsInstantly reports whether a formula lets failures arrive as if repairs
// took no time. Only then does max_failures apply.
func countsInstantly(clock model.Clock, repair model.Law, f Formula) bool {
	return f != Exact || clock == model.Instant || repair == model.Constant(0)
}

func (s *Solver) pm(p pmPolicy, q model.Quantity, f Formula) (computation, error) {
	if err := cmp.Or(offered(q, f, Exact, InstantRepair, GammaApprox), checkApproximation(p.Lifetime, f)); err != nil {
		return nil, err
	}
	if !countsInstantly(p.Clock, p.RepairTime, f) {
		if !laws.IsConstant(p.RepairTime) {
			return nil, uncovered(f, "for a random repair_time on the calendar clock")
		}
		return func() Result { return p.onCalendar(s.epochs(p.Lifetime, p.Ratio, f), q) }, nil
	}
	p.Clock = model.Instant
	return func() Result { return p.instantly(s.epochs(p.Lifetime, p.Ratio, f), q) }, p.Validate(q)
}

func (p pmPolicy) cycle(failures, inRepair bounded) cycle {
	pms := 1 / p.PMSuccess
	c := cycle{bounded{v: pms}, failures, mean(p.PMTime).times(pms), p.stride.times(pms)}
	if inRepair != (bounded{}) {
		c.downtime = c.downtime.plus(inRepair)
	}
	return c
}

func (p pmPolicy) onCalendar(e epochs, q model.Quantity) Result {
	repair := p.RepairTime.Mean()
	var failures, inRepair bounded
	if needsFailures(q, p.Costs) {
		failures = p.overCycles(func(window float64) bounded { return count(e, window, repair, endless) },
			func(_, count, further float64) (float64, float64) { return count, count + further/repair + 1 })
	}
	if needsDowntime(q, p.Costs) {
		wholeLife := math.Inf(1) // bounds the time in service
		if p.Ratio < 1 {
			wholeLife = p.Lifetime.Mean() / (1 - p.Ratio)
		}
		inRepair = p.overCycles(func(window float64) bounded { return downtime(e, window, repair) },
			func(window, down, further float64) (float64, float64) {
				return max(down, window+further-wholeLife), down + further
			})
	}
	return p.cycle(failures, inRepair).rate(q, p.Costs).result()
}

func (p pmPolicy) instantly(e epochs, q model.Quantity) Result {
	failures := p.overCycles(func(window float64) bounded { return count(e, window, 0, capOf(p.MaxFailures)) },
		func(window, count, further float64) (float64, float64) {
			if p.MaxFailures > 0 {
				return count, float64(p.MaxFailures)
			}
			return count, (count + 1) * (2 + further/window) // Q + 1 is subadditive
		})
	rate := func(failures bounded) bounded {
		repair := mean(p.RepairTime)
		inRepair := failures.times(repair.v)
		inRepair.err += failures.v * repair.err
		return p.cycle(failures, inRepair).rate(q, p.Costs)
	}
	r := rate(failures).result()
	if p.MaxFailures > 0 {
		chance := p.overCycles(func(window float64) bounded { return bounded{capChance(e, window, p.MaxFailures), 1e-10} },
			func(_, chance, _ float64) (float64, float64) { return chance, 1 })
		r.noteCap(chance.v, math.Abs(rate(bounded{v: failures.v + float64(p.MaxFailures)}).v-r.Value))
	}
	if q == model.Availability && r.Value < 0 || q == model.Unavailability && r.Value > 1 {
		r.Warnings = append(r.Warnings, "the instant accounting charges more repair time than there is, "+
			"so availability falls below 0; clock=calendar cannot")
	}
	return r
}

// overCycles returns Σ p·q^(i−1) f(iT). From a window and f there, later bounds
// the mean of f over the cycles that go on, by so much further on average.
func (p pmPolicy) overCycles(
	f func(window float64) bounded,
	later func(window, value, further float64) (low, high float64),
) bounded {
	var sum bounded
	for i, longer := 1.0, 1.0; ; i++ {
		window := i * p.Period
		value := f(window)
		sum = sum.plus(value.times(longer * p.PMSuccess))
		if longer = math.Exp(i * math.Log1p(-p.PMSuccess)); longer == 0 {
			return sum
		}
		low, high := later(window, value.v, p.Period/p.PMSuccess)
		rest := bounded{low, math.Abs(high-low) + value.err}.times(longer)
		if rest.err <= max(sum.err, 1e-12*sum.v, 1e-300) || high-low <= value.err {
			return sum.plus(rest)
		}
	}
}
