package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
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
	// chances, if set, stand in for the first lifetime. Each failure then counts with the chance that
	// this lifetime fits between it and the end of the cycle.
	chances *numeric.Table
}

func periodicPM(m model.PeriodicPM, q model.Quantity, auto bool) Experiment {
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
	e := c.experiment("periodic-pm", q, auto && !alwaysDown)
	e.Certain = e.Certain || alwaysDown && (q == model.Availability || q == model.Unavailability || c.Period == 0)
	return e
}

func imperfectPM(m model.ImperfectPM, q model.Quantity, auto bool) Experiment {
	c := pmCycle{ImperfectPM: m}
	// Long cycles are rare and hold most of the failures. Every cycle is led
	// through the PMs that one in 128 would outlast.
	if auto && m.PMSuccess < 1 {
		c.spared = int(min(math.Log(1.0/128)/math.Log1p(-m.PMSuccess), drawLimit))
	}
	return c.experiment("imperfect-pm", q, auto)
}

func (c pmCycle) experiment(name string, q model.Quantity, auto bool) Experiment {
	const seldomRenews = 0.1 // below it, each chance would be a sum over hundreds of periods
	if c.Clock != model.Instant && c.RepairTime != model.Constant(0) {
		c.MaxFailures = 0
	}
	prices := pricesOf(q, c.Costs)
	reach := c.reach(prices, 1)
	e := Experiment{
		Name:    name,
		Reach:   reach,
		Certain: reach == 0 || c.PMSuccess == 1 && isConstant(c.Lifetime, c.RepairTime, c.PMTime),
		Setup:   c.setup(prices, q != model.Failures),
	}
	if c.spared > 0 {
		e.technique = "survival weighting"
	}
	if !auto || e.Certain || c.Clock != model.Instant || c.PMSuccess < seldomRenews ||
		!maySkipFirstLifetime(c.Lifetime, c.Ratio, c.MaxFailures) {
		return e
	}
	c.chances = fitChances(c.Lifetime, c.Period, c.PMSuccess)
	return smoothedIfBetter(e, "conditional expectation", c.reach(prices, c.chances.At(c.Period)),
		c.setup(prices, q != model.Failures))
}

// reach is the bill for a cycle that holds a burst of failures, none of which counts with more than the given chance.
func (c pmCycle) reach(prices model.Costs, chance float64) float64 {
	window := c.Period / c.PMSuccess
	if c.PMSuccess < 1 {
		window *= farthestHazard
	}
	limit, repair := c.MaxFailures, c.RepairTime.Mean()
	if limit == 0 && repair > 0 { // only the time that repairs take stops an explosion
		limit = int(min(math.Ceil(c.Period/c.PMSuccess/repair), drawLimit))
	}
	failures := burst(c.Lifetime, c.Ratio, limit, window)
	downtime := laws.LengthBiasedMean(c.PMTime) + chance*((failures-1)*repair+laws.LengthBiasedMean(c.RepairTime))
	return bill(prices, 1, chance*failures, downtime)
}

func (c pmCycle) setup(prices model.Costs, perTime bool) func(*Stream) Replication {
	return func(s *Stream) Replication { return c.replication(s, prices, perTime) }
}

func (c *pmCycle) replication(s *Stream, prices model.Costs, perTime bool) Replication {
	m := &pmMachine{
		pmCycle:   *c,
		stream:    s,
		lifetimes: s.Source(c.Lifetime),
		coins:     s.Uniform(),
		repairs:   s.Source(c.RepairTime),
		pmTimes:   s.Source(c.PMTime),
		calendar:  c.Clock != model.Instant,
		limit:     capOf(c.MaxFailures),
		grace:     model.Deadline(c.Lifetime, 1),
	}
	capEffect := float64(c.MaxFailures) * bill(prices, 0, 1, c.RepairTime.Mean())
	return s.inBulk(func(cycles int64) (reward, length float64) {
		m.pmTally = pmTally{}
		for range cycles {
			m.playCycle()
		}
		s.capped += m.capped * capEffect
		length = float64(cycles)
		if perTime {
			length = m.pms*(c.Period-c.hiddenPM) + m.inPM
		}
		return bill(prices, m.pms, m.failures, m.inRepair+m.inPM), length
	})
}

// A pmTally adds up cycles, each part under its weight.
type pmTally struct{ pms, failures, inRepair, inPM, capped float64 }

// A pmMachine plays cycles on one stream.
type pmMachine struct {
	pmCycle
	pmTally
	stream                             *Stream
	lifetimes, coins, repairs, pmTimes *Source
	calendar                           bool
	limit                              int
	grace                              float64
}

// playCycle plays from a renewal to the PM that brings the next.
//
//nolint:gocognit // a hot loop, whose parts are too large to be inlined if they were split off
func (m *pmMachine) playCycle() {
	var start, repairedAt float64
	failures, scale, weight := 0, 1.0, 1.0
	nextFailure := 0.0
	if m.chances == nil {
		nextFailure = m.lifetimes.Next()
	}
	for pms := 1; ; pms++ {
		end := float64(pms) * m.Period
		if repairedAt > start { // the last PM paused a repair
			m.inRepair += weight * (min(repairedAt, end) - start)
			m.noteRepaired(repairedAt, end)
		}
		for nextFailure <= end*m.grace {
			failures++
			down := m.repairs.Next()
			if m.stream.tracing() {
				m.stream.note(nextFailure+m.inPM, "failure %g; its repair takes %.6g", float64(failures), down)
				m.noteRepaired(nextFailure+down, end)
			}
			if m.calendar {
				nextFailure += down
				if repairedAt = nextFailure; repairedAt > end {
					down -= repairedAt - end
				}
			}
			counts := weight
			if m.chances != nil {
				bits := math.Float64bits(end - nextFailure)
				chance := m.chances.Piece(bits).At(numeric.Position(bits))
				if math.IsNaN(chance) {
					chance = m.chances.At(end - nextFailure)
				}
				counts *= chance
			}
			m.failures += counts
			m.inRepair += counts * down
			scale *= m.Ratio
			nextFailure += scale * m.lifetimes.Next()
			if failures == m.limit {
				nextFailure = math.Inf(1)
				m.capped += counts
			}
		}

		pmTime := m.pmTimes.Next()
		renews := pms > m.spared && (m.PMSuccess == 1 || m.coins.Next() < m.PMSuccess)
		if m.stream.tracing() {
			notePM(m.stream, end+m.inPM, pmTime, renews)
		}
		m.pms += weight
		m.inPM += weight * pmTime
		if renews {
			m.stream.events += int64(failures + pms)
			return
		}
		if pms <= m.spared {
			weight *= 1 - m.PMSuccess
		}
		start = end
	}
}

func (m *pmMachine) noteRepaired(at, periodEnd float64) {
	if at <= periodEnd && m.calendar {
		m.stream.note(at+m.inPM, "repair ends")
	}
}

func notePM(s *Stream, at, duration float64, renews bool) {
	if renews {
		s.note(at, "PM takes %.6g and renews the system", duration)
	} else {
		s.note(at, "PM takes %.6g and changes nothing", duration)
	}
}
