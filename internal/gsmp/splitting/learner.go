package splitting

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A Learner makes a guide, from histories in which every choice is followed about once. What a choice is worth is
// the mean over its samples of what they earn, plus what the choices after them are worth: the samples of those
// that were followed, and what is known of the others. That is a tree backup (Precup, Sutton and Singh 2000).
type Learner struct {
	sampler *Sampler
	guide   *Guide
	share   float64
	// Mean is the leg's outcome, as far as it has been learnt.
	Mean Row
	// Met counts, for each way, the times that a branch took it.
	Met []int
	// Ran marks the clocks that were running in some branch.
	Ran []bool
}

// NewLearner starts a guide, with cells of some resolution.
func NewLearner(a *system.Analysis, leg Leg, resolution Resolution, stream gsmp.Stream, tables *gsmp.Tables) *Learner {
	const firstReach = 1e4
	g := &Guide{analysis: a, leg: leg, resolution: resolution, points: map[key]*point{}, reach: firstReach, visits: 1}
	if a.Rewards[0].Kind == system.Final && a.Until == nil && len(a.Tallies) == 0 {
		const finest = 1e-9 // of the horizon
		g.lastMoment = max(a.ShortestDelay()/4, finest*a.At)
	}
	g.columns = Exit + max(len(leg.Renewals)-1, 0)
	if leg.Batch != nil {
		g.columns = Exit + len(leg.Batch.Regimes) - 1
	}
	l := &Learner{guide: g, Met: make([]int, len(a.Ways)), Ran: make([]bool, len(a.Clocks))}
	l.sampler = newSampler(g, newEngine(a, stream, tables, probeOf(a, func(way int) { l.Met[way]++ })))
	l.sampler.learner = l
	clear(l.Met) // compiling evaluates some terms, in no state of the system
	return l
}

func probeOf(a *system.Analysis, met func(way int)) *gsmp.Probe {
	return &gsmp.Probe{Watch: a.Watcher(met), Fired: func(clock int) { met(a.WayOf(clock)) }}
}

// Steps counts the moves so far.
func (l *Learner) Steps() int { return l.sampler.Steps }

// Round plays histories until each choice has had a few more samples, and for at least some steps. It reports
// false if that takes too many, or if a branch is lost.
func (l *Learner) Round(fewestSteps, mostSteps int) bool {
	// What earlier rounds found rested on a worse guide, and so counts for less.
	const fading, fewestHistories, mostPoints = 0.5, 3, 15_000
	g, s := l.guide, l.sampler
	g.histories, g.mostSteps = g.histories*fading, mostSteps/fewestHistories
	g.eachChoice(func(c *choice) { c.flux, c.weight, c.most = c.flux*fading, c.weight*fading, 0 })
	for first, played := s.Steps, 0; played < fewestHistories || s.Steps-first < fewestSteps; played++ {
		g.histories++
		outcome := s.Play()
		if s.Lost || s.Steps > s.lastStep || len(g.points) > mostPoints {
			return false
		}
		outcome.Add(-1, &l.Mean)
		l.Mean.Add(1/g.histories, &outcome)
	}
	return true
}

// Deepen has the next round follow far less likely choices. It reports false once those are as good as impossible.
func (l *Learner) Deepen() bool {
	const deepest = 1e120 // the square of an outcome must still be a float
	l.guide.reach = max(l.guide.reach*1e4, math.Pow(l.guide.reach, 1.25))
	return l.guide.reach < deepest
}

// Aim says what each column is worth, as a share of the quantity, and the most that one branch can bring of each.
func (l *Learner) Aim(worth, largest Row) {
	const least = 0.01 // a leg that matters less need not be known as well as the others
	g, sizes := l.guide, l.Mean.Sizes()
	l.share = max(worth.Dot(&sizes), least)
	g.worth = Row{}
	g.worth.Add(1/l.share, &worth)
	g.reach = min(reachMargin*max(g.worth.Dot(&largest), 1), 1e150)
}

// Share is the leg's own, of the quantity.
func (l *Learner) Share() float64 { return l.share }

// Reach is the inverse of the least chance that could matter.
func (l *Learner) Reach() float64 { return l.guide.reach }

// Guide ends the learning. It shares the work of a history out, between what seems to matter and all the rest.
func (l *Learner) Guide() *Guide {
	const (
		stepsToBoost = 6 // of a history, for each further rare branch that it is given
		// The boost may add this much work, and so may the branches that only cover a choice.
		boostShare, coverShare = 5, 0.5
		mostVisits             = 0.2
	)
	g := l.guide
	l.sampler.learner, g.visits, g.mostSteps = nil, 0, deepest
	bare := l.stepsEach()
	g.boost = bare / stepsToBoost
	steps := l.stepsEach()
	if added := steps/bare - 1; added > boostShare {
		g.boost, steps = g.boost*boostShare/added, bare*(1+boostShare)
	}
	g.visits = min(coverShare*steps/float64(2*g.Choices()), mostVisits) // each takes a step or two
	if added := l.stepsEach()/steps - 1; added > coverShare {
		g.visits *= max(coverShare/added, 0.25)
	}
	g.mostSteps = 100*int(steps) + deepest
	g.rateAll()
	return g
}

// stepsEach tries the guide as it stands.
func (l *Learner) stepsEach() float64 {
	const trialSteps, fewestHistories, mostSteps = 4000, 16, 40_000
	g, s := l.guide, l.sampler
	g.rateAll()
	first, histories := s.Steps, 0.0
	for ; s.Steps-first < trialSteps || histories < fewestHistories && s.Steps-first < mostSteps; histories++ {
		s.Play()
	}
	return float64(s.Steps-first) / histories
}

// offer notes the weight that comes to a decision, and returns its point with the importances as they now are.
func (l *Learner) offer(at key, p *point, d decision, weight float64) *point {
	const ordinary = 0.1 // a weight or a chance that plain histories would show too
	chances := d.chances()
	if p == nil {
		p = &point{choices: make([]choice, len(chances)), isDraw: d.isDraw()}
		l.guide.points[at] = p
	}
	for i, chance := range chances {
		c := &p.choices[i]
		if p.underWay == 0 || weight > ordinary || chance < ordinary || c.flux == 0 {
			c.flux += weight * chance
		}
	}
	l.guide.rate(p)
	p.underWay++
	return p
}

func (l *Learner) observe(c *choice, weight float64, outcome *Row) {
	c.weight += weight
	for column, x := range outcome[:l.guide.columns] {
		c.value[column] += (x - c.value[column]) * (weight / c.weight)
	}
	sizes := outcome.Sizes()
	c.most = max(c.most, l.guide.worth.Dot(&sizes))
}
