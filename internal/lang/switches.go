package lang

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// This file cuts an integral at every jump and kink of its body.

// MaxSwitches limits those in one range.
const MaxSwitches = 100_000

var errTooManySwitches = fmt.Errorf("it jumps or bends more than %d times; write it as a sum of integrals", MaxSwitches)

// integral takes ascending ends, and the break points that sampling has found.
func (c *enclosure) integral(f body, from, to float64, breaks []float64) (numeric.Bounded, error) {
	clear(c.fixed)
	switch x := numeric.Between(from, to); {
	case from == to || c.isSettled(x):
		return numeric.Integral(f, from, to, breaks)
	case x.IsFinite():
		found, err := c.switches(x)
		if err != nil {
			return notANumber, err
		}
		total, err := numeric.Integral(f, from, to, append(found, breaks...))
		return total.Plus(f.slipAt(found)), err
	case math.IsInf(from, 0) && math.IsInf(to, 0):
		below, belowErr := c.outwards(f, 0, -1, breaks)
		above, err := c.outwards(f, 0, 1, breaks)
		return below.Plus(above), cmp.Or(belowErr, err)
	case math.IsInf(to, 0):
		return c.outwards(f, from, 1, breaks)
	}
	return c.outwards(f, to, -1, breaks)
}

// slipAt bounds what is lost because a jump's place is known only to a few floats.
func (f body) slipAt(switches []float64) (slip numeric.Bounded) {
	for _, x := range switches {
		width := 8 * numeric.Epsilon * math.Abs(x)
		if jump := math.Abs(f(x+2*width).Value - f(x-width).Value); jump < math.Inf(1) {
			slip.Bound += width * jump
		}
	}
	return slip
}

// outwards integrates from a point to an infinite end. It goes by octaves, until there are no more switches or what
// is left is negligible.
func (c *enclosure) outwards(f body, origin, direction float64, breaks []float64) (total numeric.Bounded, _ error) {
	const nearest, farthest, dense, negligible, acceptable = 0x1p-30, 0x1p60, 16, 1e-10, 1e-6
	start, near, end, size := origin, origin, math.Inf(int(direction)), 0.0
	integrateTo := func(far float64) (numeric.Bounded, error) {
		part, err := numeric.Integral(f, min(start, far), max(start, far), breaks)
		total, size, start = total.Plus(part), size+math.Abs(part.Value), far
		return part, err
	}
	for distance := nearest; distance < farthest && !c.isSettled(between(near, end)); distance *= 2 {
		far := origin + direction*distance
		found, err := c.switches(between(near, far))
		if err != nil {
			return notANumber, err
		}
		total = total.Plus(f.slipAt(found))
		if near, breaks = far, append(breaks, found...); len(found) <= dense {
			continue
		}
		last, err := integrateTo(far)
		if err != nil || math.IsNaN(last.Value) {
			return last, err
		}
		rest := c.areaBeyond(origin, direction*distance)
		if math.IsInf(rest, 1) { // intervals cannot tell, so the octaves must
			rest = 1000 * math.Abs(last.Value)
		}
		if rest <= negligible*size && size > 0 || c.size(far, end) < 1e-300 ||
			len(found) > MaxSwitches/4 && rest < acceptable*size {
			return total.Plus(numeric.Bounded{Bound: rest}), nil
		}
	}
	_, err := integrateTo(end)
	return total, err
}

// areaBeyond bounds the integral of the body's size, from a signed distance outwards.
func (c *enclosure) areaBeyond(origin, distance float64) (area float64) {
	for growth := 0.1; math.Abs(distance) < 1e30; growth *= 1.125 {
		area += c.size(origin+distance, origin+distance*(1+growth)) * math.Abs(distance*growth)
		distance *= 1 + growth
	}
	return area
}

func (b branch) allIndices() []numeric.Interval {
	return slices.Repeat([]numeric.Interval{numeric.Entire}, len(b.within))
}

func (c *enclosure) isSettled(x numeric.Interval) bool {
	return !slices.ContainsFunc(c.branches, func(b branch) bool { return isOpen(c.over(b, x, b.allIndices())) })
}

func isOpen(values numeric.Interval) bool { return values.Low < values.High }

func (c *enclosure) switches(x numeric.Interval) ([]float64, error) {
	var found []float64
	for _, b := range c.branches {
		const mostSplits = 5000 // a series of branches may have no end
		splits := mostSplits
		if found = c.forEachIndex(b, x, b.allIndices(), found, &splits); len(found) > MaxSwitches {
			return nil, errTooManySwitches
		}
	}
	return found, nil
}

// forEachIndex halves the ranges of the indices that a branch reads, until it is settled or they are single.
func (c *enclosure) forEachIndex(
	b branch, x numeric.Interval, indices []numeric.Interval, found []float64, splits *int,
) []float64 {
	if *splits--; *splits < 0 || len(found) > MaxSwitches || !isOpen(c.over(b, x, indices)) {
		return found
	}
	for depth, index := range indices {
		binder := b.within[depth]
		if binder.Op != Sum && binder.Op != Product || !isOpen(index) || !b.follows(binder.Slot) {
			continue
		}
		middle := math.Floor(min(index.Low/2+index.High/2, index.Low+math.Abs(index.Low)+1))
		for _, half := range [2][2]float64{{index.Low, middle}, {middle + 1, index.High}} {
			narrower := slices.Clone(indices)
			narrower[depth] = numeric.Between(half[0], half[1])
			found = c.forEachIndex(b, x, narrower, found, splits)
		}
		return found
	}
	over := func(a, z float64) numeric.Interval { return c.over(b, numeric.Between(a, z), slices.Clone(indices)) }
	return appendSwitches(found, x.Low, x.High, over)
}

// appendSwitches is given the range of a branch between two points.
func appendSwitches(found []float64, from, to float64, over func(a, b float64) numeric.Interval) []float64 {
	const questions, progress, samples = 4000, 8, 1024
	if middle := from + (to-from)/math.Pi; isOpen(over(from, from)) && isOpen(over(middle, middle)) {
		return found // it reads an integral or a recursion, of which intervals know nothing
	}
	isSmooth := func(a, b float64) bool { return !isOpen(over(a, b)) }
	for len(found) <= MaxSwitches {
		more, ok := numeric.Switches(from, to, questions, isSmooth)
		if found = append(found, more...); ok {
			return found
		}
		if len(more) < progress {
			break
		}
		from = more[len(more)-1]
	}
	// Intervals cannot part two sides that touch, or move together. There the branch is sampled.
	more, _ := numeric.Switches(from, to, 10*questions, func(a, b float64) bool {
		return isSmooth(a, b) || b-a <= (to-from)/samples && over(a, a) == over(b, b)
	})
	return append(found, more...)
}
