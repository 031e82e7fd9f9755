package analytic

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/maths/risks"
	"github.com/mcvalidate/mcvalidate/model"
)

func (s *Solver) virtualAge(m model.VirtualAge, q model.Quantity, f Formula) (computation, error) {
	if err := offered(q, f, Exact); err != nil {
		return nil, err
	}
	switch {
	case q == model.FirstSurvival || q == model.PMSubsurvival || q == model.CMSubsurvival:
		return func() Result { return firstMaintenance(m, q).result() }, nil
	case q == model.CMIntensityRatio || q == model.PMIntensityRatio:
		// A count and its integrated intensity have the same mean.
		return func() Result { return Result{Value: 1} }, nil
	case q == model.PMCount && (!m.HasPM() || m.Policy == model.Planned):
		return func() Result { return Result{Value: m.PlannedPMs()} }, nil
	}
	counts := s.maintenanceCounts(m)
	if counts == nil {
		return nil, uncovered(f, "for counts with these effects")
	}
	return func() Result {
		failures, pms := counts()
		if q == model.PMCount {
			return pms.result()
		}
		return cycle{pms: pms, failures: failures, length: bounded{v: m.Time}}.rate(q, m.Costs).result()
	}, nil
}

// firstMaintenance gives the survival and sub-survival functions (eqs 1 and 2).
func firstMaintenance(m model.VirtualAge, q model.Quantity) bounded {
	share, h := m.PMShare, m.Lifetime.CumulativeHazard(m.Time)
	survival := closedForm(math.Exp(-h))
	var cm, pm bounded
	switch m.Policy {
	case model.Planned:
		if m.Time < m.Period {
			pm = closedForm(model.Survival(m.Lifetime, m.Period))
			cm = survival.minus(pm)
		}
	case model.Independent:
		cm, pm = comesFirst(m.Lifetime, m.PMLifetime, m.Time), comesFirst(m.PMLifetime, m.Lifetime, m.Time)
	case model.Proportional:
		cm, pm = survival.times(1-share), survival.times(share)
	case model.LangsethLindqvist:
		cm, pm = survival.times(1-share), survival.times(share*numeric.ScaledE2(h))
	default:
		cm = survival
	}
	switch {
	case q == model.CMSubsurvival:
		return cm
	case q == model.PMSubsurvival:
		return pm
	case m.Time == 0:
		return bounded{v: 1}
	}
	return cm.plus(pm).upTo(1)
}

// comesFirst is the chance that a risk comes after t, and before an independent rival.
func comesFirst(risk, rival model.Law, t float64) bounded {
	from := risk.CumulativeHazard(t)
	if from > 700 {
		return bounded{0, 1e-300}
	}
	var kinks []float64
	for _, corner := range append(laws.Corners(risk), laws.Corners(rival)...) {
		kinks = append(kinks, risk.CumulativeHazard(corner))
	}
	// Two laws may start at the same age, and a time counted from 0 would not tell their first failures apart.
	risk, start := laws.Unshifted(risk)
	rival, rivalStart := laws.Unshifted(rival)
	value, bound := numeric.IntegrateMonotone(func(h float64) float64 {
		return math.Exp(-h - rival.CumulativeHazard(risk.InverseCumulativeHazard(h)+(start-rivalStart)))
	}, from, from+45, kinks...)
	return bounded{value, bound + 1e-12*value}
}

// An ageRule is a maintenance effect that leaves an age known from its time
// alone. With chance reset, a maintenance at time s sets the age to kept·s;
// otherwise it changes nothing.
type ageRule struct{ reset, kept float64 }

var asBadAsOld, asGoodAsNew = ageRule{}, ageRule{reset: 1}

func ruleOf(m model.Maintenance) (ageRule, bool) {
	switch rho := m.Efficiency; {
	case m.Effect == model.ABAO || m.Effect != model.AGAN && rho == 0:
		return asBadAsOld, true
	case m.Effect == model.AGAN || m.Effect == model.ARAInf && rho == 1:
		return asGoodAsNew, true
	case m.Effect == model.BrownProschan:
		return ageRule{reset: rho}, true
	}
	return ageRule{reset: 1, kept: 1 - m.Efficiency}, m.Effect == model.ARA1
}

