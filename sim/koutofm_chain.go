package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/model"
)

// A link is one level of the Markov chain.
type link struct {
	stay                float64 // the mean time here
	up                  uint64  // the bits of the chance that a failure ends it
	rewardRate, onEntry float64
	// shares are the parts of a coin's range that stand for a repair and for a failure.
	shares [2]struct{ from, stretch float64 }
}

// A chain steps the number of failed units. Every level is a fresh start, so
// cycles may begin at any.
type chain struct {
	stream *Stream
	links  []link
	// stays is nil when each stay takes its mean, which leaves the means as they are.
	stays, coins *Source
}

// never is a level that no walk meets.
const never = -1

func (sh *shop) chainCycles(auto bool) Experiment {
	links := make([]link, len(sh.levels))
	for x, l := range sh.levels {
		total := l.failureRate + l.repairRate
		up := l.failureRate / total
		links[x] = link{stay: 1 / total, up: math.Float64bits(up), rewardRate: l.rewardRate, onEntry: l.onEntry}
		shares := &links[x].shares
		shares[0].from, shares[0].stretch, shares[1].stretch = up, 1/(1-up), 1/up
	}
	auto = auto && sh.DownAt() > 1 // with two levels, the stays are all the chance there is
	regeneration, stop := sh.regenerationState(), never
	rare := sh.climbChance(regeneration) < rareClimb
	if auto && !rare && sh.quantity != model.MTTF {
		regeneration = sh.mostVisited()
	}
	back := regeneration
	if sh.quantity == model.MTTF {
		if stop = sh.DownAt(); !rare { // whole histories
			regeneration, back = 0, never
		}
	}

	e := Experiment{weighted: auto && rare}
	var falls []float64
	if e.weighted {
		falls = biasedFalls(links, regeneration, sh.target)
	}
	e.Setup = func(s *Stream) Replication {
		c := &chain{stream: s, links: links, coins: s.Uniform()}
		if !auto {
			c.stays = s.Source(unitExponential)
		}
		if !e.weighted && stop == never { // the end of a cycle cannot be predicted, so one walk takes many
			return s.inBulk(func(cycles int64) (float64, float64) {
				p := c.walk(regeneration, regeneration, never, cycles)
				return p.reward, p.length
			})
		}
		fair := func() passage { return c.walk(regeneration, back, stop, 1) }
		var biased func() passage
		if e.weighted {
			biased = func() passage { return c.climb(falls, regeneration, stop) }
		}
		var leadIn func() float64
		if regeneration > 0 {
			leadIn = func() float64 { return c.walk(0, regeneration, never, 1).length }
		}
		return sh.cycles(fair, biased, leadIn)
	}
	sh.allowForLongCycles(&e, regeneration)
	switch {
	case e.weighted:
		e.technique = "failure biasing"
		sh.boundWeights(&e, climbWeight(links, falls, regeneration), e.Reach)
	case auto:
		e.technique = "mean holding times"
	}
	return e
}

// walk steps from a level until it has met the regeneration state so many times, or meets stop.
//
// With mean stays one coin serves many steps. Its place within the share that it fell into is again uniform, and
// is stretched to make the next. So a short cycle depends on one coordinate, which Sobol' points stratify.
func (c *chain) walk(x, regeneration, stop int, returns int64) (p passage) {
	const mostStretch = 1 << 16    // leaves a coin 36 of its bits
	const belowOne = 0x3ff<<52 - 1 // rounding must not carry a coin further
	steps, martingale := int64(0), 0.0
	coin, stretched := uint64(0), math.Inf(1)
	for {
		l := &c.links[x]
		if stretched > mostStretch {
			coin = math.Float64bits(c.coins.Next())
			if c.stays == nil {
				stretched = 1
			}
		}
		// Positive floats order as their bits do. The sign of the difference is
		// the toss, because a branch on it could not be predicted.
		fails := int((coin - l.up) >> 63)
		stay := l.stay
		if c.stays != nil {
			stay *= c.stays.Next()
		} else {
			share := &l.shares[fails]
			coin = min(math.Float64bits((math.Float64frombits(coin)-share.from)*share.stretch), belowOne)
			stretched *= share.stretch
			martingale += float64(fails) - math.Float64frombits(l.up)
		}
		p.length += stay
		p.reward += stay*l.rewardRate + l.onEntry
		x += 2*fails - 1
		steps++
		if c.stream.tracing() {
			noteLevel(c.stream, p.length, x+1-2*fails, x, len(c.links)-1)
		}
		if returns += (int64(uint32(x^regeneration)) - 1) >> 63; returns == 0 || x == stop { // −1 there, with no branch
			break
		}
	}
	c.stream.events += steps
	c.stream.control += martingale
	p.reached = indicator(x == stop)
	return p
}

// biasedFalls returns, for each level from the regeneration state up to the target, the chance
// of a repair on a biased climb. Just above the regeneration state it is small. Further up, each
// detour of a step up and back keeps its fair chance, so that detours do not
// scatter the weights. Where the rates are level, that swaps the chances of
// failure and repair (Parekh and Walrand 1989).
func biasedFalls(links []link, regeneration, target int) []float64 {
	up := func(x int) float64 { return math.Float64frombits(links[x].up) }
	falls := make([]float64, target)
	for x := regeneration; x < target; x++ {
		switch falls[x] = 1 - up(x); {
		case x == regeneration+1:
			falls[x] = min(falls[x], up(x), 0.1)
		case x > regeneration:
			falls[x] *= up(x-1) / (1 - falls[x-1])
		}
	}
	return falls
}

// climbWeight is the likelihood ratio of every climb that arrives, since detours leave it as it is.
func climbWeight(links []link, falls []float64, regeneration int) float64 {
	weight := 1.0
	for x := regeneration; x < len(falls); x++ {
		weight *= math.Float64frombits(links[x].up) / (1 - falls[x])
	}
	return weight
}

// climb plays a cycle that is biased until the target is reached.
func (c *chain) climb(falls []float64, regeneration, stop int) passage {
	weight, x := 1.0, regeneration
	for x < len(falls) {
		up, fall := math.Float64frombits(c.links[x].up), falls[x]
		c.stream.events++
		if c.coins.Next() >= fall {
			x, weight = x+1, weight*up/(1-fall)
		} else if x, weight = x-1, weight*(1-up)/fall; x <= regeneration {
			return passage{}
		}
	}
	if x == stop {
		return passage{reached: weight}
	}
	return passage{reward: c.walk(x, regeneration, never, 1).reward, reached: weight}
}
