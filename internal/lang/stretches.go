package lang

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A Curve is an expression as a function of one argument.
type Curve struct {
	*Expr
	// Moves reports whether a part of it depends on the argument.
	Moves func(*Expr) bool
	// Over returns the range of a part while the argument goes from a to b.
	Over func(part *Expr, a, b float64) numeric.Interval
}

// Stretches returns ascending times that cut a finite range, and then its end. Between two the curve has no jump or
// kink, nor a peak that a few samples could miss. It reports false if it needs more than about so many evaluations.
func (c Curve) Stretches(from, to float64, mostQuestions int) (ends []float64, ok bool) {
	branches := c.Branches(c.Moves)
	switches, ok := numeric.Switches(from, to, mostQuestions, func(a, b float64) bool {
		return !slices.ContainsFunc(branches, func(e *Expr) bool {
			values := c.Over(e, a, b)
			return values.Low < values.High
		})
	})
	const past = 1e-12 // of a switch, so that none of the piece before it is seen
	for _, end := range append(switches, to) {
		ends = append(c.tame(min(from+past*numeric.Between(from, end).Size(), end), end, ends, &mostQuestions), end)
		from = end
	}
	return ends, ok && mostQuestions >= 0
}

// tame appends cuts between two ends, until on each stretch a few values show about all that the curve can do.
func (c Curve) tame(from, to float64, cuts []float64, questions *int) []float64 {
	const slack, unseenShare, shortest = 4, 1e-3, 1e-9
	shares := []float64{0, 0.23, 0.53, 0.79, 1} // irregular, so that a curve which repeats shows its range
	if *questions -= len(shares) + 1; *questions < 0 {
		return cuts
	}
	seen := numeric.Empty
	for _, share := range shares {
		t := min(from+(to-from)*share, to)
		seen = seen.Hull(c.Over(c.Expr, t, t))
	}
	possible := c.Over(c.Expr, from, to)
	allowed := slack*(seen.High-seen.Low) + unseenShare*seen.Size()
	if !(possible.High-possible.Low > allowed) || to-from < shortest*numeric.Between(from, to).Size() {
		return cuts
	}
	middle := (from + to) / 2
	return c.tame(middle, to, append(c.tame(from, middle, cuts, questions), middle), questions)
}
