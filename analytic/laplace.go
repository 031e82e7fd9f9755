package analytic

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// An inverter gives the exact G_n for any law. The n-th failure time is a sum
// of independent lifetimes, so its Laplace transform is the product of theirs,
// and a Fourier series along a contour inverts that (Abate and Whitt 1992).
//
// One contour serves every n and a whole octave of times, which is what makes
// sums over PMs, sweeps and optima cheap.
type inverter struct {
	process
	lifetime  model.Law
	median    float64
	transform transform
	contours  map[contourKey]*contour
}

type contourKey struct {
	damping, period float64
	terms           int
}

const (
	// On an octave up to T, the series has period 4.5 T and damping 8/T. The
	// images from later periods then weigh e^−36, and rounding grows by e^8.
	periodOverTop, dampingTimesTop = 4.5, 8.0
	// fewestTerms keep the singularity at 0 from showing at T/2. Each level doubles them.
	fewestTerms, levels = 224, 9
	// fineAccuracy is the relative error that a small probability should have.
	fineAccuracy = 1e-9
	// accuracy is the error at which no further level is tried.
	accuracy = 1e-11
)

func newInverter(p process, lifetime model.Law) *inverter {
	return &inverter{p, lifetime, model.Median(lifetime), newTransform(lifetime), map[contourKey]*contour{}}
}

func (v *inverter) contourAt(t float64, level int) *contour {
	top := v.octaveAbove(t)
	return v.shared(dampingTimesTop/top, periodOverTop*top, fewestTerms<<level)
}

func (v *inverter) octaveAbove(t float64) float64 {
	_, octave := math.Frexp(t / v.median)
	return math.Ldexp(v.median, octave)
}

// shared is [newContour] for one that is likely to serve again.
func (v *inverter) shared(damping, period float64, terms int) *contour {
	const mostContours = 2000 // bounds the time that counting what they hold takes
	key := contourKey{damping, period, terms}
	if v.contours[key] == nil {
		held := 0
		for _, c := range v.contours {
			held += c.held + 4*len(c.window) // with its windows, kernel and waves
		}
		if held > mostHeld {
			v.solver.noteEviction()
		}
		if held > mostHeld || len(v.contours) > mostContours {
			clear(v.contours)
		}
		v.contours[key] = newContour(v, damping, period, terms)
	}
	return v.contours[key]
}

// refine takes more and more terms until they stop mattering.
func refine(invert func(level int) (value bounded, unresolved float64), enough func(bounded) float64) bounded {
	for level := 0; ; level++ {
		value, unresolved := invert(level)
		switch {
		case unresolved <= max(value.err, enough(value)):
			return bounded{value.v, value.err + 2*unresolved}
		case level == levels-1: // the terms have not begun to fall, so their last change understates the rest
			return bounded{value.v, value.err + 100*unresolved}
		}
	}
}

// invert returns G_n(t) under a kernel, whose values are at most full.
func (v *inverter) invert(n int, t float64, k kernel, full float64) bounded {
	if t <= 0 {
		return bounded{}
	}
	n = min(n, v.settled(t))
	value := refine(func(level int) (bounded, float64) { return v.contourAt(t, level).invert(n, t, k) },
		func(bounded) float64 { return accuracy * full })
	// Each lifetime alone must fit into t, which bounds a result that is lost in its error.
	if value.v < 1e6*value.err {
		most := full
		for j := range min(n, 8) {
			most *= model.CDF(v.lifetime, t/math.Pow(v.ratio, float64(j)))
		}
		value = bounded{min(value.v, most), min(value.err, most)}
	}
	return value.upTo(full)
}

func (v *inverter) cdf(n int, t float64) bounded {
	if n == 1 {
		v.solver.spend(300)
		return firstCDF(v.lifetime, t)
	}
	if _, polygon := v.transform.(polygonTransform); polygon && n == 2 {
		v.solver.spend(1000)
		return secondCDF(v.lifetime, v.ratio, t)
	}
	return v.invert(n, t, kernel{}, 1)
}

// firstCDF leaves room for the rounding of t, which a narrow law magnifies.
func firstCDF(lifetime model.Law, t float64) bounded {
	p := closedForm(model.CDF(lifetime, t))
	if p.v > 0 && p.v < 1 {
		p.err += 8 * numeric.Epsilon * t * lifetime.Hazard(t) * (1 - p.v)
	}
	return p
}

func (v *inverter) area(n int, end, width float64) bounded {
	switch {
	case n == 1:
		return monotoneArea(v, n, end, width, laws.Corners(v.lifetime)...)
	case width < end/8:
		return v.invert(n, end, kernel{width}, width)
	}
	whole := kernel{math.Inf(1)}
	return v.invert(n, end, whole, end).minus(v.invert(n, end-width, whole, end-width)).upTo(width)
}

// fineCDF is cdf with a small relative error for small probabilities too. For
// those it moves the contour to the saddle point, where nothing cancels.
func (v *inverter) fineCDF(n int, t float64) bounded {
	coarse := v.cdf(n, t)
	n = min(n, v.settled(t))
	if n == 1 || coarse.err <= fineAccuracy*coarse.v || coarse.v > 0.1 {
		return coarse
	}
	if v.ratio == 1 {
		near := v.nearSaddle(n, t)
		if near.err <= fineAccuracy*near.v {
			return near
		}
	}
	chernoff := func(logDamping float64) float64 { // the logarithm of a bound on G_n(t)
		damping := math.Exp(logDamping) / t
		return damping*t + newContour(v, damping, t, 1).row(n).logScale
	}
	weakest, strongest := math.Log(dampingTimesTop), math.Log(dampingTimesTop)+1
	logBound := chernoff(weakest)
	for next := chernoff(strongest); next < logBound && strongest < 18; next = chernoff(strongest) {
		if logBound = next; logBound < -700 {
			return bounded{0, 1e-300}
		}
		strongest++
	}
	logDamping, logBound := numeric.Minimize(chernoff, max(weakest, strongest-2), strongest-1, strongest, logBound, 0.01)
	damping := math.Exp(logDamping) / t
	period := max(periodOverTop*t, (42-logBound)/damping)
	fine := refine(func(level int) (bounded, float64) {
		return newContour(v, damping, period, fewestTerms<<level).invert(n, t, kernel{})
	}, func(value bounded) float64 { return fineAccuracy * value.v })
	if fine.err < coarse.err {
		return fine.upTo(1)
	}
	return coarse
}

// nearSaddle inverts on the best of a fixed ladder of contours, which neighbouring n and t share.
// A sum over n inside an integral over t needs that. The ladder is too coarse for a narrow law.
func (v *inverter) nearSaddle(n int, t float64) bounded {
	const rungs, mostLevel = 24, 3 // past these the exact saddle point costs less
	top := v.octaveAbove(t)
	damping, logBound := 0.0, math.Inf(1)
	for rung := range rungs {
		stronger := dampingTimesTop / top * math.Exp2(float64(rung)/2)
		chernoff := stronger*t + v.shared(stronger, top, 1).row(n).logScale
		if !(chernoff < logBound) {
			break
		}
		damping, logBound = stronger, chernoff
	}
	failed := bounded{err: 1}
	if !(logBound > -700 && logBound <= 0) {
		return failed
	}
	period := max(periodOverTop*top, v.octaveAbove((42-logBound)/damping))
	for level := range mostLevel + 1 {
		value, unresolved := v.shared(damping, period, fewestTerms<<level).invert(n, t, kernel{})
		if unresolved <= max(value.err, fineAccuracy*value.v/4) {
			return bounded{value.v, value.err + 2*unresolved}
		}
	}
	return failed
}
