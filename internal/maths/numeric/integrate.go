// Package numeric holds the numerical methods that gonum lacks, or does not
// give accurately enough in the tails. Each says which.
package numeric

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Epsilon is the spacing of float64 numbers at 1.
const Epsilon = 0x1p-52

// A Rule is a Gauss–Legendre quadrature rule on [0, 1].
type Rule struct{ Nodes, Weights []float64 }

// NewRule returns the rule with n nodes.
func NewRule(n int) Rule {
	r := Rule{make([]float64, n), make([]float64, n)}
	quad.Legendre{}.FixedLocations(r.Nodes, r.Weights, 0, 1)
	return r
}

// Apply integrates f over [a, b] in one panel.
func (r Rule) Apply(f func(float64) float64, a, b float64) float64 {
	sum := 0.0
	for i, x := range r.Nodes {
		sum += r.Weights[i] * f(a+(b-a)*x)
	}
	return sum * (b - a)
}

var panelRule = NewRule(10)

// Integrate returns the integral of f from the first to the last of the
// ascending breaks, and a bound on its error. It halves the worst panel until
// the relative error is near 1e-13. The breaks must show it where a narrow
// feature lies. gonum has fixed rules only.
func Integrate(f func(float64) float64, breaks ...float64) (value, bound float64) {
	const tolerance, maxPanels = 1e-13, 600
	type panel struct{ a, b, left, right, err float64 }
	halve := func(a, b, whole float64) panel {
		mid := (a + b) / 2
		left, right := panelRule.Apply(f, a, mid), panelRule.Apply(f, mid, b)
		return panel{a, b, left, right, math.Abs(left + right - whole)}
	}
	var panels []panel
	for i := 1; i < len(breaks); i++ {
		if a, b := breaks[i-1], breaks[i]; b > a {
			panels = append(panels, halve(a, b, panelRule.Apply(f, a, b)))
		}
	}
	for {
		value, bound = 0, 0
		worst, size := 0, 0.0
		for i, p := range panels {
			value += p.left + p.right
			size += math.Abs(p.left) + math.Abs(p.right)
			bound += p.err
			if p.err > panels[worst].err {
				worst = i
			}
		}
		if !(bound > tolerance*size) || len(panels) >= maxPanels {
			// At an endpoint singularity halving gains little, so the error
			// can be a few times the last change.
			return value, 4*bound + 16*Epsilon*size
		}
		p := panels[worst]
		mid := (p.a + p.b) / 2
		panels[worst] = halve(p.a, mid, p.left)
		panels = append(panels, halve(mid, p.b, p.right))
	}
}

// IntegrateMonotone is [Integrate] for a function that only rises or only
// falls. It finds its own breaks, so that no step hides at a panel's edge. Kinks
// must be given, in any order; those outside the range do no harm.
func IntegrateMonotone(f func(float64) float64, a, b float64, kinks ...float64) (value, bound float64) {
	for i, kink := range kinks {
		if kink > a && kink < b {
			before, beforeBound := IntegrateMonotone(f, a, kink, kinks[i+1:]...)
			after, afterBound := IntegrateMonotone(f, kink, b, kinks[i+1:]...)
			return before + after, beforeBound + afterBound
		}
	}
	fa, fb := f(a), f(b)
	negligible := 1e-17 * (b - a) * max(math.Abs(fa), math.Abs(fb))
	breaks, hidden := []float64{a}, 0.0
	var split func(a, b, fa, fb float64)
	split = func(a, b, fa, fb float64) {
		const (
			edge    = 0.02 // the share of a panel's width that counts as each edge
			crowded = 0.2  // the share of its rise in the edges that may hide a step
		)
		rise, margin := math.Abs(fb-fa), edge*(b-a)
		switch {
		case !(rise*(b-a) > negligible) || rise <= 1e-14*math.Abs(fa) || len(breaks) > 400:
			hidden += rise * margin
		case math.Abs(f(a+margin)-fa)+math.Abs(fb-f(b-margin)) > crowded*rise && a+margin > a:
			mid := (a + b) / 2
			fMid := f(mid)
			split(a, mid, fa, fMid)
			split(mid, b, fMid, fb)
			return
		}
		breaks = append(breaks, b)
	}
	split(a, b, fa, fb)
	value, bound = Integrate(f, breaks...)
	return value, bound + hidden
}
