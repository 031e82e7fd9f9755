package analytic

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/numeric"
)

// near returns the span round the best argument whose loss is within the slack.
func (o *optimizer) near(best probe) (from, to float64) {
	if best.hidden {
		return math.NaN(), math.NaN()
	}
	var below, above []probe
	for _, p := range o.probes {
		if p.x >= o.From && p.x < best.x {
			below = append(below, p)
		} else if p.x > best.x && p.x <= o.To {
			above = append(above, p)
		}
	}
	slices.Reverse(below)
	ceiling := best.loss + o.Slack*math.Abs(best.loss)
	return o.edge(best.x, below, o.From, ceiling), o.edge(best.x, above, o.To, ceiling)
}

// edge walks from an argument towards a bound until the loss passes the
// ceiling: first over the probes at hand, and then by factors of two.
func (o *optimizer) edge(inside float64, outwards []probe, bound, ceiling float64) float64 {
	const furtherSteps = 20
	for step := 0; inside != bound; step++ {
		var next probe
		var ok bool
		switch {
		case step < len(outwards):
			next, ok = outwards[step], true
		case step > len(outwards)+furtherSteps || math.IsInf(bound, 1) && o.withoutPM <= ceiling:
			return bound
		case bound > inside:
			next, ok = o.try(min(2*inside, bound))
		default:
			next, ok = o.try(max(inside/2, bound))
		}
		switch {
		case !ok:
			return inside
		case next.loss <= ceiling:
			inside = next.x
		case math.IsInf(inside, 0):
			return math.NaN() // nothing that was tried comes so near the limit
		default:
			excess := func(x float64) float64 { return min(o.loss(x)-ceiling, math.MaxFloat64) }
			return numeric.Root(excess, inside, next.x, max(o.resolution, 1e-4)*math.Abs(next.x))
		}
	}
	return bound
}
