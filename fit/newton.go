package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A climber maximizes a log-likelihood by Newton's method on finite
// differences. gonum's stops where the gradient is 0, which on a folded axis is
// at every bound, and fails where the function is −Inf.
//
// Likelihoods of long records have ridges a million times narrower than long.
// So the differences follow the principal directions, each at its own width.
type climber struct {
	f         func([]float64) float64
	tolerance float64
	x         []float64
	height    float64
	// The principal directions at the last step, flattest first, and how the function bent along each.
	directions [][]float64
	bends      []float64
}

// maximize climbs from x to a local maximum of f, and reports whether it
// settled: whether its last step promised to gain less than the tolerance.
func maximize(f func([]float64) float64, x []float64, tolerance float64) bool {
	const mostSteps = 100
	c := climber{f: f, tolerance: tolerance, x: x, height: f(x)}
	for i := range x {
		c.directions, c.bends = append(c.directions, make([]float64, len(x))), append(c.bends, math.NaN())
		c.directions[i][i] = 1
	}
	for range mostSteps {
		if len(x) == 0 || math.IsInf(c.height, -1) {
			return len(x) == 0
		}
		slopes, ok := c.survey()
		if !ok {
			return false
		}
		step, promise := c.newtonStep(slopes)
		if moved := c.advance(step, promise); promise < tolerance || !moved {
			return promise < max(tolerance, 0.01) // where no step helps, a small promise was noise
		}
	}
	return false
}

// width is the step of a difference: a small part of a standard error.
func width(bend float64) float64 {
	if math.IsNaN(bend) {
		return 2e-4
	}
	return min(max(0.01/math.Sqrt(math.Abs(bend)), 1e-9), 0.01)
}

// survey finds the principal directions at x, and returns the slope along each.
func (c *climber) survey() (slopes []float64, ok bool) {
	n, moved := len(c.x), slices.Clone(c.x)
	rise := func(sign float64, along ...int) float64 {
		copy(moved, c.x)
		for _, i := range along {
			floats.AddScaled(moved, sign*width(c.bends[i]), c.directions[i])
		}
		return c.f(moved) - c.height
	}
	gradient, sags, curvature := make([]float64, n), make([]float64, n), mat.NewSymDense(n, nil)
	for i := range n {
		up, down, h := rise(1, i), rise(-1, i), width(c.bends[i])
		gradient[i], sags[i] = (up-down)/(2*h), -(up + down)
		curvature.SetSym(i, i, sags[i]/(h*h))
		for j := range i {
			curvature.SetSym(i, j, -(rise(1, i, j)+rise(-1, i, j)+sags[i]+sags[j])/(2*h*width(c.bends[j])))
		}
	}
	var eigen mat.EigenSym
	if math.IsNaN(0*floats.Sum(curvature.RawSymmetric().Data)) || !eigen.Factorize(curvature, true) {
		return nil, false
	}
	old := c.directions
	c.directions, c.bends = nil, eigen.RawValues()
	for k := range n {
		weights, direction := mat.Col(nil, k, eigen.RawQ()), make([]float64, n)
		for i, weight := range weights {
			floats.AddScaled(direction, weight, old[i])
		}
		c.directions, slopes = append(c.directions, direction), append(slopes, floats.Dot(gradient, weights))
	}
	return slopes, true
}

// newtonStep returns a step and the gain that it promises. Along a direction
// with no summit in reach, it takes one stride uphill.
func (c *climber) newtonStep(slopes []float64) (step []float64, promise float64) {
	const stride = 1.0
	step = make([]float64, len(slopes))
	for k, slope := range slopes {
		length := math.Copysign(stride, slope)
		if math.Abs(slope) < c.bends[k]*stride {
			length = slope / c.bends[k]
		}
		gain := length * (slope - c.bends[k]*length/2)
		if math.Abs(length) < stride/10 || gain > c.tolerance/10 { // else the direction is flat
			floats.AddScaled(step, length, c.directions[k])
			promise += gain
		}
	}
	return step, promise
}

// advance takes the step, less far if that goes downhill and further if it
// gains more than promised. It reports whether it moved.
func (c *climber) advance(step []float64, promise float64) bool {
	from, start := slices.Clone(c.x), c.height
	improves := func(length float64) bool {
		trial := floats.AddScaledTo(make([]float64, len(from)), from, length, step)
		height := c.f(trial)
		if promise > c.tolerance && height < start+promise/2 {
			height = c.regainCrest(trial, height)
		}
		if height <= c.height {
			return false
		}
		c.x, c.height = trial, height
		return true
	}
	if improves(1) {
		for length := 2.0; promise > c.tolerance && c.height-start > 1.1*promise && length <= 64 && improves(length); {
			length *= 2
		}
		return true
	}
	for length := 0.5; length*promise > c.tolerance/10 && length > 1e-9; length /= 3 {
		if improves(length) {
			return true
		}
	}
	return false
}

// regainCrest moves x back up a narrow ridge that curved away under a straight step.
func (c *climber) regainCrest(x []float64, height float64) float64 {
	last := len(x) - 1
	if c.bends[last] < 300*max(math.Abs(c.bends[0]), 1) {
		return height
	}
	along := func(length float64) []float64 {
		return floats.AddScaledTo(make([]float64, len(x)), x, length, c.directions[last])
	}
	h := width(c.bends[last])
	up, down := c.f(along(h))-height, c.f(along(-h))-height
	crest := along(h * (down - up) / (2 * (up + down)))
	if higher := c.f(crest); higher > height {
		copy(x, crest)
		return higher
	}
	return height
}
