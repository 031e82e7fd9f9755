package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// minimalRepair plays one period with its PM. A failure comes whenever the
// hazard has built up by another unit exponential draw. One at exactly the end
// of the period comes before the PM.
func minimalRepair(m model.MinimalRepair, q model.Quantity) Experiment {
	prices := pricesOf(q, m.Costs)
	ages := inverseHazardTable(m.Lifetime, m.Period)
	outage := laws.LengthBiasedMean(m.PMTime) + laws.LengthBiasedMean(m.RepairTime)
	e := Experiment{Name: "minimal-repair", Reach: bill(prices, 1, 1, outage)}
	switch q {
	case model.CountProbability:
		e.Binary, e.Reach = true, 1
		e.Certain = isConstant(m.RepairTime) && m.Clock != model.Service &&
			m.Period <= float64(m.N-1)*m.RepairTime.Mean()
	case model.LastRepair:
		e.Reach = laws.LengthBiasedMean(m.RepairTime)
	}
	e.Certain = e.Certain || e.Reach == 0 && q != model.LastRepair
	e.Setup = func(s *Stream) Replication {
		p := &repairPeriods{
			stream:    s,
			exposures: s.Source(unitExponential),
			repairs:   s.Source(m.RepairTime),
			pmTimes:   s.Source(m.PMTime),
			ages:      ages,
			period:    m.Period,
			clocked:   indicator(m.Clock != model.Service),
		}
		switch q {
		case model.CountProbability:
			return func() (float64, float64) { return indicator(p.play(1).failures == m.N), 1 }
		case model.LastRepair:
			return func() (float64, float64) {
				t := p.play(1)
				return indicator(t.failures == m.N) * t.lastRepair, indicator(t.failures == m.N)
			}
		}
		return s.inBulk(func(periods int64) (float64, float64) {
			t := p.play(periods)
			if q == model.Failures {
				return float64(t.failures), float64(periods)
			}
			return bill(prices, float64(periods), float64(t.failures), t.down), t.length
		})
	}
	return e
}

type repairPeriods struct {
	stream                      *Stream
	exposures, repairs, pmTimes *Source
	ages                        *numeric.Table
	period                      float64
	clocked                     float64 // 1 if repairs use up the period, as on the calendar clock, and else 0
}

// A repairTally sums up some periods with their PMs.
type repairTally struct {
	failures     int
	down, length float64
	lastRepair   float64 // as much of it as fell within its period
}

func (p *repairPeriods) play(periods int64) repairTally {
	var failures int
	var inRepair, inPM, last float64
	tracing := p.stream.tracing()
	for range periods {
		hazard, left := 0.0, p.period // left is the age at which the PM would now fall
		for {
			hazard += p.exposures.Next()
			bits := math.Float64bits(hazard)
			age := p.ages.Piece(bits).At(numeric.Position(bits))
			if math.IsNaN(age) {
				age = p.ages.At(hazard)
			}
			repair := p.repairs.Next()
			if tracing && age <= left {
				p.noteFailure(failures+1, age, inRepair, repair, left)
			}
			if room := left - age; room < repair*p.clocked {
				// The PM comes before this failure, or cuts its repair short. A second
				// branch could not be predicted, so room's sign bit says which.
				began := int(^math.Float64bits(room) >> 63)
				cut := math.Float64frombits(math.Float64bits(room) & -uint64(began))
				failures, inRepair, last = failures+began, inRepair+cut, cut+last*float64(1-began)
				break
			}
			failures, inRepair, last, left = failures+1, inRepair+repair, repair, left-repair*p.clocked
		}
		inPM += p.pmTimes.Next()
	}
	length := float64(periods)*p.period + inRepair*(1-p.clocked)
	if tracing {
		notePM(p.stream, length, inPM, true)
	}
	p.stream.events += int64(failures) + periods
	return repairTally{failures, inRepair + inPM, length + inPM, last}
}

func (p *repairPeriods) noteFailure(number int, age, inRepair, repair, left float64) {
	p.stream.note(age+inRepair, "failure %g at age %.6g; its repair takes %.6g", float64(number), age, repair)
	if repair*p.clocked <= left-age {
		p.stream.note(age+inRepair+repair, "repair ends")
	}
}
