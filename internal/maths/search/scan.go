package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A searcher is a search under way.
type searcher struct {
	Problem
	ctx context.Context

	probes         []probe // all that were valid, in ascending order
	metFalseBranch bool
	refused        error
	failures       []failure
	exhausted      bool
	lowerAt        float64 // an argument beyond the scan, with a lower loss than any within it
}

// The false branch begins where the cap is more likely reached than not, and bends the loss
// by more than the search resolves from a chance of one in a million.
const (
	falseBranchChance = 0.5
	harmlessChance    = 1e-6
)

// A probe is the loss at one argument.
type probe struct {
	x float64
	Value
	status Status
	hidden bool // the loss was still falling where the false branch began
}

func (p probe) clearlyAbove(other probe) bool {
	return p.Loss-p.ErrorBound > other.Loss+other.ErrorBound
}

func byLoss(a, b probe) int { return cmp.Compare(a.Loss, b.Loss) }

// try evaluates the loss. It fails outside the parameter's rules, where the
// formula refuses, and on the false branch.
func (s *searcher) try(x float64) (probe, bool) {
	i, known := slices.BinarySearchFunc(s.probes, x, func(p probe, x float64) int { return cmp.Compare(p.x, x) })
	if known {
		return s.probes[i], true
	}
	if s.ctx.Err() != nil {
		return probe{}, false
	}
	value, err := s.Loss(x)
	switch _, fatal := errors.AsType[Fatal](err); {
	case fatal:
		s.refused, s.exhausted = err, true
		return probe{}, false
	case err != nil && x == 0 && s.From == 0: // then 0 is only a limit, as for a period, and the range has no gap
		return probe{}, false
	case err != nil:
		s.refused, s.failures = cmp.Or(s.refused, err), append(s.failures, failure{x, err})
		return probe{}, false
	case s.Capped && value.CapChance > falseBranchChance:
		s.metFalseBranch = true
		return probe{}, false
	}
	s.probes = slices.Insert(s.probes, i, probe{x: x, Value: value, status: Interior})
	return s.probes[i], true
}

// A failure is an argument at which there was no loss.
type failure struct {
	x   float64
	err error
}

// gap returns the first failure that may hide a better argument. One that the problem does not allow
// hides none, if the loss rises on the way to it.
func (s *searcher) gap(best probe) error {
	for _, f := range s.failures {
		risesOnTheWay := func(p probe) bool {
			return min(best.x, f.x) < p.x && p.x < max(best.x, f.x) && p.clearlyAbove(best)
		}
		if s.Allows(f.x) || !slices.ContainsFunc(s.probes, risesOnTheWay) {
			return f.err
		}
	}
	return nil
}

func (s *searcher) lossAt(x float64) float64 {
	if p, ok := s.try(x); ok {
		return p.Loss
	}
	return math.Inf(1)
}

func (s *searcher) search() (probe, bool) {
	if s.Horizon > 0 {
		return s.searchTeeth()
	}
	s.scan()
	if len(s.probes) == 0 {
		return probe{}, false
	}
	grid := slices.Clone(s.probes)
	left, right := s.end(grid[0], s.From), s.end(grid[len(grid)-1], s.To)
	best := left
	if !right.clearlyAbove(left) {
		best = right
	}
	var dips []probe
	if s.Slope == nil {
		dips = s.dips(grid, right)
	} else {
		var rising bool
		dips, rising = s.roots(grid)
		if rising { // then the far end cannot be best, however near its value
			best = left
		}
	}
	if len(dips) > 0 {
		if dip := slices.MinFunc(dips, byLoss); best.hidden || !dip.clearlyAbove(best) {
			return dip, true
		}
	}
	// Noise can blur a dip's sides, and the scan can end before the loss turns.
	lowest := slices.MinFunc(s.probes, byLoss)
	if !best.clearlyAbove(lowest) || lowest.CapChance > harmlessChance || s.exhausted {
		return best, true
	}
	if lowest.x < grid[len(grid)-1].x {
		return lowest, true
	}
	s.refused = errors.Join(fmt.Errorf("the optimum lies beyond %.4g, where the search had to stop", lowest.x), s.refused)
	return probe{}, false
}

// end turns the outermost probe into a candidate: a bound that was reached, or a limit that was not.
func (s *searcher) end(outermost probe, bound float64) probe {
	if outermost.x == bound {
		outermost.status = Boundary
		return outermost
	}
	outermost.hidden = bound == s.To && s.metFalseBranch && math.IsInf(s.AtInfinity, 1)
	if bound == s.To && !math.IsNaN(s.AtInfinity) && !outermost.hidden {
		return s.limit()
	}
	outermost.x, outermost.status = bound, None
	return outermost
}

func (s *searcher) limit() probe {
	const rounding = 1e-13 // of a closed form that holds a law's mean
	bound := min(rounding*math.Abs(s.AtInfinity), 1)
	return probe{x: math.Inf(1), status: None, Value: Value{Loss: s.AtInfinity, ErrorBound: bound}}
}

