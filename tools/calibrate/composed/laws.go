package composed

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// The laws are written afresh here, so that a truth shares no code with what it judges.
// Chances go down to 1e-12, so none is computed as 1 less its complement.

// A law is that of a duration.
type law struct {
	mean     float64
	survival func(x float64) float64
}

// law draws a family and a shape for a duration of about the given mean.
func (d *draft) law(name string, mean float64) law {
	mean = rounded(mean)
	switch d.IntN(4) {
	case 0:
		d.write(name, "exponential(mean=%v)", mean)
		return law{mean, func(x float64) float64 { return math.Exp(-x / mean) }}
	case 1:
		shape := pick(d.dice, 1.5, 2, 3, 4)
		d.write(name, "gamma(shape=%v, mean=%v)", shape, mean)
		return law{mean, func(x float64) float64 { return mathext.GammaIncRegComp(shape, shape*x/mean) }}
	case 2:
		w := d.weibull(name, mean)
		return law{w.scale * math.Gamma(1+1/w.shape), w.survival}
	default:
		l := d.lognormal(name, mean)
		return law{math.Exp(l.mu + l.sigma*l.sigma/2), l.survival}
	}
}

// excess is the mean of max(X − level, 0), which is the integral of the survival from the level on.
func (l law) excess(level float64) float64 {
	return integrateLog(l.survival, level, 1e3*(level+l.mean))
}

type weibull struct{ shape, scale float64 }

// weibull draws the shape of a law of wearing out.
func (d *draft) weibull(name string, scale float64) weibull {
	w := weibull{pick(d.dice, 1.5, 2, 2.5, 3, 4), rounded(scale)}
	d.write(name, "weibull(shape=%v, scale=%v)", w.shape, w.scale)
	return w
}

func (w weibull) cumulativeHazard(x float64) float64 { return math.Pow(x/w.scale, w.shape) }
func (w weibull) survival(x float64) float64         { return math.Exp(-w.cumulativeHazard(x)) }
func (w weibull) cdf(x float64) float64              { return some(w.cumulativeHazard(x)) }
func (w weibull) pdf(x float64) float64 {
	return w.shape / w.scale * math.Pow(x/w.scale, w.shape-1) * w.survival(x)
}

type lognormal struct{ mu, sigma float64 }

func (d *draft) lognormal(name string, median float64) lognormal {
	l := lognormal{rounded(math.Log(median)), rounded(d.spread(0.2, 0.8))}
	d.write(name, "lognormal(mu=%v, sigma=%v)", l.mu, l.sigma)
	return l
}

func (l lognormal) survival(x float64) float64 { return normalTail((math.Log(x) - l.mu) / l.sigma) }

func normalTail(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }

// some is the chance that a Poisson count of the given mean is not 0.
func some(mean float64) float64 { return -math.Expm1(-mean) }

// steady is the curve of a constant failure rate.
func steady(rate float64) curve { return func(t float64) float64 { return some(rate * t) } }

// gammaCDF is for a scale of 1. With a whole shape it is the chance that a Poisson count of mean x reaches the shape.
func gammaCDF(shape, x float64) float64 { return mathext.GammaIncReg(shape, max(x, 0)) }

// atLeast is the chance of k or more successes in n trials.
func atLeast(k, n int, p float64) float64 {
	return mathext.RegIncBeta(float64(k), float64(n-k+1), p)
}

// either is the chance of at least one of two independent events.
func either(p, q float64) float64 { return p + q - p*q }

// periods counts those that have ended by t. One that ends at t counts, whatever the rounding.
func periods(t, period float64) float64 { return math.Floor(t/period + 1e-9) }
