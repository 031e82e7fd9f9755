package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// tiltIfRare replaces an experiment whose event a pilot hardly sees by one with
// shortened lifetimes, weighted by their likelihood ratio.
//
// The best change of law is the exponential tilt f(z)e^(−θz), with the θ that
// makes the mean failure time meet the horizon.
func tiltIfRare(plain Experiment, event *countEvent) Experiment {
	const rare = 0.01
	if t, ok := tryOut(plain, 2000); !ok || t.meanReward > rare {
		return plain
	}
	stages, heaviest := tiltToHorizon(event)
	if stages == nil {
		return plain
	}
	tilted := Experiment{Name: plain.Name, weighted: true, Reach: heaviest, technique: "exponential tilting"}
	tilted.Setup = func(s *Stream) Replication {
		lifetimes, uniforms := s.Source(event.Lifetime), s.Uniform()
		return func() (float64, float64) {
			failures, now, scale, weight := 0, 0.0, 1.0, 1.0
			for _, stage := range stages {
				for range stage.lifetimes {
					s.events++
					lifetime, ratio := stage.law.draw(uniforms)
					if now += scale * lifetime; !(now <= event.Time) {
						return 0, 1
					}
					failures, scale, weight = failures+1, scale*event.Ratio, weight*ratio
				}
			}
			return weight * indicator(event.happens(s, lifetimes, failures, now, scale)), 1
		}
	}
	return tilted
}

// A stage is a run of lifetimes whose scales are near enough to share a tilt.
type stage struct {
	lifetimes int
	scale     float64 // their mean scale
	law       *biasedLaw
}

func splitIntoStages(event *countEvent) []stage {
	const (
		mostStages = 400
		negligible = 1e-4 // a scale, as a share of the first, below which lifetimes are left untilted
	)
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
// is not rare for want of short lifetimes. The tilted lifetimes must fit into
// the horizon, so Chernoff's bound is the heaviest weight that they can have.
func tiltToHorizon(event *countEvent) (stages []stage, heaviest float64) {
	sliced := slice(event.Lifetime, event.Time/float64(min(event.least, 1000)+1)/100)
	tilt := func(theta float64) func(float64) float64 { return func(z float64) float64 { return -theta * z } }
	stages = splitIntoStages(event)
	overshoot := func(logTheta float64) float64 {
		total := 0.0
		for _, s := range stages {
			_, mean, _ := sliced.reweight(tilt(math.Exp(logTheta) * s.scale / event.Time))
			total += float64(s.lifetimes) * s.scale * mean
		}
		return math.Log(total / event.Time)
	}
	const weakest, strongest = -3, 20 // the bracket of log(θ·horizon)
	if !(overshoot(weakest) > 0 && overshoot(strongest) < 0) {
		return nil, 0
	}
	theta := math.Exp(numeric.Root(overshoot, weakest, strongest, 1e-3)) / event.Time
	typical, logBound := laws.LengthBiasedMean(event.Lifetime), theta*event.Time
	for i := range stages {
		s := &stages[i]
		if i > 0 && event.Ratio < 1 && theta*s.scale*typical*math.Sqrt(float64(s.lifetimes)) < 0.05 {
			stages = stages[:i]
			break
		}
		s.law = sliced.biased(tilt(theta * s.scale))
		logBound += float64(s.lifetimes) * s.law.logMean
	}
	return stages, math.Exp(logBound)
}
