package gsmp

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A reward is the part of a quantity that builds up with time.
type reward struct {
	system.Reward
	value      lang.Operand
	breakPoint func(wait float64) float64
}

func (h *History) connectRewards() {
	h.site, h.steady = nil, true
	for r, described := range h.Rewards {
		compiled := h.machine.Compile(described.Value)
		h.rewards = append(h.rewards, reward{described, compiled, h.machine.NextBreakPoint(described.Value)})
		value, level := &h.rewards[r].value, &h.levels[r]
		switch {
		case described.Kind == system.Final:
		case described.Value.Has(lang.Flows):
			h.steady = false
		case described.Value.Op == lang.Constant:
			*level = value.Value()
		default:
			operand := *value
			h.addReader(func() { *level = operand.Value() }, described.Value)
		}
	}
	if h.Until != nil {
		h.until = new(float64)
		holds := h.machine.Compile(h.Until)
		h.addReader(func() { *h.until = holds.Value() }, h.Until)
	}
}

// advance lets time pass.
func (h *History) advance(to moment) {
	stretch := to.since(h.now)
	first, second := h.levels[0]*stretch, h.levels[1]*stretch
	if !h.steady || !finite(first+second) {
		first, second = h.earn(0, stretch), h.earn(1, stretch)
	}
	h.Totals[0] += first
	h.Totals[1] += second
	h.now = to
}

func (h *History) earn(r int, stretch float64) (earned float64) {
	if r >= len(h.rewards) || h.rewards[r].Kind == system.Final || stretch <= 0 {
		return 0
	}
	switch reward := &h.rewards[r]; {
	case reward.Value.Has(lang.Curved):
		h.stretch = stretch
		for from, to := 0.0, 0.0; from < stretch; from = to {
			to = min(reward.breakPoint(from), stretch)
			earned += h.integrate(&reward.value, reward.Value, from, to-from, 1e-13*math.Abs(h.Totals[r]+earned))
		}
	default:
		h.ahead = stretch / 2
		earned, h.ahead = stretch*reward.value.Value(), 0
	}
	if !finite(earned) {
		h.FailNotFinite(earned, h.rewards[r].Value)
	}
	return earned
}

func (h *History) checkUntil() {
	if math.IsNaN(*h.until) {
		h.Fail(system.NotANumber(h.Until, &h.machine))
	}
}

// Play plays a history that has an end, and returns its outcome.
func (h *History) Play() (reward, divisor float64) {
	h.Start()
	return h.Finish()
}

// Finish plays the rest of a history that has an end, and returns its outcome.
func (h *History) Finish() (reward, divisor float64) {
	if h.Run(h.At, Always) == Stopped {
		h.FailStopped()
	}
	return h.Outcome()
}

// A Scoring turns what a history has earned into the two sides of the quantity's ratio.
type Scoring struct {
	// perTime marks the rewards that are divided by the history's length.
	perTime [2]bool
	// With no second reward, a cycle is divided by its length and a whole history by 1.
	hasDivisor, isCycle bool
}

// ScoringOf returns that of whole histories, or of the cycles and stretches of a long run.
func ScoringOf(in *system.Instance, isCycle bool) Scoring {
	s := Scoring{hasDivisor: len(in.Rewards) > 1, isCycle: isCycle}
	for r, reward := range in.Rewards {
		s.perTime[r] = reward.Kind == system.Average && !isCycle
	}
	return s
}

// Outcome is given the totals of both rewards, with their final values, and the time that they took.
func (s Scoring) Outcome(first, second, time float64) (reward, divisor float64) {
	if s.perTime[0] {
		first /= time
	}
	switch {
	case s.perTime[1]:
		second /= time
	case s.hasDivisor:
	case s.isCycle:
		second = time
	default:
		second = 1
	}
	return first, second
}

// Outcome is that of a history that has come to its end.
func (h *History) Outcome() (reward, divisor float64) {
	totals, scoring := h.Totals, ScoringOf(h.Instance, false)
	for r := range h.rewards {
		totals[r] += h.Final(r)
	}
	if h.now.high == 0 && scoring.perTime != [2]bool{} {
		h.Fail(h.Name.Source().Errorf("a history ended at time 0, and there is no average over no time"))
	}
	return scoring.Outcome(totals[0], totals[1], h.now.high)
}

// Final returns the final value of a reward, and 0 for a reward of another kind.
func (h *History) Final(r int) float64 {
	reward := &h.rewards[r]
	if reward.Kind != system.Final {
		return 0
	}
	x := reward.value.Value()
	if !finite(x) {
		h.FailNotFinite(x, reward.Value)
	}
	return x
}

// Levels returns what Earned would grow by in a unit of time, and whether that stays the same.
func (h *History) Levels() (reward, divisor float64, steady bool) {
	if len(h.rewards) > 1 {
		return h.levels[0], h.levels[1], h.steady
	}
	return h.levels[0], 1, h.steady
}

// Earned returns the reward so far of a long-run quantity, and what that is divided by.
func (h *History) Earned() (reward, divisor float64) {
	return Scoring{hasDivisor: len(h.rewards) > 1, isCycle: true}.Outcome(h.Totals[0], h.Totals[1], h.now.high)
}
