package analytic

import (
	"math"
	"math/cmplx"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A transform is a law's Laplace transform E e^(−sZ).
type transform interface {
	// along evaluates it at s = damping + ik·step for k below count, and says how much work that took.
	along(damping, step float64, count int) (r row, work float64)
}

func newTransform(law model.Law) transform {
	if gamma, ok := laws.AsGamma(law); ok {
		return gammaTransform(gamma)
	}
	if polygon := laws.AsPolygon(law); polygon != nil {
		return polygonTransform(polygon)
	}
	return &quadrature{law: law, root: newPanel(law, -700, 4)} // leaves out a mass of 1e-304, and one of 1e-24 far up
}

type gammaTransform model.Gamma

// along evaluates (1 + scale·s)^−shape.
func (g gammaTransform) along(damping, step float64, count int) (row, float64) {
	r := row{values: make([]complex128, count), logScale: -g.Shape * math.Log1p(g.Scale*damping)}
	for k := range r.values {
		y := float64(k) * step / (1/g.Scale + damping)
		if math.IsNaN(y) { // the lifetime's scale overflowed
			continue
		}
		r.values[k] = cmplx.Rect(math.Exp(-g.Shape*math.Log1p(y*y)/2), -g.Shape*math.Atan(y))
	}
	return r, 60 * float64(count)
}

// quadrature transforms any law. It integrates over u = log Λ(z), whose
// density e^(u − e^u) is the same for all laws, on panels that it halves until
// neither the law nor e^(−sz) changes too fast in one.
type quadrature struct {
	law  model.Law
	root *panel
}

var panelRule = numeric.NewRule(20)

type panel struct {
	from, to          float64 // in u
	shortest, longest float64 // the lifetimes there
	logMass           float64
	lifetimes, masses []float64 // at the nodes, as shares of the panel's mass
	halves            *[2]*panel
	tested, smooth    bool
}

func newPanel(law model.Law, from, to float64) *panel {
	low, high := math.Exp(from), math.Exp(to)
	return &panel{
		from: from, to: to, shortest: law.InverseCumulativeHazard(low), longest: law.InverseCumulativeHazard(high),
		logMass: math.Log(-math.Expm1(-low*math.Expm1(to-from))) - low,
	}
}

func (p *panel) split(law model.Law) *[2]*panel {
	if p.halves == nil {
		middle := (p.from + p.to) / 2
		p.halves = &[2]*panel{newPanel(law, p.from, middle), newPanel(law, middle, p.to)}
	}
	return p.halves
}

// meanLifetime places the nodes if need be, and applies them.
func (p *panel) meanLifetime(law model.Law) (mean float64) {
	if p.lifetimes == nil {
		for i, x := range panelRule.Nodes {
			u := p.from + x*(p.to-p.from)
			p.lifetimes = append(p.lifetimes, law.InverseCumulativeHazard(math.Exp(u)))
			p.masses = append(p.masses, panelRule.Weights[i]*(p.to-p.from)*math.Exp(u-math.Exp(u)-p.logMass))
		}
	}
	for i, z := range p.lifetimes {
		mean += p.masses[i] * z
	}
	return mean
}

// isSmooth reports whether the panel's halves confirm its mean lifetime.
func (p *panel) isSmooth(law model.Law) bool {
	width := p.to - p.from
	if !p.tested && width <= 12 && width*math.Exp(p.to) <= 12 {
		whole, parts := p.meanLifetime(law), 0.0
		for _, half := range p.split(law) {
			parts += math.Exp(half.logMass-p.logMass) * half.meanLifetime(law)
		}
		p.smooth = math.Abs(whole-parts) <= 1e-14*(1+math.Abs(p.from))*parts || width < 0.02
	}
	p.tested = true
	return p.smooth
}

func (q *quadrature) along(damping, step float64, count int) (row, float64) {
	// Any z bounds the transform from below, by F(z)e^(−damping·z).
	floor := func(u float64) float64 {
		h := math.Exp(u)
		return damping*q.law.InverseCumulativeHazard(h) - math.Log(-math.Expm1(-h))
	}
	_, depth := numeric.Minimize(floor, q.root.from, q.root.from, q.root.to, floor(q.root.from), 0.5)
	if !(depth < 1e12) { // even the shortest lifetime is far too long
		return row{values: make([]complex128, count), logScale: -1e12}, 1e4
	}
	sum := waveSum{
		damping: damping,
		step:    step,
		top:     damping + step*float64(count),
		shift:   depth,
		values:  make([]complex128, count),
	}
	q.add(q.root, &sum)
	return sum.finish(), sum.work + 1e4
}

func (q *quadrature) add(p *panel, sum *waveSum) {
	const (
		negligible = -41 // the logarithm of a share that is below rounding
		mostTurn   = 16  // radians of e^(−sz) in one panel, which its 20 nodes must follow
	)
	logWeight := p.logMass - sum.damping*p.shortest + sum.shift
	if logWeight < negligible {
		return
	}
	if sum.work > workLimit {
		panic(tooMuchWork)
	}
	turn := sum.top * (p.longest - p.shortest)
	if logWeight+math.Log(turn) < negligible { // e^(−sz) is as good as constant here
		sum.add(p.shortest, p.logMass, 1)
		return
	}
	// Where lifetimes spread over a large factor, the turning crowds at the far end.
	if turn*max(1, math.Log(p.longest/max(p.shortest, 1e-300))) > mostTurn || !p.isSmooth(q.law) {
		for _, half := range p.split(q.law) {
			q.add(half, sum)
		}
		return
	}
	for i, z := range p.lifetimes {
		sum.add(z, p.logMass, p.masses[i])
	}
}

// A waveSum adds up mass·e^(−sz) over the nodes, for all s along a contour.
type waveSum struct {
	damping, step float64
	top           float64 // bounds |s|
	shift         float64 // keeps the sums from underflow
	values        []complex128
	// Nodes with top·z ≤ 1 go into a power series, which costs the same for any number of s.
	series [19]float64
	work   float64
}

func (w *waveSum) add(z, logMass, share float64) {
	mass := share * math.Exp(logMass+w.shift-w.damping*z)
	if x := w.top * z; x <= 1 {
		for i := range w.series {
			w.series[i] += mass
			mass *= x
		}
		w.work += 50
		return
	}
	turn, wave := cmplx.Rect(1, -w.step*z), complex(mass, 0)
	for k := range w.values {
		w.values[k] += wave
		wave *= turn
	}
	w.work += 50 + 2*float64(len(w.values))
}

func (w *waveSum) finish() row {
	factorial := 1.0
	for i := range w.series {
		w.series[i] /= factorial
		factorial *= float64(i + 1)
	}
	for k := range w.values {
		x, sum := complex(0, -w.step*float64(k)/w.top), complex(0, 0)
		for i := len(w.series) - 1; i >= 0; i-- {
			sum = sum*x + complex(w.series[i], 0)
		}
		w.values[k] += sum
	}
	w.work += 40 * float64(len(w.values))
	total := real(w.values[0])
	for k, v := range w.values {
		w.values[k] = complex(real(v)/total, imag(v)/total)
	}
	return row{values: w.values, logScale: math.Log(total) - w.shift}
}
