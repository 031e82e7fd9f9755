package splitting

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A cell holds the histories whose futures are about alike. They have the same discrete state, and are near each
// other in all else that the future depends on: the time that is left, the age of each clock, and how near each
// comparison of continuous variables is to turning.

// A Resolution says how fine the cells are.
type Resolution struct {
	// State is the number of steps for an age or a gauge, and Time that for the time up to the horizon.
	State, Time float64
}

// A key names a cell, or a decision within an instant. It is a hash, so two may collide, which costs only variance.
type key uint64

func (k key) with(x int) key { return k.withBits(uint64(x)) }

func (k key) withBits(x uint64) key {
	const golden = 0x9e3779b97f4a7c15 // 2^64/φ, which spreads near values far apart
	mixed := (uint64(k) ^ x ^ x>>32) * golden
	return key(mixed ^ mixed>>29 + golden)
}

// cells reads the parts of a cell that the variables give.
type cells struct {
	h *gsmp.History
	// discrete slots count by their value, and loose ones by their size: they are continuous, and in no gauge.
	discrete, loose []int
	gauges          []gauge
}

type gauge struct {
	system.Gauge
	left, right func(ahead float64) float64
}

// Beyond these, nearly every history would have a cell to itself.
const mostGauges, mostLoose = 12, 4

func newCells(a *system.Analysis, h *gsmp.History) cells {
	c, gauges := cells{h: h}, a.Gauges()
	gauges = gauges[:min(len(gauges), mostGauges)]
	for _, g := range gauges {
		c.gauges = append(c.gauges, gauge{g, h.Compile(g.Left), h.Compile(g.Right)})
	}
	for _, v := range a.Variables {
		isGauged := slices.ContainsFunc(gauges, func(g system.Gauge) bool {
			return g.Left.ReadsVariable(v) || g.Right.ReadsVariable(v)
		})
		for slot := v.Slot; slot < v.Slot+v.Size && !a.Tallies[v]; slot++ {
			if !a.Continuous[v] {
				c.discrete = append(c.discrete, slot)
			} else if !v.Flows && !isGauged && len(c.loose) < mostLoose {
				c.loose = append(c.loose, slot)
			}
		}
	}
	return c
}

// state returns the key of the discrete variables and the gauges.
func (c *cells) state(resolution float64) (k key) {
	for _, slot := range c.discrete {
		k = k.withBits(math.Float64bits(c.h.Get(slot) + 0)) // −0 is 0
	}
	for _, g := range c.gauges {
		value, level := g.left(0), g.right(0)
		if g.LevelIsLeft {
			value, level = level, value
		}
		k = k.with(nearness(value, level, resolution))
	}
	return k
}

// An origin holds the value of each loose slot, and the stratum of the draw that it came from if that lay in a tail.
// A law's tail may be far narrower than the steps of a size.
type origin struct {
	values [mostLoose]float64
	strata [mostLoose]uint8
	isNew  bool // some value changed in the last instant
}

// update is given the draws of the instant that is just done.
func (o *origin) update(c *cells, draws []draw) {
	const tail = 0.02
	o.isNew = false
	for i, slot := range c.loose {
		if x := c.h.Get(slot); x != o.values[i] {
			o.values[i], o.strata[i], o.isNew = x, 0, true
			least := tail
			for _, d := range draws {
				if stratum := stratumOf(d.value); !d.isCoin() && strataChances[stratum] < least {
					o.strata[i], least = uint8(1+stratum), strataChances[stratum]
				}
			}
		}
	}
}

func (o *origin) inTail() bool { return o.strata != [mostLoose]uint8{} }

func (c *cells) withLoose(k key, o *origin, resolution float64) key {
	for i := range c.loose {
		k = k.with(octaves(o.values[i], resolution/2)).with(int(o.strata[i]))
	}
	return k
}

// gaugeSteps for each step of the resolution lie between 0 and a level. A chance may grow by many orders there.
const gaugeSteps = 4

