package analytic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/numeric"
)

// An optimizer minimises the loss offset + sign·quantity.
type optimizer struct {
	Problem
	ctx           context.Context
	offset, sign  float64
	evaluatesLoss bool // Estimate gives the loss itself

	low, high  float64 // the first bracket
	reach      float64 // how far to follow a loss that may fall for ever
	perOctave  float64
	resolution float64 // in the argument, relative
	withoutPM  float64 // the loss at +Inf, or NaN
	capped     bool
	// slope, if known, has the sign of the loss's derivative.
	slope func(float64) float64
	// horizon, if above 0, makes the loss jump wherever horizon/x is whole.
	horizon float64

	probes         []probe // all that were valid, in ascending order
	metFalseBranch bool
	refused        error
	exhausted      bool
}

// A probe is the loss at one argument.
type probe struct {
	x, loss float64
	Result
	status Status
	hidden bool // the loss was still falling where the false branch began
}

func (p probe) clearlyAbove(other probe) bool {
	return p.loss-p.ErrorBound > other.loss+other.ErrorBound
}

func byLoss(a, b probe) int { return cmp.Compare(a.loss, b.loss) }

func (o *optimizer) lossOf(value float64) float64 {
	if o.evaluatesLoss {
		return value
	}
	return o.offset + o.sign*value
}

func (o *optimizer) valueOf(loss float64) float64 { return o.sign*loss - o.sign*o.offset }

// try evaluates the loss. It fails outside the parameter's rules, where the
// formula refuses, and on the false branch.
func (o *optimizer) try(x float64) (probe, bool) {
	i, known := slices.BinarySearchFunc(o.probes, x, func(p probe, x float64) int { return cmp.Compare(p.x, x) })
	if known {
		return o.probes[i], true
	}
	system, err := o.System(x)
	var r Result
	if err = cmp.Or(err, o.ctx.Err()); err == nil {
		r, err = o.Estimate(system)
	}
	switch {
	case err != nil:
		if o.refused == nil || o.exhausted {
			o.refused = err
		}
		return probe{}, false
	case o.capped && r.capChance > 0.5:
		o.metFalseBranch = true
		return probe{}, false
	}
	o.probes = slices.Insert(o.probes, i, probe{x: x, loss: o.lossOf(r.Value), Result: r, status: Interior})
	return o.probes[i], true
}

func (o *optimizer) loss(x float64) float64 {
	if p, ok := o.try(x); ok {
		return p.loss
	}
	return math.Inf(1)
}

func (o *optimizer) search() (probe, bool) {
	if o.horizon > 0 {
		return o.searchTeeth()
	}
	if o.scan(); len(o.probes) == 0 {
		return probe{}, false
	}
	grid := slices.Clone(o.probes)
	left, right := o.end(grid[0], o.From), o.end(grid[len(grid)-1], o.To)
	best := left
	if !right.clearlyAbove(left) {
		best = right
	}
	var dips []probe
	if o.slope == nil {
		dips = o.dips(grid, right)
	} else {
		var rising bool
		if dips, rising = o.roots(grid); rising { // then the far end cannot be best, however near its value
			best = left
		}
	}
	if len(dips) > 0 {
		if dip := slices.MinFunc(dips, byLoss); best.hidden || !dip.clearlyAbove(best) {
			return dip, true
		}
	}
	// Noise can blur a dip's sides, and the scan can end before the loss turns.
	lowest := slices.MinFunc(o.probes, byLoss)
	if !best.clearlyAbove(lowest) || lowest.capChance > 1e-6 || o.exhausted {
		return best, true
	}
	if lowest.x < grid[len(grid)-1].x {
		return lowest, true
	}
	o.refused = errors.Join(fmt.Errorf("the optimum lies beyond %.4g, where the search had to stop", lowest.x), o.refused)
	return probe{}, false
}

// end turns the outermost probe into a candidate: a bound that was reached, or a limit that was not.
func (o *optimizer) end(outermost probe, bound float64) probe {
	if outermost.x == bound {
		outermost.status = Boundary
		return outermost
	}
	outermost.hidden = bound == o.To && o.metFalseBranch && math.IsInf(o.withoutPM, 1)
	if bound == o.To && !math.IsNaN(o.withoutPM) && !outermost.hidden {
		return o.noPM()
	}
	outermost.x, outermost.status = bound, None
	return outermost
}

