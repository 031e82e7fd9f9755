package analytic

import (
	"math"
	"math/cmplx"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// mostHeld bounds the transform values of one contour, at 16 bytes each.
const mostHeld = 2e7

// A contour holds the failure times' transforms at s = damping + ik·step.
type contour struct {
	inverter              *inverter
	damping, period, step float64
	// window fades the series out smoothly, which does for every t what Euler
	// summation does for one. spare is its difference from a shorter window.
	window, spare []float64

	rows   []row // for failure 0, 1, …
	factor row   // the latest lifetime's own transform
	held   int
	work   float64

	kernels      map[kernel][]complex128
	kernel       kernel // the one in use
	kernelValues []complex128
	time         float64
	waves        []complex128 // the kernel's values times e^(ik·step·time)
}

// A row is one transform, over its value at k = 0. It ends where it stops mattering.
type row struct {
	values   []complex128
	logScale float64
	// noise is the rounding error of the inverse, as a share of e^(damping·t + logScale).
	noise float64
}

// A kernel turns a density's transform into that of its CDF (the zero kernel),
// or of the CDF's integral over a width.
type kernel struct{ width float64 }

func (k kernel) at(s complex128) complex128 {
	switch {
	case k.width == 0:
		return 1 / s
	case math.IsInf(k.width, 1):
		return 1 / s / s
	}
	// 1 − e^(−sw), without cancellation.
	x, y := real(s)*k.width, imag(s)*k.width
	half := math.Sin(y / 2)
	return complex(2*half*half-math.Expm1(-x)*math.Cos(y), math.Exp(-x)*math.Sin(y)) / s / s
}

func newContour(v *inverter, damping, period float64, terms int) *contour {
	c := &contour{
		inverter: v, damping: damping, period: period, step: 2 * math.Pi / period, kernels: map[kernel][]complex128{},
	}
	fade := func(x float64) float64 { return math.Erfc(5.9*(2*x-1)) / 2 }
	ones := make([]complex128, terms)
	for k := range terms {
		x := float64(k) / float64(terms)
		c.window, c.spare, ones[k] = append(c.window, fade(x)), append(c.spare, fade(x)-fade(x/0.85)), 1
	}
	c.window[0] /= 2
	c.rows = []row{{values: ones}}
	return c
}

// row returns the transform of the n-th failure time.
func (c *contour) row(n int) row {
	for len(c.rows) <= n {
		last, failure := c.rows[len(c.rows)-1], len(c.rows)
		if last.logScale+c.damping*c.period < -800 { // this and all later G_n underflow
			return last
		}
		if c.held > mostHeld || c.work > workLimit {
			panic(tooMuchWork)
		}
		if ratio := c.inverter.ratio; failure == 1 || ratio != 1 {
			scale := math.Pow(ratio, float64(failure-1))
			var work float64
			c.factor, work = c.inverter.transform.along(scale*c.damping, scale*c.step, len(last.values))
			c.work += work
		}
		next := c.multiply(last, failure)
		c.rows, c.held = append(c.rows, next), c.held+len(next.values)+4
	}
	return c.rows[n]
}

func (c *contour) multiply(last row, failure int) row {
	next := row{values: make([]complex128, len(last.values)), logScale: last.logScale + c.factor.logScale}
	length, roundings := 1, 8+2*math.Sqrt(float64(failure))+math.Abs(next.logScale)
	for k, value := range last.values {
		value *= c.factor.values[k]
		size := math.Abs(real(value)) + math.Abs(imag(value))
		if next.values[k] = value; size > 1e-17 {
			length = k + 1
		}
		// Phases err in proportion to k, and the kernel falls as 1/k.
		next.noise += c.window[k] * size * (roundings + float64(k)) / (c.damping/c.step + float64(k))
	}
	next.noise *= numeric.Epsilon / 2
	next.values = next.values[:length]
	return next
}

// invert returns the inverse at t with its errors from rounding and later
// periods, and how much it owes to its last terms. That is a complex modulus,
// so it cannot vanish by accident.
func (c *contour) invert(n int, t float64, k kernel) (value bounded, unresolved float64) {
	r := c.row(n)
	c.inverter.solver.spend(100 + 4*float64(len(r.values)))
	waves := c.wavesAt(t, k, len(r.values))
	window, spare := c.window[:len(waves)], c.spare[:len(waves)]
	var sum, spareReal, spareImag float64
	for i, v := range r.values[:len(waves)] {
		term := v * waves[i]
		sum += window[i] * real(term)
		spareReal += spare[i] * real(term)
		spareImag += spare[i] * imag(term)
	}
	growth := math.Exp(c.damping*t + r.logScale)
	scale := growth * c.step / math.Pi
	reach := real(c.kernelValues[0]) * c.damping // what the kernel multiplies a CDF by
	image := math.Exp(-c.damping*c.period) * reach * (1 + c.damping*(t+c.period)*indicator(k.width > 0))
	return bounded{scale * sum, growth*r.noise*reach + image + 1e-300*reach}, scale * math.Hypot(spareReal, spareImag)
}

func (c *contour) wavesAt(t float64, k kernel, count int) []complex128 {
	if c.kernelValues == nil || k != c.kernel {
		c.kernel, c.waves = k, c.waves[:0]
		c.kernelValues = c.kernelValuesOf(k)
	}
	if t != c.time || len(c.waves) < count {
		c.time, c.waves = t, append(c.waves[:0], c.kernelValues[:count]...)
		turn, phase := cmplx.Rect(1, c.step*t), complex(1, 0)
		for i := range c.waves {
			c.waves[i] *= phase
			phase *= turn
		}
	}
	return c.waves[:count]
}

func (c *contour) kernelValuesOf(k kernel) []complex128 {
	if values, ok := c.kernels[k]; ok {
		return values
	}
	if len(c.kernels) > 3 {
		clear(c.kernels)
	}
	values := make([]complex128, len(c.window))
	for i := range values {
		values[i] = k.at(complex(c.damping, float64(i)*c.step))
	}
	c.kernels[k] = values
	return values
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
