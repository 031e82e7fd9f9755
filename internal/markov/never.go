package markov

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
)

// This file is for an "until" that may never hold. A history that does not end comes to rest in a closed class.

// An endless says, for each of the explorer's rewards, whether a history may go on earning it for ever.
type endless [len(earnings{})]bool

// endAtClosedClasses makes each class in which the until never holds an end, with the final value that it keeps.
func (x *explorer) endAtClosedClasses() (earns endless) {
	for _, class := range x.graph().closedClasses() {
		if x.ended[class[0]] {
			continue
		}
		x.load(x.states.key(class[0]))
		x.elapsed = 0
		final := x.finalValues()
		for _, state := range class {
			if x.load(x.states.key(state)); x.finalFlows || x.finalValues() != final {
				x.Fail(obstacleAt(x.in.Name, "its until may never hold, and its final value then goes on changing"))
			}
			x.ended[state] = true
			for k := range x.rewards {
				r := &x.rewards[k]
				earns[k] = earns[k] || r.rate != nil && r.rate[state] > 0 || x.hasPeriods && x.paysIn(state, k)
				if final[k].Value >= tiny {
					if r.final == nil {
						r.final = make([]float64, x.states.len())
					}
					r.final[state] = x.certainly(final[k])
				}
			}
		}
	}
	return earns
}

func (x *explorer) paysIn(state int32, k int) bool {
	return int(state) < len(x.paysAtExpiry) && x.paysAtExpiry[state][k]
}

// infinity returns +Inf or −Inf if a quantity's own reward is earned for ever, and otherwise 0.
func (x *explorer) infinity(earns endless) float64 {
	const gains, losses = 0, 1
	switch {
	case slices.Contains(earns[2:], true):
		bail.If(obstacleAt(x.in.Name, "its until may never hold, and what it is over is then infinite"))
	case earns[gains] && earns[losses] || x.mixedSigns && earns != endless{}:
		bail.If(obstacleAt(x.in.Name, "its until may never hold, and both gains and losses then go on for ever"))
	case earns[gains]:
		return math.Inf(1)
	case earns[losses]:
		return math.Inf(-1)
	}
	return 0
}
