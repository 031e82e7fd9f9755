package numeric

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Integral returns the integral of f between two ends, which may be infinite, singular or in
// descending order. The bound includes f's own. Break points are points, in any order, where f may
// jump, have a kink or peak. If f is NaN on an interval that matters, so is the value.
//
// The range is cut at the break points, and the worst panel is refined until the error is small.
// Towards an end the panels are even in the logarithm of the distance, on which powers are smooth.
func Integral(f func(float64) Bounded, from, to float64, breakPoints []float64) (Bounded, error) {
	switch {
	case math.IsNaN(from) || math.IsNaN(to):
		return notANumber(), nil
	case from == to:
		return Bounded{}, nil
	case from > to:
		reversed, err := Integral(f, to, from, breakPoints)
		return Bounded{0 - reversed.Value, reversed.Bound}, err
	}
	breakPoints = slices.DeleteFunc(slices.Clone(breakPoints), func(x float64) bool { return !(from < x && x < to) })
	const mostAtOnce = 100
	slices.Sort(breakPoints)
	breakPoints = slices.CompactFunc(breakPoints, func(a, b float64) bool { return !apart(min(a, b), max(a, b)) })
	if len(breakPoints) > mostAtOnce {
		half := len(breakPoints) / 2
		first, firstErr := Integral(f, from, breakPoints[half], breakPoints[:half])
		second, err := Integral(f, breakPoints[half], to, breakPoints[half:])
		return first.Plus(second), cmp.Or(firstErr, err)
	}
	return integralInOne(f, from, to, append(breakPoints, 0))
}

func integralInOne(f func(float64) Bounded, from, to float64, breakPoints []float64) (Bounded, error) {
	// What an attempt stumbles on is a break point for the next: a single point where f has no value,
	// as sin(x)/x at 0, or the only place where it is not 0.
	const attempts = 4
	var q quadrature
	for range attempts {
		q = quadrature{f: f, from: from, to: to}
		cuts := q.cuts(breakPoints)
		q.run(cuts)
		if q.hole != nil {
			breakPoints = append(breakPoints, q.hole.x)
			continue
		}
		if q.err != nil || q.total().size > 0 {
			return q.result()
		}
		x, found := q.search(cuts)
		if !found {
			return q.result()
		}
		breakPoints = append(breakPoints, x)
	}
	switch {
	case q.hole == nil:
		return q.result()
	case math.IsNaN(q.hole.Value):
		return notANumber(), nil
	}
	return Bounded{}, fmt.Errorf("it does not converge: the integrand is infinite, or overflows, near %.6g", q.hole.x)
}

// A quadrature is one attempt at an integral.
type quadrature struct {
	f        func(float64) Bounded
	from, to float64
	parts    []*part
	hole     *sample // the first node without a finite value
	err      error
}

// A part is a panel, or what remains between the panels and an end.
type part struct {
	panel
	kind partKind
	// stride is the logarithmic width of the next panel that a stub or a tail gives up.
	stride float64
	// end is the cut at which a whole panel ends, free of the rounding in its width.
	end float64
	// scale is the distance at which the march of a stub or a tail began.
	scale float64
}

type partKind int

const (
	inner  partKind = iota // a panel away from the cuts
	whole                  // a panel from one cut to the next
	stub                   // a panel that starts at a cut, which is its origin
	tail                   // all beyond the distance near
	closed                 // an estimate that cannot be bettered
)

// absurd reports whether powers of x may have left the range of floats.
func absurd(x float64) bool { return math.Abs(x) > 1e15 || math.Abs(x) < 1e-15 }

// apart reports whether two ascending break points are more than one point, found in two ways.
func apart(a, b float64) bool { return b-a > 64*ulp(min(math.Abs(a), math.Abs(b))) }

// cuts returns the finite ends and the break points between them, in order.
func (q *quadrature) cuts(breakPoints []float64) []float64 {
	cuts := []float64{q.from}
	slices.Sort(breakPoints)
	for _, x := range breakPoints {
		if !apart(cuts[len(cuts)-1], x) || !apart(x, q.to) {
			continue
		}
		if x == 0 || !absurd(x) || finite(q.f(x*(1+0x1p-20)).Value) {
			cuts = append(cuts, x)
		}
	}
	return slices.DeleteFunc(append(cuts, q.to), func(x float64) bool { return !finite(x) })
}

func (q *quadrature) run(cuts []float64) {
	for i := 1; i < len(cuts); i++ {
		on := axis{origin: cuts[i-1], direction: 1, far: cuts[i] - cuts[i-1]}
		ends := append(q.nearEnd(on), q.nearEnd(axis{origin: cuts[i], direction: -1, far: on.far})...)
		q.open(whole, on, searchDegree, ends).end = cuts[i]
	}
	for _, on := range q.infiniteSides(cuts) {
		q.startTail(on)
	}
	// A jump that no break point shows takes some 35 parts, so this is room for a hundred.
	const mostParts = 4000
	review, errorAtReview := 64, math.Inf(1)
	for q.hole == nil && q.err == nil && len(q.parts) < mostParts {
		worst, reducible, size := q.worst()
		if reducible <= targetError*size {
			return
		}
		if len(q.parts) >= review {
			if reducible > errorAtReview/2 && q.acceptable(reducible, size) {
				return // f has noise that its bounds do not own up to
			}
			review, errorAtReview = 2*len(q.parts), reducible
		}
		q.refine(worst)
	}
}

