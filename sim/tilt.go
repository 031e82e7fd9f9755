package sim

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// tiltIfRare replaces an experiment whose event a pilot hardly sees by one with
// shortened lifetimes, weighted by their likelihood ratio.
//
// The best change of law is the exponential tilt f(z)e^(−θz), with the θ that
// makes the mean failure time meet the horizon. To serve any law, it is
// applied to thin cells of the law and not within them, so the weights are exact.
func tiltIfRare(plain Experiment, event *countEvent) Experiment {
	const rare = 0.01
	if t, ok := tryOut(plain, 2000); !ok || t.meanReward > rare {
		return plain
	}
	grid := newCells(event.Lifetime, event.Time/float64(min(event.least, 1000)+1)/100)
	stages := grid.tiltToHorizon(event)
	if stages == nil {
		return plain
	}
	ages := numeric.NewTable(event.Lifetime.InverseCumulativeHazard, -64, 6)
	return Experiment{Name: plain.Name, weighted: true, technique: "exponential tilting", Setup: func(s *Stream) Replication {
		lifetimes, uniforms := s.Source(event.Lifetime), s.Uniform()
		return func() (float64, float64) {
			failures, now, scale, weight := 0, 0.0, 1.0, 1.0
			for _, stage := range stages {
				for range stage.lifetimes {
					s.events++
					i, _ := slices.BinarySearch(stage.chanceUpTo, uniforms.Next())
					cell := grid[i]
					if now += scale * ages.At(cell.hazard-math.Log1p(-uniforms.Next()*cell.share)); !(now <= event.Time) {
						return 0, 1
					}
					failures, scale, weight = failures+1, scale*event.Ratio, weight*stage.weights[i]
				}
			}
			return weight * indicator(event.happens(s, lifetimes, failures, now, scale)), 1
		}
	}}
}

// A cell is a slice of a law.
type cell struct {
	hazard float64 // the cumulative hazard at its start
	share  float64 // the chance of failing in it, having reached it
	middle float64 // a typical lifetime in it
}

func (c cell) logMass() float64 { return math.Log(c.share) - c.hazard }

type cells []cell

// newCells slices a law from the shortest lifetime that matters. Under any
// tilt the likely cells have e^(−θz) falling as fast as the CDF rises, so
// equal steps of log Λ are thin enough for every θ.
func newCells(law model.Law, shortest float64) cells {
	const growth = 1.1
	var grid cells
	from, to := 0.0, min(max(law.CumulativeHazard(shortest), 1e-300), 1e-3)
	for ; from < farthestHazard; from, to = to, to*growth {
		grid = append(grid, cell{from, -math.Expm1(from - to), law.InverseCumulativeHazard((from + to) / 2)})
	}
	return append(grid, cell{from, 1, law.InverseCumulativeHazard(from + 1)})
}

// tilted returns each cell's chance under the tilt θ, and the mean lifetime.
func (grid cells) tilted(theta float64) (chances []float64, mean float64) {
	chances = make([]float64, len(grid))
	for i, c := range grid {
		chances[i] = c.logMass() - theta*c.middle
	}
	top, total := slices.Max(chances), 0.0
	for i := range chances {
		chances[i] = math.Exp(chances[i] - top)
		total += chances[i]
	}
	for i, c := range grid {
		chances[i] /= total
		mean += chances[i] * c.middle
	}
	return chances, mean
}

// A stage is a run of lifetimes whose scales are near enough to share a tilt.
type stage struct {
	lifetimes  int
	scale      float64 // their mean scale
	chanceUpTo []float64
	weights    []float64
}

func splitIntoStages(event *countEvent) []stage {
	const mostStages, negligible = 400, 1e-4
	step := math.Abs(math.Log(event.Ratio))
	size := int(min(math.Ceil(0.05/step), 1e8))
	var stages []stage
	for done := 0; done < event.least && len(stages) < mostStages; done += size {
		count := min(size, event.least-done)
		scale := math.Pow(event.Ratio, float64(done)+float64(count-1)/2)
		if scale < negligible {
			break
		}
		stages = append(stages, stage{lifetimes: count, scale: scale})
	}
	return stages
}

// tiltToHorizon returns the stages that are worth tilting, or nil if the event
// is not rare for want of short lifetimes.
func (grid cells) tiltToHorizon(event *countEvent) []stage {
	stages := splitIntoStages(event)
	overshoot := func(logTheta float64) float64 {
		total := 0.0
		for _, s := range stages {
			_, mean := grid.tilted(math.Exp(logTheta) * s.scale / event.Time)
			total += float64(s.lifetimes) * s.scale * mean
		}
		return math.Log(total / event.Time)
	}
	const weakest, strongest = -3, 20
	if !(overshoot(weakest) > 0 && overshoot(strongest) < 0) {
		return nil
	}
	theta := math.Exp(numeric.Root(overshoot, weakest, strongest, 1e-3)) / event.Time
	typical := longDraw(event.Lifetime)
	for i := range stages {
		s := &stages[i]
		if i > 0 && event.Ratio < 1 && theta*s.scale*typical*math.Sqrt(float64(s.lifetimes)) < 0.05 {
			return stages[:i]
		}
		chances, _ := grid.tilted(theta * s.scale)
		total := 0.0
		for j, chance := range chances {
			// A trace of the law itself keeps every cell possible.
			mass := math.Exp(grid[j].logMass())
			chance = (1-1e-6)*chance + 1e-6*mass
			total += chance
			s.chanceUpTo, s.weights = append(s.chanceUpTo, total), append(s.weights, mass/chance)
		}
		s.chanceUpTo[len(chances)-1] = max(total, 1)
	}
	return stages
}
