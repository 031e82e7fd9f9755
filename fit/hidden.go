package fit

import (
	"math"

	"github.com/mcvalidate/mcvalidate/model"
)

// hiddenAge is a system under Brown and Proschan's effect, whose coins nobody
// saw. Its age follows from which maintenance last renewed it, so a forward
// recursion over that one sums all the coins out.
type hiddenAge struct {
	competing
	cm, pm  model.Maintenance
	guesses []guess
}

// A guess is one possible age, with its chance given the record so far.
type guess struct {
	age, weight    float64
	exposure, rate float64 // of the gap in hand
}

// Guesses below the negligible weight are dropped once there are many, which
// keeps a long record's cost in proportion to its length.
const (
	manyGuesses = 40
	negligible  = 1e-20
)

func (h *hiddenAge) age() float64 {
	mean := 0.0
	for _, guess := range h.guesses {
		mean += guess.weight * guess.age
	}
	return mean
}

func (h *hiddenAge) step(g gap) (exposure, rate float64) {
	exposure, rate = h.weigh(g)
	switch g.ending {
	case failure:
		h.maintain(h.cm, g.to)
	case service:
		h.maintain(h.pm, g.to)
	case recordEnd:
		h.guesses = append(h.guesses[:0], guess{weight: 1})
	}
	return exposure, rate
}

// weigh applies Bayes's rule for a gap.
func (h *hiddenAge) weigh(g gap) (exposure, rate float64) {
	least := math.Inf(1) // taken out of the exposures, against underflow
	for i := range h.guesses {
		guess := &h.guesses[i]
		guess.exposure, guess.rate = h.span(guess.age+g.from, guess.age+g.to, g.chance())
		least = min(least, guess.exposure)
	}
	survival, density := 0.0, 0.0
	for i := range h.guesses {
		guess := &h.guesses[i]
		guess.weight *= math.Exp(least - guess.exposure)
		survival += guess.weight
		guess.weight *= guess.rate
		density += guess.weight
	}
	for i := range h.guesses {
		h.guesses[i].weight /= density
	}
	return least - math.Log(survival), density / survival
}

func (h *hiddenAge) maintain(m model.Maintenance, length float64) {
	renewed, floor := 0.0, 0.0
	switch m.Effect {
	case model.BrownProschan:
		renewed = m.Efficiency
	case model.AGAN:
		renewed = 1
	}
	if len(h.guesses) > manyGuesses {
		floor = negligible
	}
	kept := h.guesses[:0]
	for _, old := range h.guesses {
		if weight := old.weight * (1 - renewed); weight > floor {
			kept = append(kept, guess{age: m.AgeAfter(old.age, length), weight: weight})
		}
	}
	if renewed > 0 {
		kept = append(kept, guess{weight: renewed})
	}
	h.guesses = kept
}
