package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// virtualAge follows one system from new to the horizon. It draws the latent
// risks, given that both pass the virtual age, and not from their intensities.
// A planned PM comes before a failure at the same time, and one at exactly the
// horizon counts.
func virtualAge(m model.VirtualAge, q model.Quantity, auto bool) Experiment {
	e := Experiment{Name: "virtual-age", Reach: 1}
	w := newWear(m)
	plan := w.regularPlan(m.Time)
	switch q {
	case model.FirstSurvival, model.PMSubsurvival, model.CMSubsurvival:
		e.Binary = true
		e.Certain = m.Policy == model.Planned && m.Period <= m.Time || q == model.PMSubsurvival && !m.HasPM() ||
			q == model.FirstSurvival && m.Time == 0
		e.Setup = func(s *Stream) Replication { return w.newLife(s).firstMaintenance(q) }
	case model.CMIntensityRatio, model.PMIntensityRatio:
		e.Setup = w.countsOverIntensity(plan, q == model.PMIntensityRatio)
	default:
		prices, length := pricesOf(q, m.Costs), 1.0
		if q == model.CostRate {
			length = m.Time
		}
		e.Reach = bill(prices, 1, 1, 0)
		e.Certain = e.Reach == 0 || m.Time == 0 || prices.Repair == 0 && (!m.HasPM() || m.Policy == model.Planned)
		e.Setup = func(s *Stream) Replication {
			l := w.newLife(s)
			return func() (float64, float64) {
				pms, failures := l.play(plan)
				return bill(prices, float64(pms), float64(failures), 0), length
			}
		}
		// With random PMs the intensities are results of the paper, and so under judgement.
		if auto && !e.Certain && !w.randomPM && !isConstant(m.Lifetime) {
			// The integral comes nowhere near 0, unless a coin renews the system, which it may do rarely.
			reach := e.Reach * indicator(w.afterCM.renewal+w.afterPM.renewal > 0)
			return smoothedIfBetter(e, "integrated hazard", reach, w.integratedHazard(plan, prices, length))
		}
	}
	return e
}

// integratedHazard charges for the hazard that a history lives through, in place of its failures. The two
// have the same mean, since each failure uses up a unit exponential draw of hazard.
func (w *wear) integratedHazard(plan schedule, prices model.Costs, length float64) func(*Stream) Replication {
	return func(s *Stream) Replication {
		l, hazard := w.newLife(s), 0.0
		l.observe = func(st sojourn) {
			if st.maintained && !st.preventive {
				hazard += l.exposure
			} else {
				hazard += min(max(w.failure.hazardAt(st.age+st.gap)-w.failure.hazardAt(st.age), 0), l.exposure)
			}
		}
		return func() (float64, float64) {
			hazard = 0
			pms, _ := l.play(plan)
			return bill(prices, float64(pms), hazard, 0), length
		}
	}
}

// A risk is a law's cumulative hazard and its inverse, tabulated.
type risk struct{ hazards, ages *numeric.Table }

func newRisk(law model.Law, oldest float64) risk {
	low, high := ageOctaves(law, oldest)
	return risk{numeric.NewTable(law.CumulativeHazard, low, high), inverseHazardTable(law, oldest)}
}

func (r risk) hazardAt(age float64) float64 {
	if age == 0 {
		return 0
	}
	return r.hazards.At(age)
}

// A setback is an effect in the form that all share: the age after it is
// ofAge·A + ofGap·W, unless a coin renews the system.
type setback struct{ ofAge, ofGap, renewal float64 }

func newSetback(m model.Maintenance) setback {
	s := setback{ofAge: m.AgeAfter(1, 0), ofGap: m.AgeAfter(0, 1)}
	if m.Effect == model.BrownProschan {
		s.renewal = m.Efficiency
	}
	return s
}

// wear is the part of a system that its replications share.
type wear struct {
	model.VirtualAge
	failure, pm      risk
	afterCM, afterPM setback
	randomPM         bool
}

func newWear(m model.VirtualAge) *wear {
	w := &wear{VirtualAge: m, failure: newRisk(m.Lifetime, m.Time), afterCM: newSetback(m.CM), afterPM: newSetback(m.PM)}
	w.randomPM = m.HasPM() && m.Policy != model.Planned
	if m.Policy == model.Independent {
		w.pm = newRisk(m.PMLifetime, m.Time)
	}
	return w
}