// scan probes a grid over the bracket, and follows the loss outwards while it falls.
func (s *searcher) scan() {
	const (
		fewest, most = 16, 400 // steps of the grid, whatever the bracket's width
		mostHalvings = 40      // towards 0, which makes 1e-12 of the bracket's start
	)
	bounded := !math.IsInf(s.To, 1)
	closed := s.Allows(s.From)
	if closed && s.From == 0 && bounded {
		_, closed = s.try(0)
	}
	if closed && s.From <= 0 && bounded {
		for i := 0.0; i <= 2*fewest; i++ {
			s.try(s.From + (s.To-s.From)*i/(2*fewest))
		}
		s.try(s.To)
		return
	}
	low, high := max(min(s.Low, s.To/8), s.From), min(max(s.High, 8*s.From), s.To)
	if s.From > 0 {
		low = s.From
	}
	steps := min(max(math.Ceil(math.Log2(high/low)*s.PerOctave), fewest), most)
	open := true
	for i := 0.0; i <= steps && open; i++ {
		x := high
		if i < steps {
			x = low * math.Pow(high/low, i/steps)
		}
		_, ok := s.try(x)
		open = ok || len(s.probes) == 0 && !s.metFalseBranch
	}
	for x := high; open && x < s.To && (bounded || s.mayFallBeyond(x) || s.isLowerFarOut(x)); {
		x = min(x*math.Exp2(1/min(s.PerOctave, 16)), s.To)
		_, open = s.try(x)
	}
	for halvings := 1; s.From <= 0 && halvings <= mostHalvings && s.fallsLeftwards(); halvings++ {
		if _, ok := s.try(math.Ldexp(low, -halvings)); !ok && len(s.probes) > 0 {
			break
		}
	}
	if closed {
		s.try(s.From)
	}
}

func (s *searcher) fallsLeftwards() bool {
	if len(s.probes) < 2 {
		return s.metFalseBranch
	}
	return s.probes[1].clearlyAbove(s.probes[0])
}

// mayFallBeyond compares whole octaves, so that no ripple ends the scan.
func (s *searcher) mayFallBeyond(x float64) bool {
	if s.Slope != nil {
		return x < s.Reach && s.Slope(x) <= 0
	}
	lowestIn := func(from, to float64) probe {
		lowest := probe{Value: Value{Loss: math.Inf(1)}}
		for _, p := range s.probes {
			if p.x > from && p.x <= to && p.Loss < lowest.Loss {
				lowest = p
			}
		}
		return lowest
	}
	last, before := lowestIn(x/2, x), lowestIn(x/4, x/2)
	if mustTurn := s.AtInfinity > last.Loss+last.ErrorBound; mustTurn {
		return !last.clearlyAbove(before) && x < s.Reach*(1<<20)
	}
	return before.clearlyAbove(last) && x < s.Reach
}

// isLowerFarOut takes a failure there for no news.
func (s *searcher) isLowerFarOut(x float64) bool {
	const step, looks = 4, 4
	for i := 1.0; i <= looks && s.Scouts && s.lowerAt == 0 && x < s.Reach && len(s.probes) > 0; i++ {
		far := x * math.Pow(step, i)
		value, err := s.Loss(far)
		if err != nil {
			break
		}
		if slices.MinFunc(s.probes, byLoss).clearlyAbove(probe{Value: value}) {
			s.lowerAt, s.Reach = far, max(s.Reach, far*math.Pow(step, looks))
		}
	}
	return x < s.lowerAt
}

// dips refines the deepest local minima of the grid. It keeps those with a
// clear rise on both sides, and so none that is rounding on a plateau.
func (s *searcher) dips(grid []probe, farEnd probe) (dips []probe) {
	const refined = 3 // a dip that three others beat on the grid seldom wins once refined
	var lowest []int
	for i, p := range grid {
		before, after := grid[max(i-1, 0)], grid[min(i+1, len(grid)-1)]
		if p.Loss <= before.Loss && p.Loss <= after.Loss && (i < len(grid)-1 || p.x == s.To) {
			lowest = append(lowest, i)
		}
	}
	slices.SortStableFunc(lowest, func(i, j int) int { return byLoss(grid[i], grid[j]) })
	for _, i := range lowest[:min(len(lowest), refined)] {
		dip := s.descend(grid[max(i-1, 0)].x, grid[i], grid[min(i+1, len(grid)-1)].x)
		var riseBefore, riseAfter bool
		for _, p := range append(slices.Clip(grid), farEnd) {
			riseBefore = riseBefore || p.x < dip.x && p.clearlyAbove(dip)
			riseAfter = riseAfter || p.x > dip.x && p.clearlyAbove(dip)
		}
		if riseBefore && riseAfter {
			dips = append(dips, dip)
		}
	}
	return dips
}

func (s *searcher) descend(from float64, start probe, to float64) probe {
	x, _ := numeric.Minimize(s.lossAt, from, start.x, to, start.Loss, s.Resolution*max(math.Abs(from), math.Abs(to)))
	best, _ := s.try(x) // it has been tried
	return best
}

// roots finds the minima where the slope turns positive, and reports whether it ends so.
func (s *searcher) roots(grid []probe) (dips []probe, rising bool) {
	falling := math.NaN() // the latest argument with a negative slope
	for _, p := range grid {
		switch slope := s.Slope(p.x); {
		case slope < 0:
			falling, rising = p.x, false
		case slope > 0 && !rising:
			rising = true
			if math.IsNaN(falling) {
				continue
			}
			if dip, ok := s.try(numeric.Root(s.Slope, falling, p.x, 1e-12*p.x)); ok {
				dips = append(dips, dip)
			}
		}
	}
	return dips, rising
}
