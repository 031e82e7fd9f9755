package sim

import (
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
)

// A level is what holds while a given number of units have failed.
type level struct {
	failureRate float64
	repairRate  float64 // of all busy crews, at their mean speed
	rewardRate  float64
	onEntry     float64 // the reward for arriving here
}

// A shop is a k-out-of-m system with the rewards of one quantity.
type shop struct {
	model.KOutOfM
	quantity model.Quantity
	levels   []level
	// target is the lowest level that matters to the quantity.
	target int
}

// rareClimb is the chance of reaching the target in a cycle below which
// failures are made likelier, and weighted back.
const rareClimb = 0.01

// kOutOfM plays the repair shop on its event calendar, or steps its Markov
// chain where all times are exponential.
func kOutOfM(m model.KOutOfM, q model.Quantity, auto bool) Experiment {
	sh := newShop(m, q)
	var e Experiment
	_, exponential := laws.SteadyRate(m.RepairTime)
	switch {
	case q == model.Reliability || q == model.PointAvailability:
		e = sh.histories(auto)
	case exponential:
		e = sh.chainCycles(auto)
	default:
		e = sh.calendarCycles(auto)
	}
	e.Name = "k-out-of-m"
	e.Certain = e.Certain || q == model.MeanQueue && m.Crews >= m.DownAt()
	return e
}

func newShop(m model.KOutOfM, q model.Quantity) *shop {
	sh := &shop{KOutOfM: m, quantity: q, levels: make([]level, m.DownAt()+1), target: m.DownAt()}
	meanRepair := m.RepairTime.Mean()
	for failed := range sh.levels {
		l, down := &sh.levels[failed], failed == m.DownAt()
		l.failureRate, l.repairRate = m.NextFailureRate(failed), float64(min(failed, m.Crews))/meanRepair
		switch q {
		case model.StateProbability:
			l.rewardRate = indicator(failed == m.N)
		case model.MeanQueue:
			l.rewardRate = float64(max(failed-m.Crews, 0))
		case model.FailureFrequency:
			l.onEntry = indicator(down)
		default:
			l.rewardRate = indicator(down)
		}
		if l.rewardRate > 0 {
			sh.target = min(sh.target, failed)
		}
	}
	return sh
}

// A passage is what one cycle yields.
type passage struct {
	reward, length float64
	// reached is 0 for a cycle that missed the target, and else its likelihood ratio.
	reached float64
}

// cycles estimates the quantity from regenerative cycles. With a biased cycle,
// that one gives the rare side of the ratio and a fair cycle the other.
func (sh *shop) cycles(fair, biased func() passage, leadIn func() float64) Replication {
	mttf := sh.quantity == model.MTTF
	return func() (float64, float64) {
		common := fair()
		rare := common
		if biased != nil {
			rare = biased()
			rare.reward *= rare.reached
		}
		switch {
		case !mttf:
			return rare.reward, common.length
		case rare.reached > 0 && leadIn != nil:
			return common.length + rare.reached*leadIn(), rare.reached
		default:
			return common.length, rare.reached
		}
	}
}

func noteLevel(s *Stream, now float64, from, to, downAt int) {
	event := "a unit fails"
	if to < from {
		event = "a repair ends"
	}
	switch downAt {
	case to:
		event += ", and the system goes down"
	case from:
		event += ", and the system comes up"
	}
	s.note(now, event+"; %g failed", float64(to))
}
