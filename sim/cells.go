package sim

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A slicedLaw is a law cut into thin cells, for importance sampling. Biasing
// whole cells, and nothing within them, serves any law with exact weights.
type slicedLaw struct {
	cells []cell
	times *numeric.Table // by cumulative hazard
}

type cell struct {
	hazard float64 // the cumulative hazard at its start
	share  float64 // the chance of ending in it, having reached it
	middle float64 // a typical time in it
}

func (c cell) logMass() float64 { return math.Log(c.share) - c.hazard }

// slice cuts a law from the shortest time that matters. The cells that a bias
// makes likely are those where it changes as fast as the law's tail, so equal
// steps of log Λ suit every bias.
func slice(law model.Law, shortest float64) *slicedLaw {
	const growth = 1.1 // of Λ from one cell to the next
	s := &slicedLaw{times: numeric.NewTable(law.InverseCumulativeHazard, -64, 6)}
	from, to := 0.0, min(max(law.CumulativeHazard(shortest), 1e-300), 1e-3)
	for ; from < farthestHazard; from, to = to, to*growth {
		s.cells = append(s.cells, cell{from, -math.Expm1(from - to), law.InverseCumulativeHazard((from + to) / 2)})
	}
	s.cells = append(s.cells, cell{from, 1, law.InverseCumulativeHazard(from + 1)})
	return s
}

// reweight returns each cell's chance when the density is multiplied by
// e^bias(z), the mean then, and the logarithm of that factor's fair mean.
func (s *slicedLaw) reweight(bias func(z float64) float64) (chances []float64, mean, logMean float64) {
	chances = make([]float64, len(s.cells))
	for i, c := range s.cells {
		chances[i] = c.logMass() + bias(c.middle)
	}
	top, total := slices.Max(chances), 0.0
	for i := range chances {
		chances[i] = math.Exp(chances[i] - top)
		total += chances[i]
	}
	for i, c := range s.cells {
		chances[i] /= total
		mean += chances[i] * c.middle
	}
	return chances, mean, top + math.Log(total)
}

// A biasedLaw draws from biased cells.
type biasedLaw struct {
	*slicedLaw
	chanceUpTo, weights []float64
	logMean             float64 // of the factor that biases them
}

// biased returns the biased law.
func (s *slicedLaw) biased(bias func(z float64) float64) *biasedLaw {
	const fairShare = 1e-6 // keeps a weight finite where the biased chance underflows
	chances, _, logMean := s.reweight(bias)
	b, total := &biasedLaw{slicedLaw: s, logMean: logMean}, 0.0
	for i, chance := range chances {
		mass := math.Exp(s.cells[i].logMass())
		chance = (1-fairShare)*chance + fairShare*mass
		total += chance
		b.chanceUpTo, b.weights = append(b.chanceUpTo, total), append(b.weights, mass/chance)
	}
	b.chanceUpTo[len(chances)-1] = max(total, 1)
	return b
}

// draw returns a time with its likelihood ratio.
func (b *biasedLaw) draw(uniforms *Source) (time, weight float64) {
	i, _ := slices.BinarySearch(b.chanceUpTo, uniforms.Next())
	return b.times.At(b.cells[i].hazard - math.Log1p(-uniforms.Next()*b.cells[i].share)), b.weights[i]
}