// nearness numbers the ratio of two sides: in equal steps up to 2, and beyond that in octaves.
func nearness(left, right, resolution float64) int {
	switch ratio := left / right; {
	case left == 0 || right == 0 || math.IsInf(right, 0):
		return octaves(left-right, resolution/2)
	case ratio >= 0 && ratio < 2:
		return int(ratio*resolution*gaugeSteps)<<1 + int(indicator(right < 0))
	default:
		return octaves(ratio, 1) << 8
	}
}

// octaves numbers the sizes of a number, with so many steps to an octave.
func octaves(x, steps float64) int {
	const apart = 1 << 20 // from the numbers of other sizes
	if x == 0 || math.IsNaN(x-x) {
		return apart * (1 + int(indicator(x > 0)))
	}
	return 2*int(math.Floor(math.Log2(math.Abs(x))*steps)) + int(indicator(x < 0)) + 4*apart
}

// gaugedFor shortens a slice so that no gauge that flows moves by more than a step in it, or turns.
func (c *cells) gaugedFor(length, typical, resolution float64) float64 {
	const past = 1 + 1e-9 // the next slice must start on the other side
	for _, g := range c.gauges {
		if !g.Left.Has(lang.Flows) && !g.Right.Has(lang.Flows) {
			continue
		}
		ahead := min(length, typical)
		left, right := g.left(0), g.right(0)
		closing := ((left - right) - (g.left(ahead) - g.right(ahead))) / ahead
		if turn := (left - right) / closing; turn > 0 {
			level := max(math.Abs(left), math.Abs(right))
			step := level / math.Abs(closing) / resolution / gaugeSteps
			if left*right == 0 { // no level gives a scale, so the steps are shares of what is left
				step = turn * max(1/resolution, indicator(turn < typical/resolution))
			}
			length = min(length, max(step, turn/gaugeSteps/resolution), max(turn*past, turn+1e-15*c.h.Now()))
		}
	}
	return length
}

// ageStep numbers the age of a clock with a law, and returns the most hazard that a slice may add to it.
// Up to the median the steps are equal in time. In the tail, which a rare outcome often needs, they are in hazard.
func ageStep(r *gsmp.Runner, longest, rivals, resolution float64) (step int, time, hazard float64) {
	age, median, spent := r.Age()
	hazard = max(1.5, spent/3) * max(1, 4/resolution)
	if spent > math.Ln2 {
		const tail = 1 << 16
		return tail + int(math.Log(1+spent/4)*max(min(resolution, 4), 1.5)), math.Inf(1), hazard
	}
	if resolution <= 1 {
		return 0, math.Inf(1), hazard
	}
	span := min(median, longest)
	time = span / max(resolution, stepsAgainst(rivals*span, resolution))
	return int(age/time + onEdge), time, hazard
}

// onEdge puts a history that a whole number of steps has taken to the edge of a cell into the later one.
const onEdge = 1e-6

// stepsAgainst is the number of steps for a delay during which steady clocks build up a hazard. The chance to
// outlast them falls exponentially, and should not fall far within one cell.
func stepsAgainst(hazard, resolution float64) float64 {
	const hazardEach, mostEach = 3, 12 // for each step of the resolution
	return math.Ceil(min(hazard/hazardEach, mostEach) * resolution)
}

// deadlineStep numbers the progress of a clock whose time is known, and returns the length of a step.
func deadlineStep(r *gsmp.Runner, rivals, resolution float64) (step int, time float64) {
	share, length := r.Progress()
	if r.IsDrawn() { // how long it has left is what was left to chance
		left := length * (1 - share)
		return octaves(left, max(resolution/2, 0.5)), max(left/2, length/resolution)
	}
	steps := 2*resolution - 1
	if !math.IsInf(length, 1) {
		steps = max(steps, stepsAgainst(rivals*length, resolution))
	}
	return int(share*steps + onEdge), length / steps
}
