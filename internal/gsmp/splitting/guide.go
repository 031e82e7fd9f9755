package splitting

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A Guide is an importance function, as a table over the choices that a leg meets. It only steers, so an error in
// it costs variance and moves no mean. Once it has been learnt, it may be shared.
//
// A choice's importance has two terms. One is what the rest of the leg is worth after it, as a share of the whole
// leg's worth. That alone would starve a way that the guide has misjudged. So the other is inversely proportional
// to the choice's flux, its mean weight in a history, which gives every choice a share of the samples whatever
// it seems to be worth (Cooper and Larsen 2001). That term ends only where the flux, times the most that the
// description lets a branch earn, is too small to matter.
type Guide struct {
	analysis   *system.Analysis
	leg        Leg
	resolution Resolution
	// lastMoment, unless 0, is the shortest time before the horizon that is told apart.
	lastMoment float64
	points     map[key]*point

	// worth weighs the columns, so that a whole leg is worth about 1.
	worth   Row
	columns int // those in use
	// reach is the importance of a branch that might earn the most, times a margin.
	reach float64
	// visits is how often a history takes each choice, at the least.
	visits float64
	// boost multiplies what a choice is worth beyond a whole leg, so that a long leg meets its rare ways many times.
	boost     float64
	histories float64
	mostSteps int
}

// reachMargin is how much further the guide explores than the estimate needs.
const reachMargin = 4

// A point is a decision in one cell.
type point struct {
	choices []choice
	isDraw  bool
	// underWay counts the times that the learner's branch has come through it.
	underWay int
}

// An importance is the inverse of the weight that suits a branch. byValue leaves out the term for the flux.
type importance struct{ total, byValue float64 }

type choice struct {
	importance
	// flux is the weight that has come to it, over all histories. An unlikely branch that goes round a loop
	// counts once in the choices that keep it there, so that it is not ended for having stayed long.
	// weight is that of its samples.
	flux, weight float64
	// value is the weighted mean of what its samples were worth, and most the worth of the greatest.
	value Row
	most  float64
}

// rate sets the importances of a point's choices.
func (g *Guide) rate(p *point) {
	const ordinary = 2 // times a whole leg's worth
	// A level that a draw must pass lies somewhere within a stratum, where few samples may have passed it.
	// So a stratum counts as worth this share of its neighbours at the least.
	const besideShare = 0.1
	before, worth := 0.0, g.worthOf(&p.choices[0])
	for i := range p.choices {
		c, after := &p.choices[i], 0.0
		if i+1 < len(p.choices) {
			after = g.worthOf(&p.choices[i+1])
		}
		own, visits := worth, g.visits
		if p.isDraw {
			own = max(own, besideShare*max(before, after))
		}
		if c.weight == 0 { // nothing is known of it
			visits = 1
		}
		c.byValue = max(1, own+g.boost*max(own-ordinary, 0))
		c.total = max(c.byValue, min(visits*g.histories/c.flux, g.reach))
		before, worth = worth, after
	}
}

// heldBy is half the importance that a stratum's value gives it. The point may be nil.
func (p *point) heldBy(stratum int) float64 {
	if p == nil {
		return 0
	}
	return p.choices[stratum].byValue / 2
}

func (g *Guide) rateAll() {
	for _, p := range g.points {
		g.rate(p)
	}
}

func (g *Guide) worthOf(c *choice) (worth float64) {
	for column, x := range c.value[:g.columns] {
		worth += g.worth[column] * math.Abs(x)
	}
	return worth
}

func (g *Guide) eachChoice(visit func(*choice)) {
	for _, p := range g.points {
		for i := range p.choices {
			visit(&p.choices[i])
		}
	}
}

// Choices counts those that could matter.
func (g *Guide) Choices() (count int) {
	g.eachChoice(func(c *choice) { count += int(indicator(c.flux*g.reach > g.histories)) })
	return count
}

// FewestHistories is how many it takes to have followed each choice that could matter often. That must be more
// where draws may make the samples of one choice differ widely.
func (g *Guide) FewestHistories() float64 {
	const visits, continuousVisits = 30, 100
	if g.analysis.Features.Draws {
		return continuousVisits / g.visits
	}
	return visits / g.visits
}

// Heaviest is about the most that one branch brings, as a share of a whole leg's worth.
func (g *Guide) Heaviest() (most float64) {
	const noticeable = 1e-3
	g.eachChoice(func(c *choice) {
		if g.worthOf(c)*c.flux > noticeable*g.histories {
			most = math.Max(most, c.most/c.total)
		}
	})
	return most
}