// infiniteSides returns an axis from the outermost cut to each infinite end. Its far distance is
// a guess at the scale.
func (q *quadrature) infiniteSides(cuts []float64) []axis {
	var sides []axis
	side := func(end, origin float64) {
		if finite(end) {
			return
		}
		scale := math.Abs(origin)
		if scale == 0 {
			scale = 1
		}
		sides = append(sides, axis{origin: origin, direction: math.Copysign(1, end), far: scale})
	}
	side(q.from, cuts[0])
	side(q.to, cuts[len(cuts)-1])
	return sides
}

// worst returns the part that most needs work, the error that work can reduce, and the size.
func (q *quadrature) worst() (worst int, reducible, size float64) {
	most := 0.0
	for i, p := range q.parts {
		size += p.size
		if p.kind == closed {
			continue
		}
		own := p.reducible()
		reducible += own
		if own > most {
			worst, most = i, own
		}
	}
	if !finite(size) {
		q.err = errors.New("it does not converge: it grows past the largest number")
	}
	return worst, reducible, size
}

// node evaluates f where a panel needs it.
func (q *quadrature) node(x float64) sample {
	if q.hole != nil {
		return sample{x: x}
	}
	s := sample{x, q.f(x)}
	if !finite(s.Value) {
		hole := s
		q.hole = &hole
	}
	return s
}

func (q *quadrature) open(kind partKind, on axis, degree int, witnesses []sample) *part {
	p := &part{panel: panel{axis: on, witnesses: witnesses}, kind: kind}
	p.raise(degree, q.node)
	q.parts = append(q.parts, p)
	return p
}

func (q *quadrature) refine(i int) {
	p := q.parts[i]
	switch {
	case p.kind == tail:
		q.advanceTail(p)
	case p.far-p.near < 64*ulp(p.point(p.far)): // the nodes would fall on each other
		p.kind = closed
	case p.smooth():
		p.raise(2*p.degree, q.node)
	case p.kind == stub:
		q.shortenStub(p)
	default:
		q.parts = slices.Delete(q.parts, i, i+1)
		q.halve(p)
	}
}

func (q *quadrature) halve(p *part) {
	middle := p.distanceAt(0, p.halfWidth())
	first, second := p.axis, p.axis
	first.far, second.near = middle, middle
	kind := inner
	if p.kind == whole {
		kind = stub
		second = axis{origin: p.end, direction: -1, far: p.far - middle}
	}
	for _, on := range []axis{first, second} {
		half := q.open(kind, on, leastDegree, p.known(on))
		half.stride, half.scale = firstStubStride, on.far
	}
}

func (q *quadrature) total() estimate {
	var total estimate
	for _, p := range q.parts {
		total.add(&p.estimate)
	}
	return total
}

// acceptable reports whether an error is small enough to be believed. More is allowed for a
// range of few floats and for a value near underflow, which an outer integral meets at its ends.
func (q *quadrature) acceptable(err, size float64) bool {
	grain := 4 * math.Sqrt(ulp(min(math.Abs(q.from), math.Abs(q.to), math.MaxFloat64))/(q.to-q.from))
	return err <= max(worstError, grain)*size+1e-280
}

func (q *quadrature) result() (Bounded, error) {
	if q.err != nil {
		return Bounded{}, q.err
	}
	total, unexplained, worst := q.total(), 0.0, q.parts[0]
	for _, p := range q.parts {
		unexplained += max(p.truncation-noiseGain*p.inherited, 0) + p.rounding
		if p.truncation > worst.truncation {
			worst = p
		}
	}
	if !q.acceptable(unexplained, total.size) {
		return Bounded{}, fmt.Errorf("it does not converge: the integrand is singular, or changes too fast, near %.6g",
			worst.point(worst.near))
	}
	bound := total.truncation + total.inherited + total.rounding + Epsilon*float64(len(q.parts))*total.size
	// What refining could not remove is cancellation inside f, as in (1 − cos x)/x². That also biases
	// f, by about four times what shows.
	_, stubborn, _ := q.worst()
	if stubborn > targetError*total.size {
		bound += 32 * stubborn
	}
	return Bounded{total.value, bound}, nil
}

// search looks for a point where f is not 0, when all the nodes say that it is.
func (q *quadrature) search(cuts []float64) (x float64, found bool) {
	points := 512
	if len(cuts) > 2 {
		points = 64 // the break points would have shown a peak
	}
	matters := func(x float64) bool {
		y := q.f(x).Value
		return y != 0 && finite(y)
	}
	sides, width := q.infiniteSides(cuts), cuts[len(cuts)-1]-cuts[0]
	for i := range points {
		share := (float64(i) + 0.5) / float64(points)
		x = cuts[0] + share*width
		if width > 0 && matters(x) {
			return x, true
		}
		for _, on := range sides {
			const reach = 21 // nine powers of ten
			x = on.point(on.far * math.Exp(reach*share))
			if matters(x) {
				return x, true
			}
		}
	}
	return 0, false
}
