package search

import (
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// near returns the span round the best argument whose loss is within the slack.
func (s *searcher) near(best probe) (from, to float64) {
	if best.hidden {
		return math.NaN(), math.NaN()
	}
	var below, above []probe
	for _, p := range s.probes {
		if p.x >= s.From && p.x < best.x {
			below = append(below, p)
		} else if p.x > best.x && p.x <= s.To {
			above = append(above, p)
		}
	}
	slices.Reverse(below)
	ceiling := best.Loss + s.Slack*math.Abs(best.Loss)
	return s.edge(best.x, below, s.From, ceiling), s.edge(best.x, above, s.To, ceiling)
}

// alsoNear speaks of an argument beyond that span which is as good, with a clearly worse one on the way to it.
func (s *searcher) alsoNear(m Minimum) []string {
	ceiling := m.Loss + s.Slack*math.Abs(m.Loss)
	for _, p := range s.probes {
		parts := func(q probe) bool { return (q.x-p.x)*(q.x-m.Argument) < 0 && q.Loss-q.ErrorBound > ceiling }
		if p.Loss <= ceiling && p.CapChance <= harmlessChance && slices.ContainsFunc(s.probes, parts) {
			return []string{fmt.Sprintf("another range, round %.4g, is as near the best", p.x)}
		}
	}
	return nil
}

// edge walks from an argument towards a bound until the loss passes the
// ceiling: first over the probes at hand, and then by factors of two.
func (s *searcher) edge(inside float64, outwards []probe, bound, ceiling float64) float64 {
	const furtherSteps = 20 // a loss that is within the slack over a factor of a million stays so
	for step := 0; inside != bound; step++ {
		var next probe
		var ok bool
		switch {
		case step < len(outwards):
			next, ok = outwards[step], true
		case step > len(outwards)+furtherSteps || math.IsInf(bound, 1) && s.AtInfinity <= ceiling:
			return bound
		case bound > inside:
			next, ok = s.try(min(2*inside, bound))
		default:
			next, ok = s.try(max(inside/2, bound))
		}
		switch {
		case !ok:
			return inside
		case next.Loss <= ceiling:
			inside = next.x
		case math.IsInf(inside, 0):
			return math.NaN() // nothing that was tried comes so near the limit
		default:
			excess := func(x float64) float64 { return min(s.lossAt(x)-ceiling, math.MaxFloat64) }
			return numeric.Root(excess, inside, next.x, max(s.Resolution, 1e-4)*math.Abs(next.x))
		}
	}
	return bound
}
