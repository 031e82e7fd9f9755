package numeric

import (
	"fmt"
	"math"
	"slices"
)

// This file takes an [Integral] towards a cut or to infinity. It marches in ever longer
// logarithmic strides until what remains is negligible, and where the floats run out first, it
// takes the rest for a power of the distance.

const (
	// firstStubStride leaves a stub on which a Weibull law's t^shape no longer shows.
	firstStubStride = 5
	// firstTailStride is short, since f may cost much, or overflow, far past its own scale.
	firstTailStride = 2
	// leastStride is how closely a march finds the place where f stops having a value.
	leastStride = 0.02
	// shortestStub is in floats. Closer to a cut, the rounding of the nodes would spoil a panel.
	shortestStub = 1 << 16
	// longestTail leaves room for the sum of a few such distances.
	longestTail = 1e300
)

// nearEnd returns f just inside the origin of an axis, or as close as it has a value.
func (q *quadrature) nearEnd(on axis) []sample {
	distance := 4 * ulp(on.origin) // a break point may be a float or two off
	if on.origin == 0 {
		distance = max(distance, 4*Epsilon*min(on.far, 1))
	}
	for ; distance < on.far/256; distance *= 256 {
		x := on.point(distance)
		y := q.f(x)
		if finite(y.Value) && !y.lost() {
			return []sample{{x, y}}
		}
	}
	return nil
}

// shortenStub turns the far part of a stub into a logarithmic panel.
func (q *quadrature) shortenStub(p *part) {
	shortest := shortestStub * ulp(p.origin)
	for ; p.far > 2*shortest && p.stride > leastStride; p.stride /= 2 {
		distance := max(p.far*math.Exp(-p.stride), shortest)
		edge := sample{p.point(distance), q.f(p.point(distance))}
		if !finite(edge.Value) {
			continue
		}
		given, kept := p.axis, p.axis
		given.near, given.logarithmic, kept.far = distance, true, distance
		q.open(inner, given, leastDegree, append(p.known(given), edge))
		witnesses := append(p.known(kept), edge)
		if p.origin == 0 {
			witnesses = append(witnesses, q.nearEnd(kept)...)
		}
		p.panel = panel{axis: kept, witnesses: witnesses}
		p.raise(leastDegree, q.node)
		p.stride *= 2
		return
	}
	if p.far > 2*shortest && !absurd(p.far) {
		p.kind = inner // so that halving meets the points without a value
		return
	}
	q.closeStub(p)
}

// closeStub ends the march to a cut.
func (q *quadrature) closeStub(p *part) {
	var ladder []rung
	for distance := p.far; distance >= 4*ulp(p.origin); distance /= rungRatio {
		r := q.rung(p.axis, distance)
		if !finite(r.Value) {
			break
		}
		ladder = append(ladder, r)
	}
	start := 0
	if len(ladder) > 0 && len(ladder) < 3 && p.origin == 0 && p.far*rungRatio*rungRatio < p.scale {
		before := []rung{q.rung(p.axis, p.far*rungRatio*rungRatio), q.rung(p.axis, p.far*rungRatio)}
		ladder, start = append(before, ladder...), len(before)
	}
	if len(ladder) < 3 {
		p.kind = inner
		return
	}
	rest := extrapolate(ladder, start)
	last, before := ladder[len(ladder)-1], ladder[len(ladder)-2]
	singular := math.Abs(last.Value/last.distance) > 2*math.Abs(before.Value/before.distance)
	switch {
	case singular && !finite(rest.truncation):
		q.err = fmt.Errorf("it does not converge: the integrand grows too fast towards %.6g", p.origin)
	case singular || rest.truncation < p.truncation:
		p.estimate, p.kind = rest, closed
	default:
		p.kind = inner
	}
}

// startTail covers an axis to infinity: a stub up to its far distance, and a tail from there.
func (q *quadrature) startTail(on axis) {
	edge := q.node(on.point(on.far))
	first := q.open(stub, on, searchDegree, append(q.nearEnd(on), edge))
	first.stride, first.scale = firstStubStride, on.far
	rest := &part{kind: tail, stride: firstTailStride, scale: on.far}
	rest.axis = axis{origin: on.origin, direction: on.direction, near: on.far, logarithmic: true}
	rest.witnesses, rest.truncation = []sample{edge}, math.Inf(1)
	q.parts = append(q.parts, rest)
}