// A schedule says when a history ends, and when its planned PMs fall.
type schedule struct {
	end      float64
	failures int // it also ends at this one
	// pmAt gives the time of a PM by its number from 0, and +Inf after the last.
	pmAt func(int) float64
}

func (w *wear) regularPlan(end float64) schedule {
	m := w.VirtualAge
	m.Time = end
	count := m.PlannedPMs()
	return schedule{end, math.MaxInt, func(i int) float64 {
		if float64(i) >= count {
			return math.Inf(1)
		}
		return min(m.PlannedAt(float64(i+1)), end)
	}}
}

// A sojourn is the time between two maintenances, or from the last to the end.
type sojourn struct {
	age, gap               float64 // the virtual age at its start, and its length
	end                    float64
	maintained, preventive bool
}

// A life plays histories on one stream.
type life struct {
	*wear
	stream           *Stream
	exposures, coins *Source
	exposure         float64       // the hazard before the next failure, as last drawn
	observe          func(sojourn) // nil unless someone wants each sojourn
}

func (w *wear) newLife(s *Stream) *life {
	l := &life{wear: w, stream: s, exposures: s.Source(unitExponential)}
	if w.randomPM || w.afterCM.renewal > 0 || w.afterPM.renewal > 0 {
		l.coins = s.Uniform()
	}
	return l
}

// nextRisk returns the virtual age at which the next unplanned maintenance falls, and its kind.
func (l *life) nextRisk(age float64) (at float64, preventive bool) {
	survived := l.failure.hazardAt(age)
	l.exposure = l.exposures.Next()
	hazard := survived + l.exposure
	if !l.randomPM {
		return l.failure.ages.At(hazard), false
	}
	switch l.Policy {
	case model.Independent:
		failure, pm := l.failure.ages.At(hazard), l.pm.ages.At(l.pm.hazardAt(age)+l.exposures.Next())
		return min(failure, pm), pm < failure
	case model.Proportional:
		return l.failure.ages.At(hazard), l.coins.Next() < l.PMShare
	}
	// Langseth and Lindqvist. A pair whose PM would already have come is drawn again.
	for l.coins.Next() < l.PMShare {
		if early := hazard * l.coins.Next(); early > survived {
			return l.failure.ages.At(early), true
		}
		hazard = survived + l.exposures.Next()
	}
	return l.failure.ages.At(hazard), false
}

// play runs one history and counts its maintenances.
func (l *life) play(plan schedule) (pms, failures int) {
	now, age, nextPM := 0.0, 0.0, plan.pmAt(0)
	for failures < plan.failures {
		at, preventive := l.nextRisk(age)
		gap := at - age
		if gap < 0 { // by rounding
			gap = 0
		}
		next, effect := now+gap, &l.afterCM
		switch {
		case next >= nextPM && nextPM <= plan.end:
			next, gap, preventive = nextPM, nextPM-now, true
			nextPM = plan.pmAt(pms + 1)
		case next > plan.end || now == plan.end:
			if l.observe != nil {
				l.observe(sojourn{age: age, gap: plan.end - now, end: plan.end})
			}
			l.stream.events += int64(pms+failures) + 1
			return pms, failures
		}
		if preventive {
			pms, effect = pms+1, &l.afterPM
		} else {
			failures++
		}
		if l.observe != nil {
			l.observe(sojourn{age, gap, next, true, preventive})
		}
		now, age = next, effect.ofAge*age+effect.ofGap*gap
		if effect.renewal > 0 && l.coins.Next() < effect.renewal {
			age = 0
		}
		if l.stream.tracing() {
			l.stream.note(now, maintenanceName(preventive)+"; the virtual age is now %.6g", age)
		}
	}
	return pms, failures
}

func maintenanceName(preventive bool) string {
	if preventive {
		return "PM"
	}
	return "failure"
}

func (l *life) firstMaintenance(q model.Quantity) Replication {
	planned, anyKind, wantPM := l.Policy == model.Planned, q == model.FirstSurvival, q == model.PMSubsurvival
	return func() (float64, float64) {
		at, preventive := l.nextRisk(0)
		if planned && at >= l.Period {
			at, preventive = l.Period, true
		}
		l.stream.events++
		if l.stream.tracing() {
			l.stream.note(at, maintenanceName(preventive))
		}
		return indicator(at > l.Time && (anyKind || preventive == wantPM)), 1
	}
}
