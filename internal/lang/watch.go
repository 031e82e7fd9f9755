package lang

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A Watcher returns the function to tell of each outcome of an expression, or nil for one that it does not watch.
// The outcome of a min or a max is the argument that wins, and that of an Item its place, both counted from 0.
// For any other it is 1 if the value is not 0.
type Watcher func(*Expr) func(outcome int)

// A Site is where an operation was typed. The copies of it in the members of an event, in the terms of a sum and
// in the calls of a definition share one.
type Site struct {
	position
	op Op
	// size tells apart the operations of a chain, such as a or b or c, which all start at one place.
	size int
}

// Site returns the expression's.
func (e *Expr) Site() Site {
	site := Site{position: e.position, op: e.Op}
	for first := e; first.Op == e.Op && (e.Op == And || e.Op == Or); first = first.Args[0] {
		site.size++
	}
	return site
}

// Source is the whole text that the expression is a part of, and empty if it was not typed.
func (e *Expr) Source() Source {
	if e.source == nil {
		return Source{}
	}
	return *e.source
}

// IsExtreme reports whether the expression is a min or a max.
func (e *Expr) IsExtreme() bool { return e.IsCallOf("min") || e.IsCallOf("max") }

// IsStepped reports whether the expression applies a function with jumps, such as floor.
func (e *Expr) IsStepped() bool { return e.Op == Apply && len(e.function.Stepped) > 0 }

// watching returns code that tells of an expression's outcomes. In a tie, a min or a max tells of each winner.
func (m *Machine) watching(e *Expr, tell func(int), plain func() boundedCode) boundedCode {
	if e.Op == Item {
		index, look := m.bounded(e.Args[0]), m.operation(e)
		return func() numeric.Bounded {
			x := index().Value
			if place, ok := Place(x, 1, len(e.List.Items)); ok {
				tell(place)
			}
			return look([]float64{x})
		}
	}
	if e.IsExtreme() {
		apply := m.operation(e)
		return m.propagated(e.Args, func(x []float64) numeric.Bounded {
			best := apply(x)
			for i := range x {
				if x[i] == best.Value {
					tell(i)
				}
			}
			return best
		})
	}
	code := plain()
	return func() numeric.Bounded {
		x := code()
		if !math.IsNaN(x.Value) {
			tell(int(truth(x.Value)))
		}
		return x
	}
}

// eachOutcome tells of the outcomes that an expression with some range may have.
func (r *Ranger) eachOutcome(e *Expr, values numeric.Interval, tell func(int)) {
	switch {
	case e.Op == Item:
		for first, last := r.places(e); first <= last; first++ {
			tell(first)
		}
	case e.IsExtreme():
		for i, a := range e.Args {
			if !r.quietly(a).Meet(values).IsEmpty() {
				tell(i)
			}
		}
	default:
		for outcome := range 2 {
			if truthOf(values).Holds(float64(outcome)) {
				tell(outcome)
			}
		}
	}
}
