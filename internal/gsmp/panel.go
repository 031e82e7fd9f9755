package gsmp

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// A panel is the Chebyshev series of what flows over a stretch of time
// (Clenshaw and Curtis 1960). Package numeric's integrals allocate, and cannot be inverted.
type panel struct {
	series             [degree + 1]float64
	width              float64
	area, error, least float64
}

const degree = 12

// cosines holds cos(πjk/degree), weighted for the discrete cosine transform.
var cosines, nodes = func() (cosines [degree + 1][degree + 1]float64, nodes [degree + 1]float64) {
	half := func(i int) float64 {
		if i == 0 || i == degree {
			return 0.5
		}
		return 1
	}
	for j := range nodes {
		const inside = 1e-14 // an end may be singular
		nodes[j] = min(max((1+math.Cos(math.Pi*float64(j)/degree))/2, inside), 1-inside)
		for k := range cosines {
			cosines[k][j] = half(j) * half(k) * 2 / degree * math.Cos(math.Pi*float64(j*k)/degree)
		}
	}
	return cosines, nodes
}()

// fit samples an expression from a time after now on.
func (h *History) fit(p *panel, f *lang.Operand, e *lang.Expr, from, width float64) {
	h.meter.Spend(float64(len(nodes) * (e.Size + degree)))
	var values [degree + 1]float64
	for j, node := range nodes {
		h.ahead = from + width*node
		values[j] = f.Value()
	}
	h.ahead, p.width = 0, width
	p.transform(&values)
}

// transform is given the values at the nodes.
func (p *panel) transform(values *[degree + 1]float64) {
	width := p.width
	p.area, p.least = 0, slices.Min(values[:])
	for k := range p.series {
		sum := 0.0
		for j, value := range values {
			sum += cosines[k][j] * value
		}
		p.series[k] = sum
		if k%2 == 0 {
			p.area += width * sum / float64(1-k*k)
		}
	}
	p.error = width * (math.Abs(p.series[degree]) + math.Abs(p.series[degree-1]))
}

// An integral is the series of that of a panel, from its start.
type integral [degree + 2]float64

func (p *panel) integral() (series integral) {
	for k, a := range p.series {
		a *= p.width / 2
		switch k {
		case 0:
			series[1] += a
		case 1:
			series[2] += a / 4
		default:
			series[k+1] += a / float64(2*(k+1))
			series[k-1] -= a / float64(2*(k-1))
		}
	}
	series[0] = -series.upTo(0)
	return series
}

// upTo returns the area in a share of the panel's width, by Clenshaw's recurrence.
func (series *integral) upTo(share float64) float64 {
	x, last, before := 2*share-1, 0.0, 0.0
	for k := len(series) - 1; k > 0; k-- {
		last, before = (series[k]-before)+2*x*last, last
	}
	return series[0] + x*last - before
}

// shareWith returns the share of the panel's width that holds an area, by Newton's steps within a bracket.
func (series *integral) shareWith(area float64) float64 {
	const lastStep, mostSteps = 3e-8, 60 // the error after that step is about its square
	whole := 0.0
	for _, a := range series {
		whole += a
	}
	if whole <= area {
		return 1
	}
	low, high, x := -1.0, 1.0, 2*area/whole-1
	for range mostSteps {
		var last, before, slope, slopeBefore float64
		for k := len(series) - 1; k > 0; k-- {
			slope, slopeBefore = (2*last-slopeBefore)+2*x*slope, slope
			last, before = (series[k]-before)+2*x*last, last
		}
		excess := series[0] + x*last - before - area
		if excess < 0 {
			low = x
		} else {
			high = x
		}
		step := excess / (last + x*slope - slopeBefore)
		if x -= step; !(x >= low && x <= high) {
			x = (low + high) / 2
		} else if math.Abs(step) < lastStep*(1+x) {
			break
		}
	}
	return (1 + x) / 2
}

// integrate returns the integral of an expression over a stretch of time after now.
func (h *History) integrate(f *lang.Operand, e *lang.Expr, from, width, negligible float64) float64 {
	const accuracy, halvings = 1e-10, 1e-30
	var p panel
	h.fit(&p, f, e, from, width)
	size := width * max(math.Abs(p.series[0]), math.Abs(p.series[1]), math.Abs(p.series[2]))
	if !(p.error > max(accuracy*size, negligible)) || width < max(1e-13*from, halvings*h.stretch) {
		return p.area
	}
	first := h.integrate(f, e, from, width/2, negligible)
	return first + h.integrate(f, e, from+width/2, width/2, max(negligible, accuracy*math.Abs(first)/100))
}
