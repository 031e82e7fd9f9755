package stategraph

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file puts a draw's expectation in place of the draw, where the description shows that this keeps the mean:
// conditional Monte Carlo.

// A jump is one way out of a state of a Markov chain. It takes the coins from low up to the next jump's, and
// stretch makes those a uniform number again.
type jump struct {
	low, stretch float64
	slot         int
}

func (n *node) addJumps() {
	total := 0.0
	for slot, rate := range n.Rates {
		if rate > 0 {
			n.jumps = append(n.jumps, jump{total, rate, slot})
			total += rate
		}
	}
	for i, j := range n.jumps {
		n.jumps[i].low, n.jumps[i].stretch = j.low/total, total/j.stretch
	}
	n.stay = 1 / total
}

// DiscreteTime returns a function that plays as [Graph.Play] does, but stays its mean time in each state: the
// discrete-time conversion of Hordijk, Iglehart and Schassberger (1976). It returns nil unless every clock has a
// steady rate and there is no horizon.
func (g *Graph) DiscreteTime() func() (reward, divisor float64) {
	hasDelay := slices.ContainsFunc(g.recorder.Timed, func(c *system.Clock) bool { return c.Rate == nil })
	if !math.IsInf(g.in.At, 1) || g.flowCount > 0 || !g.in.Features.Additive || hasDelay {
		return nil
	}
	uniform := g.stream.Open(nil)
	return func() (float64, float64) { return g.walk(uniform) }
}

// walk lets one coin decide many steps, so that a short cycle is one coordinate of a Sobol' point.
func (g *Graph) walk(uniform func() float64) (reward, divisor float64) {
	const mostStretch = 1 << 16 // leaves a coin 36 of its bits
	var at *node
	var first, second, now, coin float64
	var events int64
	due, link, stretched := uint(0), &g.first, math.Inf(1)
	for {
		e := *link
		if e == nil || e.to == nil {
			e = g.toss(link, at, due, now)
		}
		at, first, second, events = e.to, first+e.earned[0], second+e.earned[1], events+e.events
		g.counts.Seen |= e.seen
		if e.ends {
			break
		}
		if events > g.review {
			g.reviewLong(at, now, events)
		}
		if len(at.jumps) == 0 {
			g.standing(at, now).FailStopped()
		}
		if stretched > mostStretch {
			coin, stretched = uniform(), 1
		}
		taken := 0
		for i := 1; i < len(at.jumps); i++ {
			taken += int(math.Float64bits(at.jumps[i].low-coin) >> 63) // a branch here could not be predicted
		}
		j := &at.jumps[taken]
		coin, stretched = (coin-j.low)*j.stretch, stretched*j.stretch
		first, second, now = first+at.levels[0]*at.stay, second+at.levels[1]*at.stay, now+at.stay
		due, link = 1<<j.slot, &at.edges[j.slot]
	}
	g.counts.Events += events
	g.review = firstReview
	return g.outcome(at, first, second, now)
}

// A capture holds what a history would have come to, had it ended at the coins that it was spared.
type capture struct {
	captures                bool
	weight, reward, divisor float64
}

// ImplicitCapture returns a function that plays as [Graph.Play] does, but tosses none of the first coins that could
// end the history. It goes on, weighted by the chance that it would have, as a particle does that is not absorbed
// (Spanier and Gelbard 1969). It returns nil if no coin can end one.
func (g *Graph) ImplicitCapture() func() (reward, divisor float64) {
	if g.coin == nil || g.in.Until == nil && g.renewsIn == nil || g.flowCount > 0 {
		return nil
	}
	g.captures = true
	return func() (float64, float64) {
		g.weight, g.reward, g.divisor = 1, 0, 0
		reward, divisor := g.Play()
		return g.reward + g.weight*reward, g.divisor + g.weight*divisor
	}
}

// spare returns the edge that goes on, if an instant is one coin whose other side ends the history.
func (g *Graph) spare(link **edge, from *node, due uint, earned [2]float64, now float64) *edge {
	const leastWeight = 0.1 // below it, going on costs more than it removes of the variance
	coin := g.known(link, from, due, nil)
	if coin.to != nil || !(coin.chance > 0 && coin.chance < 1) || g.weight < leastWeight || now == 0 {
		return nil
	}
	on, end := g.known(&coin.branches[0], from, due, []uint8{0}), g.known(&coin.branches[1], from, due, []uint8{1})
	chance := coin.chance
	if on.ends {
		on, end, chance = end, on, 1-chance
	}
	if !end.ends || on.to == nil || on.ends {
		return nil
	}
	reward, divisor := g.outcome(end.to, earned[0]+end.earned[0], earned[1]+end.earned[1], now)
	g.reward, g.divisor = g.reward+g.weight*chance*reward, g.divisor+g.weight*chance*divisor
	g.weight *= 1 - chance
	g.counts.Seen |= end.seen
	return on
}
