package gsmp

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// A total is a sum or a product over many terms, which a change to one must leave no rounding in.
// A sum of conditions is a count. Any other holds its partial results in a binary tree.
type total struct {
	derived
	result, count float64
	unknown       int       // the conditions that are NaN
	tree          []float64 // the root is at 1; nil for a count
	adds          bool
	terms         []term
}

type term struct {
	lang.Operand
	total *total
	last  float64
	leaf  int
}

func (h *History) keepTotal(e *lang.Expr) {
	sum := &total{adds: e.Op == lang.Terms}
	sum.value = &sum.result
	isNumber := func(a *lang.Expr) bool { return a.Type.Kind != lang.ConditionKind }
	if !sum.adds || slices.ContainsFunc(e.Args, isNumber) {
		sum.tree = make([]float64, 2*len(e.Args))
	}
	terms := make([]term, len(e.Args))
	for i, a := range e.Args {
		t := &terms[i]
		*t = term{Operand: h.machine.Compile(a), total: sum, leaf: len(terms) + i}
		h.eachSignal(a, func(s *signal) { s.addTerm(t) })
		t.update()
	}
	sum.terms = terms
	h.derived[e], h.totals = &sum.derived, append(h.totals, sum)
}

// update computes a term afresh, and reports whether the total has changed.
func (t *term) update() bool {
	sum, x := t.total, t.Value()
	before, old := sum.result, t.last
	t.last = x
	switch {
	case x == old:
		return false
	case sum.tree == nil:
		sum.recount(old, x)
	default:
		sum.replace(t.leaf, x)
	}
	return sum.result != before
}

func (t *total) recount(old, x float64) {
	if math.IsNaN(old) {
		old, t.unknown = 0, t.unknown-1
	}
	if math.IsNaN(x) {
		x, t.unknown = 0, t.unknown+1
	}
	t.count += x - old
	t.result = t.count
	if t.unknown > 0 {
		t.result = math.NaN()
	}
}

func (t *total) replace(leaf int, x float64) {
	tree := t.tree
	tree[leaf] = x
	for i := leaf; i > 1; i >>= 1 {
		if t.adds {
			x += tree[i^1]
		} else {
			x *= tree[i^1]
		}
		tree[i>>1] = x
	}
	t.result = x
}