func (o *optimizer) noPM() probe {
	return probe{x: math.Inf(1), loss: o.withoutPM, status: None, Result: Result{ErrorBound: min(1e-13*math.Abs(o.withoutPM), 1)}}
}

// scan probes a grid over the bracket, and follows the loss outwards while it falls.
func (o *optimizer) scan() {
	const fewest, most = 16, 400
	bounded := !math.IsInf(o.To, 1)
	_, invalid := o.System(o.From)
	if invalid == nil && o.From <= 0 && bounded {
		for i := 0.0; i <= 2*fewest; i++ {
			o.try(o.From + (o.To-o.From)*i/(2*fewest))
		}
		o.try(o.To)
		return
	}
	low, high := max(min(o.low, o.To/8), o.From), min(max(o.high, 8*o.From), o.To)
	if o.From > 0 {
		low = o.From
	}
	steps := min(max(math.Ceil(math.Log2(high/low)*o.perOctave), fewest), most)
	open := true
	for i := 0.0; i <= steps && open; i++ {
		x := high
		if i < steps {
			x = low * math.Pow(high/low, i/steps)
		}
		_, ok := o.try(x)
		open = ok || len(o.probes) == 0 && !o.metFalseBranch
	}
	for x := high; open && x < o.To && (bounded || o.mayFallBeyond(x)); {
		x = min(x*math.Exp2(1/min(o.perOctave, 16)), o.To)
		_, open = o.try(x)
	}
	for x, halvings := low/2, 0; o.From <= 0 && halvings < 40 && o.fallsLeftwards(); x, halvings = x/2, halvings+1 {
		if _, ok := o.try(x); !ok && len(o.probes) > 0 {
			break
		}
	}
	if invalid == nil {
		o.try(o.From)
	}
}

func (o *optimizer) fallsLeftwards() bool {
	if len(o.probes) < 2 {
		return o.metFalseBranch
	}
	return o.probes[1].clearlyAbove(o.probes[0])
}

// mayFallBeyond compares whole octaves, so that no ripple ends the scan.
func (o *optimizer) mayFallBeyond(x float64) bool {
	if o.slope != nil {
		return x < o.reach && o.slope(x) <= 0
	}
	lowestIn := func(from, to float64) probe {
		lowest := probe{loss: math.Inf(1)}
		for _, p := range o.probes {
			if p.x > from && p.x <= to && p.loss < lowest.loss {
				lowest = p
			}
		}
		return lowest
	}
	last, before := lowestIn(x/2, x), lowestIn(x/4, x/2)
	if mustTurn := o.withoutPM > last.loss+last.ErrorBound; mustTurn {
		return !last.clearlyAbove(before) && x < o.reach*(1<<20)
	}
	return before.clearlyAbove(last) && x < o.reach
}

// dips refines the deepest local minima of the grid. It keeps those with a
// clear rise on both sides, and so none that is rounding on a plateau.
func (o *optimizer) dips(grid []probe, farEnd probe) (dips []probe) {
	const refined = 3
	var lowest []int
	for i, p := range grid {
		if p.loss <= grid[max(i-1, 0)].loss && p.loss <= grid[min(i+1, len(grid)-1)].loss && (i < len(grid)-1 || p.x == o.To) {
			lowest = append(lowest, i)
		}
	}
	slices.SortStableFunc(lowest, func(i, j int) int { return byLoss(grid[i], grid[j]) })
	for _, i := range lowest[:min(len(lowest), refined)] {
		dip := o.descend(grid[max(i-1, 0)].x, grid[i], grid[min(i+1, len(grid)-1)].x)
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

func (o *optimizer) descend(from float64, start probe, to float64) probe {
	x, _ := numeric.Minimize(o.loss, from, start.x, to, start.loss, o.resolution*max(math.Abs(from), math.Abs(to)))
	best, _ := o.try(x) // it has been tried
	return best
}

// roots finds the minima where the slope turns positive, and reports whether it ends so.
func (o *optimizer) roots(grid []probe) (dips []probe, rising bool) {
	falling := math.NaN() // the latest argument with a negative slope
	for _, p := range grid {
		switch slope := o.slope(p.x); {
		case slope < 0:
			falling, rising = p.x, false
		case slope > 0 && !rising:
			if rising = true; math.IsNaN(falling) {
				continue
			}
			if dip, ok := o.try(numeric.Root(o.slope, falling, p.x, 1e-12*p.x)); ok {
				dips = append(dips, dip)
			}
		}
	}
	return dips, rising
}
