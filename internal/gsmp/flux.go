package gsmp

import "math"

// A guide may be out by many orders of magnitude at the foot of a long climb. So a pilot measures how much
// weight times importance passes each level of importance, and a branch there is given that much. Then
// about one branch of each history passes each level, whatever the guide's scale.

// levels is the number of octaves of importance that are told apart.
const levels = 400

func (g *Guide) level(importance float64) int {
	_, octave := math.Frexp(1 + importance/g.Mean)
	return min(max(octave-1, 0), levels-1)
}

// Typical is about what a branch earns that reaches the goal.
func (g *Guide) Typical() float64 { return g.due[levels-1] }

type flux struct {
	*Guide
	// crossed holds what branches had as they rose to each level, and earned what they earned there.
	crossed, earned [levels]float64
	earnedBelow     [levels + 1]float64
	histories       float64
}

// Calibrate fits the guide to histories between two times, until it has played so many or taken so many
// steps. A fair history has the given number of events. It reports whether any branch reached the goal.
func (f *Forcer) Calibrate(from, horizon, events float64, histories, steps int) bool {
	g := f.guide
	g.due, g.mostSteps = make([]float64, levels), float64(steps)+100*events
	x := &flux{Guide: g}
	g.due[0], f.flux = g.Mean, x
	for x.histories < float64(histories) && f.Steps < steps {
		x.histories++
		x.update()
		f.Play(from, horizon)
	}
	x.update()
	f.flux, f.Surprise, f.Crowded = nil, 0, false
	return x.earnedBelow[levels] > 0
}

func (x *flux) rise(from, to int, amount float64) {
	for level := from + 1; level <= to; level++ {
		x.crossed[level] += amount
		x.setDue(level)
	}
}

func (x *flux) setDue(level int) {
	x.due[level] = max((x.crossed[level]+x.earnedBelow[level])/x.histories, math.SmallestNonzeroFloat64)
}

func (x *flux) update() {
	for level := range levels {
		x.earnedBelow[level+1] = x.earnedBelow[level] + x.earned[level]
		if level > 0 {
			x.setDue(level)
		}
	}
}
