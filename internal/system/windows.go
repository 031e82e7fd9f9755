package system

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A test such as abs(x - 40) < 1e-6 holds in a narrow window of x, far from the tails where splitting looks. On its
// own it is simply never met. But within a larger test, the hits of another cause would pass for its evidence.

// HidesWindow reports whether a way is taken where some abs or power of a continuous value passes through 0, and may
// also be taken for another cause; or if it is taken in a window that comes again and again, of which one would pass
// for all.
func (a *Analysis) HidesWindow(w Way) bool {
	if !w.Continuous {
		return false
	}
	test, sure := w.Expr, a.Sure.ranger()
	if test.Op == lang.Crossing || test.Op == lang.And || test.Op == lang.Or { // a flow meets every value on its way
		return false
	}
	var folds []*lang.Expr
	repeats := false
	test.Walk(func(e *lang.Expr) bool {
		repeats = repeats || (e.IsCallOf("mod") || e.IsCallOf("sin") || e.IsCallOf("cos")) && a.readsContinuous(e.Args[0])
		if (e.IsCallOf("abs") || e.IsCallOf("pow")) && e.Closed() && a.readsContinuous(e.Args[0]) {
			if inner := sure.Of(e.Args[0]); inner.Low < 0 && inner.High > 0 && sure.Of(e).Low >= 0 {
				folds = append(folds, e)
			}
		}
		return true
	})
	if repeats && test.Op != lang.Chance { // whose peaks count in the sizes
		return true
	}
	if len(folds) == 0 || !test.Closed() {
		return false
	}
	within := a.Sure.ranger()
	within.Own = func(e *lang.Expr) (numeric.Interval, bool) { return numeric.Point(0), slices.Contains(folds, e) }
	switch test.Op {
	case lang.Chance:
		at, anywhere := within.Of(test.Args[0]), sure.Of(test.Args[0])
		return w.Outcome == 1 && at.Low > anywhere.Low || w.Outcome == 0 && at.High < anywhere.High
	case lang.Less, lang.AtMost:
		alone := len(folds) == 1 && slices.Contains(test.Args, folds[0])
		return !alone && !within.Of(test).Is(float64(1-w.Outcome))
	}
	return false
}
