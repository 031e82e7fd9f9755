package lang

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// Samples can miss a window such as mod(t, 720) < 8, however many they are. This file reads the body of an integral
// or a series over intervals, which shows where it can switch, and how large it can be far out.

// An enclosure gives the ranges of a body's parts.
type enclosure struct {
	*Machine
	binder   *Expr
	ranger   Ranger
	branches []branch
	// moving says for each part whether it reads the binder's local, or one that is bound inside.
	moving map[*Expr]bool
	// fixed holds the values of the others, for one evaluation of the binder.
	fixed map[*Expr]numeric.Interval
	// isSizing says that a value which has underflowed must not count as 0, since a huge factor may bring it back.
	isSizing bool
}

// A branch is one of [Expr.Branches], with the lets, sums and products round it from the outside in.
type branch struct {
	*Expr
	within []*Expr
}

func (m *Machine) enclose(binder *Expr) *enclosure {
	c := &enclosure{Machine: m, binder: binder, moving: map[*Expr]bool{}, fixed: map[*Expr]numeric.Interval{}}
	c.ranger = Ranger{Own: c.own, Draw: func(model.Law) numeric.Interval { return numeric.Entire }}
	c.collect(binder.Args[2], nil, map[*Expr]bool{})
	return c
}

func (c *enclosure) moves(e *Expr) bool {
	moves, known := c.moving[e]
	if !known && !e.Closed() {
		moves = e.Op == Local && e.Slot >= c.binder.Slot || slices.ContainsFunc(e.Args, c.moves)
		c.moving[e] = moves
	}
	return moves
}

func (c *enclosure) own(e *Expr) (numeric.Interval, bool) {
	c.Meter.Spend(2)
	var values numeric.Interval
	switch {
	case e.Type.Kind == LawKind:
		return values, false
	case e.Op != Constant && !c.moves(e):
		values = c.fixedValue(e)
	case c.isSizing && (e.isWide() || e.Op == Apply && e.function.Grows()):
		values = c.ranger.evaluate(e)
	default:
		return values, false
	}
	if c.isSizing && values.Is(0) && e.Op != Local {
		values = values.With(math.SmallestNonzeroFloat64)
	}
	return values, true
}

func (c *enclosure) fixedValue(e *Expr) numeric.Interval {
	if _, known := c.fixed[e]; !known {
		code := c.Compile(e)
		c.fixed[e] = numeric.Point(code.Value())
	}
	return c.fixed[e]
}

// collect passes over what an inner integral or root smooths.
func (c *enclosure) collect(e *Expr, within []*Expr, seen map[*Expr]bool) {
	if seen[e] || !c.moves(e) {
		return
	}
	seen[e] = true
	own := e.ownBranches()
	if e.Op == Sum || e.Op == Product {
		own = []*Expr{floorOf(e.Args[0]), floorOf(e.Args[1])}
	}
	for _, test := range own {
		b := branch{test, within}
		smooths := func(binder *Expr) bool { return binder.Op >= Integral && b.follows(binder.Slot) }
		if b.follows(c.binder.Slot) && !slices.ContainsFunc(within, smooths) {
			c.branches = append(c.branches, b)
		}
	}
	for i, a := range e.Args {
		if e.Op.binds() && i == len(e.Args)-1 {
			within = append(slices.Clip(within), e)
		}
		c.collect(a, within, seen)
	}
}

// follows reports whether a part reads a local, itself or through a let.
func (b branch) follows(slot int) bool {
	for i, binder := range b.within {
		if binder.Op == Let && b.readsLocal(binder.Slot) && (branch{binder.Args[0], b.within[:i]}).follows(slot) {
			return true
		}
	}
	return b.readsLocal(slot)
}

func (e *Expr) readsLocal(slot int) (found bool) {
	e.Walk(func(part *Expr) bool {
		found = found || part.Op == Local && part.Slot == slot
		return !found && part.outermost <= slot
	})
	return found
}

// over returns the range of a part, given that of the binder's local. It narrows those of the indices round the part.
func (c *enclosure) over(b branch, x numeric.Interval, indices []numeric.Interval) (values numeric.Interval) {
	var bind func(depth int)
	bind = func(depth int) {
		if depth == len(b.within) {
			values = c.ranger.Of(b.Expr)
			return
		}
		binder, local := b.within[depth], numeric.Entire
		switch binder.Op {
		case Let:
			local = c.ranger.Of(binder.Args[0])
		case Sum, Product:
			local, _ = c.ranger.Turns(binder.Args[0], binder.Args[1])
			local = local.Meet(indices[depth])
			indices[depth] = local
		}
		c.ranger.Bind(binder.Slot, local, func() { bind(depth + 1) })
	}
	cause, strayed := c.cause, c.strayed
	c.ranger.Bind(c.binder.Slot, x, func() { bind(0) })
	c.cause, c.strayed = cause, strayed
	return values
}

// size bounds the body's absolute value while its local is in a range.
func (c *enclosure) size(from, to float64) float64 {
	c.isSizing = true
	values := c.over(branch{Expr: c.binder.Args[2]}, between(from, to), nil)
	if c.isSizing = false; values.IsEmpty() {
		return math.Inf(1)
	}
	return values.Size()
}

func between(a, b float64) numeric.Interval { return numeric.Between(min(a, b), max(a, b)) }
