package fit

import (
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A problem is a likelihood as a function of its unknowns. Copies of it with
// other data or more unknowns held serve for samples and profiles.
type problem struct {
	data     *history
	unknowns []unknown
	build    func(values []float64) model.System
	quantity model.Quantity // one that every valid fit has
	// multiplier is the unknown that scales all intensities alike, or −1.
	multiplier       int
	randomPM, hidden bool
	warnings         []string
	workers          int
}

// A point holds each unknown's place on its axis.
type point []float64

func (p *problem) on(data *history) *problem {
	next := *p
	next.data = data
	return &next
}

func (p *problem) holding(i int, value float64) *problem {
	next := *p
	next.unknowns = slices.Clone(p.unknowns)
	next.unknowns[i].held = value
	return &next
}

// events counts the events that have a density in the likelihood.
func (p *problem) events() int {
	if p.randomPM {
		return p.data.failures + p.data.pms
	}
	return p.data.failures
}

// effort is roughly how many times more work a gap takes than with a known age.
func (p *problem) effort() int {
	if !p.hidden {
		return 1
	}
	return 1 + min(int(p.data.pairs)/len(p.data.gaps), manyGuesses)
}

func (p *problem) freeCount() int {
	count := 0
	for _, u := range p.unknowns {
		if !u.fixed() {
			count++
		}
	}
	return count
}

// start is a point from which to climb: about the law of the given shape whose
// failures come at the observed rate up to the given age.
func (p *problem) start(shape, age float64) point {
	at := make(point, len(p.unknowns))
	for i, u := range p.unknowns {
		switch at[i] = u.start; {
		case u.shape:
			at[i] += math.Log(shape)
		case u.multipliesPower:
			at[i] += (1 - shape) * math.Log(age)
		default:
			at[i] = u.axis.clamp(at[i] + u.dimension*(1-1/shape)*math.Log(age))
		}
	}
	return at
}

// validate holds the fixed values against the model's rules, with harmless
// values for the others.
func (p *problem) validate() error {
	values := make([]float64, len(p.unknowns))
	for i, u := range p.unknowns {
		if values[i] = u.held; !u.fixed() {
			values[i] = 1
		}
	}
	return p.build(values).Validate(p.quantity)
}

// logUnit is the logarithm of the factor from an unknown's value in the
// history's unit to its value in the user's.
func (p *problem) logUnit(i int, at point) float64 {
	if !p.unknowns[i].multipliesPower {
		return p.unknowns[i].dimension * p.data.logUnit
	}
	return -p.unknowns[i+1].axis.value(at[i+1], 0) * p.data.logUnit
}

// values returns the unknowns in the user's unit.
func (p *problem) values(at point) []float64 {
	values := make([]float64, len(at))
	for i, u := range p.unknowns {
		if values[i] = u.held; !u.fixed() {
			values[i] = u.axis.value(at[i], p.logUnit(i, at))
		}
	}
	return values
}

func (p *problem) describe(at point) string {
	var pairs []string
	for i, x := range p.values(at) {
		if u := p.unknowns[i]; !u.fixed() {
			pairs = append(pairs, u.name+"="+words.Short(x, 3))
		}
	}
	return strings.Join(pairs, ", ")
}

// process starts the model at a point, in the history's unit.
func (p *problem) process(at point) process {
	values := make([]float64, len(at))
	for i, u := range p.unknowns {
		values[i] = u.axis.value(at[i], 0)
	}
	return newProcess(p.build(values), len(p.data.gaps)*p.effort())
}

// searched lists the unknowns that are neither held nor known in closed form.
func (p *problem) searched() []int {
	var free []int
	for i, u := range p.unknowns {
		if !u.fixed() && i != p.multiplier {
			free = append(free, i)
		}
	}
	return free
}

// height returns the log-likelihood in the history's unit, or −Inf. It first
// puts the held unknowns in their places, and a free multiplier in its best one.
func (p *problem) height(at point) float64 {
	for i, u := range slices.Backward(p.unknowns) { // a β before its α
		if u.fixed() {
			at[i] = u.axis.place(u.held, p.logUnit(i, at))
		}
	}
	m := p.multiplier
	solved := m >= 0 && !p.unknowns[m].fixed()
	if solved {
		at[m] = 0
	}
	exposure, logRates := p.data.walk(p.process(at))
	height := logRates - exposure
	if solved {
		n := float64(p.events())
		at[m] = math.Log(n / exposure)
		height = logRates + n*at[m] - n
		if !p.unknowns[m].multipliesPower { // a Weibull scale, after its shape
			at[m] /= -p.unknowns[m-1].axis.value(at[m-1], 0)
		}
	}
	if !(height < math.Inf(1)) {
		return math.Inf(-1)
	}
	return height
}

// walk sums the exposures and the logarithms of the rates. It multiplies the
// rates for as long as it can, which saves most logarithms.
func (h *history) walk(p process) (exposure, logRates float64) {
	product := 1.0
	for _, g := range h.gaps {
		e, rate := p.step(g)
		if !g.counted {
			continue
		}
		exposure += e
		if next := product * rate; next > 1e-200 && next < 1e200 {
			product = next
		} else {
			logRates, product = logRates+math.Log(product)+math.Log(rate), 1
		}
	}
	return exposure, logRates + math.Log(product)
}
