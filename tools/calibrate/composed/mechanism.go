package composed

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
)

// A mechanism is a fragment of a description, with the mathematics of its outcome.
// In its text "$" stands before each name of its own, and "@" is the piece of equipment.
type mechanism struct {
	name, story         string
	state, flow, events []string
	// outcome is a condition, or for a charge an amount. If it is lost, that flag needs no entry in state.
	outcome string
	// clock is a charge's: the keys of the event at which the amount is paid.
	clock string
	// missionOnly keeps a mechanism out of histories that are far longer than its span.
	missionOnly bool
	// truth draws the parameters, and returns the mean of the outcome that they give.
	truth func(d *draft) curve
}

// lost is the outcome of a mechanism that marks its failure with a flag.
const lost = "$lost"

// A curve gives at each time the chance of having failed, or for a charge the mean sum paid.
// For a part of a long run it is constant: the share of time in which the outcome holds.
type curve func(t float64) float64

// dice are the source of every random choice.
type dice struct{ *rand.Rand }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

// spread is uniform on a logarithmic scale.
func (d dice) spread(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// A draft collects the parameters of one mechanism. Each method returns the value as it is written, after rounding.
type draft struct {
	dice
	// span is the time scale. Within it the routine events of a mechanism happen a few times, or some hundreds.
	span float64
	// knob runs from 0 to 1, and makes the outcome likelier.
	knob       float64
	parameters []string
}

func (d *draft) write(name, format string, values ...any) {
	d.parameters = append(d.parameters, "$"+name+": "+fmt.Sprintf(format, values...))
}

func (d *draft) set(name string, value float64) float64 {
	d.write(name, "%v", rounded(value))
	return rounded(value)
}

func (d *draft) between(name string, low, high float64) float64 {
	return d.set(name, d.spread(low, high))
}

func (d *draft) whole(name string, low, high int) int {
	return int(d.set(name, float64(low+d.IntN(high-low+1))))
}

// rate draws one that gives from low to high events in a span.
func (d *draft) rate(name string, low, high float64) float64 {
	return d.between(name, low/d.span, high/d.span)
}

// time draws a duration of low to high spans.
func (d *draft) time(name string, low, high float64) float64 {
	return d.between(name, low*d.span, high*d.span)
}

// dial is the value that the knob selects. Every mechanism has one.
func (d *draft) dial(safe, risky float64) float64 { return safe * math.Pow(risky/safe, d.knob) }

// rounded keeps four digits, so that a scenario is easy to read.
func rounded(x float64) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 3, 64), 64) // it parses what it has printed
	return short
}

// A fragment is a mechanism with values for its parameters.
type fragment struct {
	mechanism
	parameters []string
	mean       curve
}

// tune draws parameters and turns the knob, by bisection, until the curve is near the target at the given time.
// It reports false if a few draws all leave the target out of the knob's reach.
func (m mechanism) tune(d dice, span, at, target float64) (fragment, bool) {
	const draws, halvings, near = 20, 20, 0.05
	for range draws {
		seed := d.Uint64()
		turn := func(knob float64) fragment {
			trial := draft{dice: dice{rand.New(rand.NewPCG(seed, 0))}, span: span, knob: knob}
			mean := m.truth(&trial)
			return fragment{m, trial.parameters, mean}
		}
		low, high := 0.0, 1.0
		for range halvings {
			if middle := (low + high) / 2; turn(middle).mean(at) < target {
				low = middle
			} else {
				high = middle
			}
		}
		if f := turn(high); math.Abs(f.mean(at)/target-1) < near {
			return f, true
		}
	}
	return fragment{}, false
}
