package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/model"
)

// A pmCycle runs from one renewing PM to the next. Its times are on the clock
// that failures follow, which stands still during PMs. A failure at exactly the
// time of a PM comes first.
type pmCycle struct {
	model.ImperfectPM
	// hiddenPM is the part of a PM that lies within the period.
	hiddenPM float64
	// spared PMs, the first of a cycle, toss no coin. The cycle goes on, and
	// what follows is weighted by the chance that it would have.
	spared int
}

func periodicPM(m model.PeriodicPM, q model.Quantity) Experiment {
	pmTime := min(m.PMTime, m.Period)
	c := pmCycle{ImperfectPM: model.ImperfectPM{
		Lifetime: m.Lifetime, Ratio: m.Ratio, Period: m.Period - pmTime, PMTime: model.Constant(pmTime),
		RepairTime: m.RepairTime, PMSuccess: 1, MaxFailures: m.MaxFailures, Clock: m.Clock, Costs: m.Costs,
	}}
	alwaysDown := pmTime == m.Period
	if m.Clock == model.Instant {
		c.Period, c.hiddenPM = m.Period, pmTime
		if alwaysDown {
			c.RepairTime = model.Constant(0)
		}
	}
	e := c.experiment("periodic-pm", q)
	e.Certain = e.Certain || alwaysDown && (q == model.Availability || q == model.Unavailability || c.Period == 0)
	return e
}

func imperfectPM(m model.ImperfectPM, q model.Quantity, auto bool) Experiment {
	c := pmCycle{ImperfectPM: m}
	// Long cycles are rare and hold most of the failures. Every cycle is led
	// through the PMs that one in sixteen would outlast.
	if auto && m.PMSuccess < 1 {
		c.spared = int(min(math.Log(1.0/16)/math.Log1p(-m.PMSuccess), drawLimit))
	}
	e := c.experiment("imperfect-pm", q)
	if c.spared > 0 {
		e.technique = "survival weighting"
	}
	return e
}

func (c pmCycle) experiment(name string, q model.Quantity) Experiment {
	if c.Clock != model.Instant && c.RepairTime != model.Constant(0) {
		c.MaxFailures = 0
	}
	prices := pricesOf(q, c.Costs)
	reach := c.reach(prices)
	return Experiment{
		Name:    name,
		Reach:   reach,
		Certain: reach == 0 || c.PMSuccess == 1 && isConstant(c.Lifetime, c.RepairTime, c.PMTime),
		Setup:   func(s *Stream) Replication { return c.replication(s, prices, q != model.Failures) },
	}
}

// reach is the bill for a cycle that holds a burst of failures.
func (c pmCycle) reach(prices model.Costs) float64 {
	window := c.Period / c.PMSuccess
	if c.PMSuccess < 1 {
		window *= farthestHazard
	}
	limit, repair := c.MaxFailures, c.RepairTime.Mean()
	if limit == 0 && repair > 0 { // only the time that repairs take stops an explosion
		limit = int(min(math.Ceil(c.Period/c.PMSuccess/repair), drawLimit))
	}
	failures := burst(c.Lifetime, c.Ratio, limit, window)
	return bill(prices, 1, failures, longDraw(c.PMTime)+(failures-1)*repair+longDraw(c.RepairTime))
}

func (c *pmCycle) replication(s *Stream, prices model.Costs, perTime bool) Replication {
	lifetimes, coins := s.Source(c.Lifetime), (*Source)(nil)
	if c.PMSuccess < 1 {
		coins = s.Uniform()
	}
	repairs, pmTimes := s.Source(c.RepairTime), s.Source(c.PMTime)
	calendar, limit, grace := c.Clock != model.Instant, capOf(c.MaxFailures), model.Deadline(c.Lifetime, 1)
	capEffect := float64(c.MaxFailures) * bill(prices, 0, 1, c.RepairTime.Mean())

	return func() (reward, length float64) {
		var start, repairedAt, inPM float64
		failures, scale, weight := 0, 1.0, 1.0
		nextFailure := lifetimes.Next()
		for pms := 1; ; pms++ {
			end, before, down := float64(pms)*c.Period, failures, 0.0
			if repairedAt > start { // the last PM paused a repair
				down = min(repairedAt, end) - start
				c.noteRepaired(s, repairedAt, end, inPM)
			}
			for deadline := end * grace; nextFailure <= deadline; {
				failures++
				repair := repairs.Next()
				if s.tracing() {
					s.note(nextFailure+inPM, "failure %g; its repair takes %.6g", float64(failures), repair)
					c.noteRepaired(s, nextFailure+repair, end, inPM)
				}
				down += repair
				if calendar {
					nextFailure += repair
					if repairedAt = nextFailure; repairedAt > end {
						down -= repairedAt - end
					}
				}
				scale *= c.Ratio
				nextFailure += scale * lifetimes.Next()
				if failures == limit {
					nextFailure = math.Inf(1)
					s.capped += weight * capEffect
				}
			}

			pmTime := pmTimes.Next()
			reward += weight * bill(prices, 1, float64(failures-before), down+pmTime)
			length += weight * (c.Period + pmTime - c.hiddenPM)
			renews := pms > c.spared && (coins == nil || coins.Next() < c.PMSuccess)
			if s.tracing() {
				notePM(s, end+inPM, pmTime, renews)
				inPM += pmTime
			}
			if renews {
				s.events += int64(failures + pms)
				break
			}
			if pms <= c.spared {
				weight *= 1 - c.PMSuccess
			}
			start = end
		}
		if !perTime {
			length = 1
		}
		return reward, length
	}
}

func (c *pmCycle) noteRepaired(s *Stream, at, periodEnd, inPM float64) {
	if at <= periodEnd && c.Clock != model.Instant {
		s.note(at+inPM, "repair ends")
	}
}

func notePM(s *Stream, at, duration float64, renews bool) {
	if renews {
		s.note(at, "PM takes %.6g and renews the system", duration)
	} else {
		s.note(at, "PM takes %.6g and changes nothing", duration)
	}
}
