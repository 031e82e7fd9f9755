package markov

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// This file unfolds one period in time, whatever the law of its length: the kernel of the Markov renewal process.

// A kernel holds, from one state at the start of a period, the rate at which each output is earned as time goes on.
// Each panel has a curve for each output, and then the final value of each reward in the histories that are still
// in the period, and then their chance.
type kernel struct {
	*period
	outputs int
	scale   float64 // the length of its fastest change
	panels  []panel
	// before has what is earned before each panel, and after the last, but for the lumps.
	before [][]float64
	lumps  []lump
}

// A lump is what is earned at an atom of the period's length.
type lump struct {
	time    float64
	outputs []float64
}

func (k *kernel) totals() []float64 {
	totals := slices.Clone(k.before[len(k.panels)])
	for _, l := range k.lumps {
		floats.Add(totals, l.outputs)
	}
	return totals
}

// A path gives the vector at any time of a period. It is quick for times that mostly ascend.
type path struct {
	*period
	times   []float64
	vectors []vector
}

func (x *explorer) newPath(p *period, law ...mass) *path {
	return &path{p, []float64{0}, []vector{x.enter(p, law...)}}
}

func (x *explorer) vectorAt(p *path, t float64) vector {
	const remembered = 4 * points
	known, _ := slices.BinarySearch(p.times, math.Nextafter(max(t, 0), math.Inf(1)))
	v := x.advance(p.period, p.times[known-1], max(t, 0), p.vectors[known-1])[0]
	p.times, p.vectors = append(p.times[:known], max(t, 0)), append(p.vectors[:known], v)
	if len(p.times) > 2*remembered {
		p.times, p.vectors = slices.Delete(p.times, 1, remembered), slices.Delete(p.vectors, 1, remembered)
	}
	return v
}

// landmarks are cumulative hazards. With a break at each, no step passes over a narrow law.
var landmarks = []float64{1e-20, 1e-8, 1e-3, math.Ln2, 7, 20, 50}

// unfold follows a period up to a time, or until almost no history is left in it.
func (x *explorer) unfold(start int32, end, aim float64) *kernel {
	x.aim = max(x.aim, aim)
	p := x.periodOf(start)
	way, d := x.newPath(p, mass{start, 1}), p.length
	x.expiryOf(p)
	k := &kernel{period: p, outputs: x.firstExit() + len(p.exits)}
	k.before = [][]float64{make([]float64, k.outputs)}
	breaks := d.corners()
	for _, h := range landmarks {
		if d.law != nil && d.quantile(h) > d.typical()/4 {
			breaks = append(breaks, d.quantile(h))
		}
	}
	end = min(end, d.high, math.MaxFloat64/2)
	k.scale = min(1/p.steady.fastest, d.typical()/4, end)
	x.march(0, ascending(breaks, 0, end), k.scale, k.scale, points, func(a, b float64) (float64, func() bool) {
		next, excess := x.kernelPanel(k, way, a, b)
		return excess, func() bool {
			totals := slices.Clone(k.before[len(k.panels)])
			for o := range totals {
				totals[o] += next.curves[o].mean() * (b - a)
			}
			k.panels, k.before = append(k.panels, next), append(k.before, totals)
			alive := next.curves[len(next.curves)-1][points-1]
			return alive*b > x.tolerance*negligibleShare*totals[len(x.rewards)+timeOutput]
		}
	})
	for _, atom := range d.atoms() {
		if atom.length <= end {
			l := lump{atom.length, make([]float64, k.outputs)}
			p.expiry.spread(l.outputs, x.vectorAt(way, atom.length).values[p.counters:], 0)
			floats.Scale(atom.chance, l.outputs)
			k.lumps = append(k.lumps, l)
		}
	}
	return k
}

func (x *explorer) kernelPanel(k *kernel, way *path, a, b float64) (_ panel, excess float64) {
	p, d := panel{a, b, make([]curve, k.outputs+len(x.rewards)+1)}, k.length
	// The density is scaled to the chance of the panel, which mends most of the error where it has a pole.
	var density curve
	if chance := d.within(a, b); chance > 0 {
		for node := range density {
			density[node] = d.density(p.node(node))
		}
		if sum := density.mean() * (b - a); sum > 0 {
			floats.Scale(chance/sum, density[:])
		}
	}
	values, weighted := make([]float64, len(p.curves)), make([]float64, len(k.states))
	for node := range points {
		t := p.node(node)
		v := x.vectorAt(way, t)
		chances := v.values[k.counters:]
		clear(values)
		k.steady.pays.spread(values, chances, k.counters)
		x.addFinals(values[k.outputs:], k.period, v, t)
		values[len(values)-1] = floats.Sum(chances)
		floats.Scale(d.survival(t), values)
		k.expiry.spread(values, floats.ScaleTo(weighted, density[node], chances), 0)
		for c, value := range values {
			p.curves[c][node] = value
		}
	}
	for c := range p.curves {
		size := p.curves[c].mean()
		if c < k.outputs {
			excess = max(excess, x.excess(p.curves[c].tail()*(b-a), k.before[len(k.panels)][c]+size*(b-a)))
		} else {
			excess = max(excess, x.excess(p.curves[c].tail(), size))
		}
	}
	x.work(float64(points*(200+4*len(p.curves)+len(k.steady.pays.to))), Progress{Stage: "stepping through time"})
	return p, excess
}