// advanceTail turns the near part of a tail into a panel.
func (q *quadrature) advanceTail(p *part) {
	last := p.witnesses[0]
	edge := last
	for ; p.near < longestTail/2 && p.stride > leastStride; p.stride /= 2 {
		given := p.axis
		given.far = min(p.near*math.Exp(p.stride), longestTail)
		edge = sample{p.point(given.far), q.f(p.point(given.far))}
		// x/(1 + x²) drops to 0 where x² overflows, which must not pass for convergence.
		dropped := edge.Value == 0 && last.Value != 0 && given.far > 1 && absurd(given.far)
		if !finite(edge.Value) || dropped && p.stride > 2*leastStride {
			continue
		}
		if dropped && given.far > 1e9*p.scale {
			break
		}
		passed := q.open(inner, given, searchDegree, []sample{last, edge})
		p.near, p.witnesses = given.far, []sample{edge}
		p.stride = min(2*p.stride, max(firstTailStride, math.Log(p.near/p.scale)/2))
		p.judgeTail(&passed.panel, edge)
		return
	}
	if !finite(edge.Value) && !absurd(p.near) {
		q.hole = &edge
		return
	}
	ladder := []rung{
		q.rung(p.axis, p.near/rungRatio/rungRatio), q.rung(p.axis, p.near/rungRatio), q.rung(p.axis, p.near),
	}
	p.estimate, p.kind = extrapolate(ladder, 2), closed
	if !finite(p.truncation) {
		q.err = fmt.Errorf("it does not converge: the integrand does not fall fast enough towards %v",
			p.direction*math.Inf(1))
	}
}

// judgeTail bounds a tail by how the integrand fell over the panel before it.
func (p *part) judgeTail(passed *panel, edge sample) {
	mass := func(s sample) float64 { return (math.Abs(s.Value) + s.Bound) * p.distance(s.x) }
	highest := func(samples []sample) (most float64) {
		for _, s := range samples {
			most = max(most, mass(s))
		}
		return most
	}
	// The last third of the nodes covers the last quarter of the panel.
	lastNodes := passed.nodes[len(passed.nodes)*2/3:]
	early, late := highest(passed.nodes[:len(passed.nodes)/2]), highest(lastNodes)
	// The fall may slow down, as when a heavy tail comes out from under a light one.
	const safety = 100
	p.estimate = estimate{truncation: math.Inf(1)}
	switch {
	case edge.sign() == 0 && !slices.ContainsFunc(lastNodes, func(s sample) bool { return s.sign() != 0 }):
		// Nothing more can be learned. So far out, though, a tail like 1/x is lost in rounding too.
		p.estimate, p.kind = estimate{inherited: late}, closed
		if p.near > 1e9*p.scale {
			p.estimate = estimate{truncation: late}
		}
	case late < early && mass(edge) <= highest(lastNodes[len(lastNodes)-2:]):
		rate := math.Log(early/late) / (2 * passed.halfWidth())
		p.truncation = safety * late / min(rate, 1)
	}
}

// A rung is the integrand times its distance from the origin: the mass for each unit of log distance.
type rung struct {
	distance float64
	Bounded
}

// rungRatio is the ratio of the distances of neighbouring rungs.
const rungRatio = 8

func (q *quadrature) rung(on axis, distance float64) rung {
	x := on.point(distance)
	y := q.f(x)
	distance = on.distance(x) // exact, where the distance that was asked for is not
	return rung{distance, Bounded{y.Value * distance, y.Bound * distance}}
}

// mostDrift is the greatest change in a rate of decay, over its square, that passes for a power.
// For 1/(x log(x)^q) it is 1/q, and the true tail is q/(q − 1) times that of a power.
const mostDrift = 0.4

// extrapolate integrates from ladder[start] to the end that the ladder leads to, with a power
// between each two rungs and after the last. The error follows from how the powers differ, and
// is infinite if they do not promise convergence.
func extrapolate(ladder []rung, start int) estimate {
	failed := estimate{truncation: math.Inf(1)}
	steps, rates := make([]float64, len(ladder)), make([]float64, len(ladder))
	noise := 0.0
	for i := 1; i < len(ladder); i++ {
		steps[i] = math.Abs(math.Log(ladder[i].distance / ladder[i-1].distance))
		rates[i] = math.Log(ladder[i-1].Value/ladder[i].Value) / steps[i]
		if !(rates[i] > 1e-6) || !finite(rates[i]) { // a slower fall may be rounding
			return failed
		}
		noise = max(noise, ladder[i].Bound/math.Abs(ladder[i].Value))
	}
	bend := func(i int) float64 { return math.Abs(rates[max(i, 2)] - rates[max(i, 2)-1]) }
	var e estimate
	for i := start + 1; i < len(ladder); i++ {
		mass := (ladder[i-1].Value - ladder[i].Value) / rates[i]
		e.value += mass
		// For an even bend the factor is 1/12.
		e.truncation += math.Abs(mass) * max(bend(i), bend(min(i+1, len(ladder)-1))) * steps[i] / 3
	}
	last := len(ladder) - 1
	rate, step := rates[last], steps[last]
	drift := bend(last) / (step * rate * rate)
	if drift > mostDrift {
		return failed
	}
	beyond := ladder[last].Value / rate
	e.value += beyond
	e.size = math.Abs(e.value)
	e.truncation += 4 * math.Abs(beyond) * (drift + bend(last)/rate)
	e.inherited = e.size * noise * (1 + 2/(rate*step))
	e.rounding = e.size * 64 * Epsilon * (1 + 2/(rate*step))
	return e
}
