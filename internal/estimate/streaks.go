package estimate

import (
	"math"

	"github.com/mcvalidate/mcvalidate/model"
)

// A streak is a run of luck at the start of a history: every draw is short, or every coin falls on one side.
// No one step of it is unlikely enough for shaking to pick, yet it may end in an explosion of failures.
type streak struct {
	left, length float64
	// depth, unless 0, is the logarithm of what the first draw's hazard is divided by. Later ones are shortened less.
	depth float64
	heads bool
}

func (p *pilot) shortDraw(law model.Law) float64 {
	shrink, exposure := math.Exp(-p.depth*p.left/p.length), -math.Log(p.uniform())
	p.left--
	p.likelihood *= shrink * math.Exp(exposure*(1-shrink)) // the likelihood ratio
	return law.InverseCumulativeHazard(shrink * exposure)
}

func (p *pilot) luckyToss(chance float64) bool {
	p.left--
	if p.heads {
		p.likelihood *= chance
	} else {
		p.likelihood *= 1 - chance
	}
	return p.heads
}

// addStreaks widens a range of outcomes by those of streaks that end far outside it, and could move the mean.
func (p *pilot) addStreaks(found *Span, typical tally, size float64, shaken Replication) {
	const tries, longest, deepest, far = 200, 128, 12, 8
	defer func() { p.streak = streak{} }()
	before := *found
	widen := func(e *Extremes, known Extremes, outcome, typical, size float64) {
		if gap := math.Abs(outcome - typical); gap > far*(known.Most-known.Least) && min(p.likelihood, 1)*gap >= noticeableShare*size {
			e.include(outcome)
		}
	}
	for i, work := 0, pilotWork; i < tries && work > 0; i++ {
		length := math.Ceil(math.Pow(longest, p.uniform()))
		p.streak = streak{left: length, length: length, heads: i%8 == 0}
		if i%4 > 0 {
			p.depth = deepest * p.uniform() / math.Sqrt(max(length/8, 1))
		}
		_ = p.forgiving(func() {
			reward, length := shaken()
			widen(&found.Reward, before.Reward, reward, typical.reward, size)
			widen(&found.Length, before.Length, length, typical.length, math.Abs(typical.length))
		})
		work -= min(p.Work(), pilotWork/16) // an explosion is long, and the first may be too unlikely to count
		if *found != before && p.Work() > pilotWork/16 {
			break
		}
	}
}
