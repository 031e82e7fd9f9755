package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// minimalRepair plays one period with its PM. A failure comes whenever the
// hazard has built up by another unit exponential draw. One at exactly the end
// of the period comes before the PM.
func minimalRepair(m model.MinimalRepair, q model.Quantity) Experiment {
	prices := pricesOf(q, m.Costs)
	ages := inverseHazardTable(m.Lifetime, m.Period)
	e := Experiment{Name: "minimal-repair", Reach: bill(prices, 1, 1, longDraw(m.PMTime)+longDraw(m.RepairTime))}
	switch q {
	case model.CountProbability:
		repair, constant := m.RepairTime.(model.Constant)
		e.Binary, e.Reach = true, 1
		e.Certain = constant && m.Clock != model.Service && m.Period <= float64(m.N-1)*float64(repair)
	case model.LastRepair:
		e.Reach = longDraw(m.RepairTime)
	}
	e.Certain = e.Certain || e.Reach == 0 && q != model.LastRepair
	counted, exactCount, perCycle := q == model.CountProbability || q == model.LastRepair, q == model.CountProbability, q == model.Failures
	e.Setup = func(s *Stream) Replication {
		p := &repairPeriod{s, s.Source(unitExponential), s.Source(m.RepairTime), ages, m.Period, m.Clock != model.Service}
		pmTimes := s.Source(m.PMTime)
		return func() (reward, length float64) {
			failures, down, last := p.play()
			length = m.Period
			if !p.calendar {
				length += down
			}
			pmTime := pmTimes.Next()
			if s.tracing() {
				notePM(s, length, pmTime, true)
			}
			switch {
			case exactCount:
				return indicator(failures == m.N), 1
			case counted:
				met := indicator(failures == m.N)
				return met * last, met
			case perCycle:
				return float64(failures), 1
			}
			return bill(prices, 1, float64(failures), down+pmTime), length + pmTime
		}
	}
	return e
}

type repairPeriod struct {
	stream             *Stream
	exposures, repairs *Source
	ages               *numeric.Table
	period             float64
	calendar           bool
}

// play returns the period's failures, its time in repair, and the last repair's part of that.
func (p *repairPeriod) play() (failures int, down, last float64) {
	hazard, left := 0.0, p.period // left is the age at which the PM would now fall
	for {
		hazard += p.exposures.Next()
		bits := math.Float64bits(hazard)
		age := p.ages.Piece(bits).At(numeric.Position(bits))
		if math.IsNaN(age) {
			age = p.ages.At(hazard)
		}
		if age > left {
			break
		}
		failures++
		last = p.repairs.Next()
		if p.stream.tracing() {
			p.stream.note(age+down, "failure %g at age %.6g; its repair takes %.6g", float64(failures), age, last)
		}
		if p.calendar {
			if last > left-age {
				last = left - age
				down += last
				break
			}
			left -= last
		}
		down += last
		if p.stream.tracing() {
			p.stream.note(age+down, "repair ends")
		}
	}
	p.stream.events += int64(failures) + 1
	return failures, down, last
}
