package composed

import (
	"fmt"
	"math"
	"slices"
)

// This file composes ways to fail. The outcome of each holds for good once it holds, and they are independent.

var (
	ways    = slices.Concat(episodes, demands, wear, repairs)
	lasting = slices.DeleteFunc(slices.Clone(ways), func(m mechanism) bool { return m.missionOnly })

	mission = composer{Mission, composeMission}
	mttf    = composer{MTTF, composeMTTF}
)

// composeMission joins two or three ways by "or". The omitted one may need two failures, and so may the whole.
func composeMission(s *sheet, chance float64) composition {
	span := s.span()
	way := func(chance float64) part { return s.draw(ways, span, span, chance) }
	gated, gateChance := s.oneIn(5), 1.0
	if gated {
		gateChance = s.spread(0.03, 0.5)
		chance = min(chance/gateChance, 0.3)
	}
	var omitted part
	if s.oneIn(6) {
		first := math.Pow(chance, s.spread(0.3, 0.7))
		omitted = both(way(first), way(chance/first))
	} else {
		omitted = way(chance)
	}
	kept := make([]part, pick(s.dice, 1, 1, 2))
	each := chance * s.odds() / float64(len(kept))
	for i := range kept {
		kept[i] = way(each)
	}
	failure, rest := s.join(append(kept, omitted), !gated), anyOf(kept...)
	if gated {
		gate := way(gateChance)
		failure, rest = both(failure, gate), both(rest, gate)
	}
	c := composition{
		title: "a mission fails if " + failure.story, omitted: omitted.story,
		right: failure.mean(span), omits: rest.mean(span), probability: true,
	}
	c.measure(s.dice, "final", "reliability", failure.outcome)
	c.keys += fmt.Sprintf(", at: %v", span)
	if s.oneIn(2) {
		c.keys += ", until: " + failure.outcome
	}
	return c
}

// join is anyOf in a random order and style. With mayStop, the system may come to a stop at its failure.
func (s *sheet) join(parts []part, mayStop bool) part {
	parts = slices.Clone(parts)
	s.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	if !s.oneIn(3) {
		return anyOf(parts...)
	}
	all := s.oneFlag(parts...)
	if mayStop && s.oneIn(2) {
		s.guard()
	}
	return all
}

// measure makes the quantity the chance of a failure or, one time in four, of its opposite, which has the given name.
func (c *composition) measure(d dice, key, opposite, failure string) {
	c.quantity, c.keys = "un"+opposite, key+": "+failure
	if d.oneIn(4) {
		c.quantity, c.keys, c.complement = opposite, key+": not ("+failure+")", true
	}
}

// composeMTTF joins two ways whose median times are about span / chance. A way that is made of routine events gets
// there by a small chance in each, and any other by being slow. The MTTF is the integral of the survival.
func composeMTTF(s *sheet, chance float64) composition {
	const half = 0.5
	span := s.span()
	median := span / chance
	omitted := s.draw(lasting, span, median, half)
	kept := s.draw(lasting, span*s.spread(0.3, 3), median/s.odds(), half)
	soon, late := median/1e5, 100*median
	// A way that may strike early is not rare, and one that may never strike has no MTTF of its own.
	if s.unfit || omitted.mean(span) > chance || kept.mean(late) < 1-1e-6 {
		s.unfit = true
		return composition{}
	}
	life := func(p part) float64 {
		return soon + integrateLog(func(t float64) float64 { return max(1-p.mean(t), 0) }, soon, late)
	}
	failure := s.join([]part{omitted, kept}, true)
	return composition{
		title: "a plant runs until " + failure.story, omitted: omitted.story,
		quantity: "mttf", keys: "total: 1, until: " + failure.outcome,
		right: life(failure), omits: life(kept),
	}
}