// maintenanceCounts returns the computation of the mean counts, or nil if there is none.
func (s *Solver) maintenanceCounts(m model.VirtualAge) func() (failures, pms bounded) {
	rule, known := ruleOf(m.CM)
	pmRule, pmKnown := ruleOf(m.PM)
	switch {
	case !known:
		return nil
	case m.Policy == model.Planned && m.PlannedPMs() > 0:
		failures := s.plannedFailures(m, rule)
		if failures == nil {
			return nil
		}
		return func() (bounded, bounded) { return failures(), bounded{v: m.PlannedPMs()} }
	case m.HasPM() && m.Policy != model.Planned && (!pmKnown || pmRule != rule):
		return nil
	}
	return func() (bounded, bounded) { return s.countsByRule(m, rule, 0, m.Time) }
}

// plannedFailures adds up the periods, where the age after each PM is certain.
func (s *Solver) plannedFailures(m model.VirtualAge, rule ageRule) func() bounded {
	pmRule, pmKnown := ruleOf(m.PM)
	within := func(age, length float64) bounded {
		failures, _ := s.countsByRule(m, rule, age, max(length, 0))
		return failures
	}
	pms := m.PlannedPMs()
	// ARA1 takes back a share of the gap since the last maintenance. Beside
	// another effect that gap is random, and a PM that does nothing still ends it.
	gapFree := m.CM.Effect != model.ARA1 || rule == asBadAsOld
	switch {
	case pmKnown && pmRule == asGoodAsNew && (m.PM.Effect != model.ARA1 || rule == asGoodAsNew):
		return func() bounded { return within(0, m.Period).times(pms).plus(within(0, m.Time-m.PlannedAt(pms))) }
	case pmKnown && pmRule == asBadAsOld && gapFree:
		return func() bounded { return within(0, m.Time) }
	case rule == asBadAsOld && m.PM.Effect == model.ARAInf, m.PM.Effect == model.ARA1 && m.PM == m.CM:
		return func() (sum bounded) {
			age := 0.0
			for i := 0.0; i <= pms; i++ {
				sum = sum.plus(within(age, min(m.Period, m.Time-m.PlannedAt(i))))
				age = m.PM.AgeAfter(age, m.Period)
			}
			return sum
		}
	}
	return nil
}

// countsByRule returns the mean counts of unplanned maintenance over a length
// of time from an age, when all of it follows one rule.
func (s *Solver) countsByRule(m model.VirtualAge, rule ageRule, age, length float64) (failures, pms bounded) {
	s.spend(500)
	fixedShares := m.Policy != model.Independent && m.Policy != model.LangsethLindqvist
	var all bounded
	switch {
	case length == 0:
		return failures, pms
	case rule == asBadAsOld:
		all = closedForm(risks.Cumulative(m, age+length)).minus(closedForm(risks.Cumulative(m, age)))
		if !fixedShares {
			failures = minimalFailures(m, length)
		}
	case fixedShares && rule.kept == 0 && (rule.reset == 1 || laws.AsPolygon(m.Lifetime) == nil):
		// The resets renew the system, and are that share of all maintenance.
		all = count(s.epochs(thin(m.Lifetime, rule.reset), 1, Exact), length, 0, endless).times(1 / rule.reset)
	default:
		all, failures = volterra{s, m, rule, age, length, !fixedShares}.solve()
	}
	switch {
	case !fixedShares:
		return failures, all.minus(failures)
	case m.Policy == model.Proportional:
		return all.times(1 - m.PMShare), all.times(m.PMShare)
	}
	return all, bounded{}
}

// minimalFailures integrates the CM intensity from new, over the failure risk's cumulative hazard.
func minimalFailures(m model.VirtualAge, length float64) bounded {
	h := m.Lifetime.CumulativeHazard(length)
	if m.Policy == model.Independent {
		return closedForm(h)
	}
	value, bound := numeric.IntegrateMonotone(func(h float64) float64 {
		return (1 - m.PMShare) / risks.Unforestalled(m.PMShare, h) // eq. 9
	}, 0, h)
	return bounded{value, bound + 1e-13*value}
}

// thinned is a law with a share of its hazard. Only the inverter may use it,
// and at ratio 1, for its moments are still those of the whole law.
type thinned struct {
	model.Law
	share float64
}

func thin(law model.Law, share float64) model.Law {
	if share == 1 {
		return law
	}
	return thinned{law, share}
}

func (t thinned) Hazard(age float64) float64 { return t.share * t.Law.Hazard(age) }

func (t thinned) CumulativeHazard(age float64) float64 { return t.share * t.Law.CumulativeHazard(age) }

func (t thinned) InverseCumulativeHazard(h float64) float64 {
	return t.Law.InverseCumulativeHazard(h / t.share)
}
