package markov

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// This file moves vectors through a period whose rates vary. Each step is Euler's method with 1, 2, 3… substeps,
// extrapolated to none (Deuflhard 1985). A substep subtracts nothing, so a small chance keeps its digits, and where
// the rates are stiff it is implicit.

// substeps are those of each column of the extrapolation.
var substeps = []int{1, 2, 3, 4, 6, 8, 12}

// finest is a multiple of them all.
const finest = 24

// mostImplicit is the most states for which an implicit substep pays.
const mostImplicit = 300

func (x *explorer) integrate(p *period, from, to float64, vectors []vector) []vector {
	x.aim = max(x.aim, steppingError)
	if from == to {
		return vectors
	}
	breaks := ascending(x.smoothStretches(p), from, to)
	first := 4 * from
	if from == 0 { // a hazard is seldom smooth there, and no two tolerances should take the same steps
		first = to * math.Sqrt(x.tolerance)
	}
	x.march(from, breaks, first, 0, float64(len(substeps)), func(a, b float64) (float64, func() bool) {
		moved, excess := x.extrapolate(p, a, b, vectors)
		return excess, func() bool { vectors = moved; return true }
	})
	return vectors
}

func (x *explorer) extrapolate(p *period, a, b float64, vectors []vector) (_ []vector, excess float64) {
	var generators [finest + 1]*generator
	stiff := false
	for _, count := range substeps {
		for at := finest / count; at <= finest; at += finest / count {
			if generators[at] == nil {
				generators[at] = x.generatorAt(p, min(a+(b-a)*float64(at)/finest, b))
				stiff = stiff || generators[at].fastest*(b-a) > 1
			}
		}
	}
	if stiff && len(p.states) > mostImplicit && b-a > 2*x.tolerance*a {
		return nil, math.Inf(1)
	}
	// table[j] is extrapolated from the latest j + 1 columns, by Aitken and Neville's scheme.
	var table [][]vector
	var rival []vector
	for column, count := range substeps {
		next := make([]vector, len(vectors))
		for i, v := range vectors {
			next[i] = v.clone()
		}
		for at := finest / count; at <= finest; at += finest / count {
			x.substep(generators[at], (b-a)/float64(count), stiff, next)
		}
		if column > 0 {
			rival = table[column-1]
		}
		for j, before := range table {
			table[j], next = next, extrapolated(next, before, float64(count)/float64(substeps[column-j-1]))
		}
		table = append(table, next)
	}
	best := table[len(table)-1]
	for i, v := range best {
		for j, value := range v.values {
			excess = max(excess, x.excess(value-rival[i].values[j], max(value, vectors[i].values[j]/2)))
			v.values[j] = max(value, 0)
		}
	}
	return best, excess
}

func extrapolated(fine, coarse []vector, ratio float64) []vector {
	better := make([]vector, len(fine))
	for i, v := range fine {
		better[i] = v.clone()
		for j, value := range v.values {
			better[i].values[j] += (value - coarse[i].values[j]) / (ratio - 1)
		}
	}
	return better
}

// substep changes vectors in place.
func (s *solver) substep(g *generator, time float64, implicit bool, vectors []vector) {
	n := len(g.leaving)
	work := len(vectors) * (len(g.moves.to) + len(g.pays.to) + 4*n)
	var solve func(v []float64)
	if implicit {
		solve, work = g.resolvent(time), work+n*n*(n/3+2*len(vectors))
	}
	s.work(float64(work), Progress{Stage: "stepping through time"})
	occupancy := make([]float64, n)
	for _, v := range vectors {
		if implicit {
			solve(v.values)
		}
		floats.ScaleTo(occupancy, time, v.values)
		g.pays.spread(v.values, occupancy[g.counters:], g.counters)
		if !implicit {
			counted := v.values[origin]
			for i := g.counters; i < n; i++ {
				v.values[i] *= 1 - time*g.leaving[i]
			}
			g.moves.spread(v.values, occupancy[g.counters:], g.counters)
			v.values[origin] = counted
		}
	}
}

// resolvent returns the code that replaces the chances in a vector by their product with the inverse of I − Q·time.
// As in the elimination of Grassmann, Taksar and Heyman, each pivot is a sum of what is left in its row.
func (g *generator) resolvent(time float64) func(v []float64) {
	n := len(g.leaving) - g.counters
	entries, lost := make([]float64, n*n), slices.Repeat([]float64{1}, n)
	for i := range n {
		to, rate := g.moves.row(g.counters + i)
		for k, j := range to {
			if j == origin {
				lost[i] += time * rate[k]
			} else {
				entries[i*n+int(j)-g.counters] += time * rate[k]
			}
		}
	}
	for k := range n {
		later := entries[k*n+k+1 : (k+1)*n]
		entries[k*n+k] = lost[k] + floats.Sum(later)
		for i := k + 1; i < n; i++ {
			if entries[i*n+k] /= entries[k*n+k]; entries[i*n+k] > 0 {
				floats.AddScaled(entries[i*n+k+1:(i+1)*n], entries[i*n+k], later)
				lost[i] += entries[i*n+k] * lost[k]
			}
		}
	}
	return func(v []float64) {
		v = v[g.counters:]
		for k := range n {
			v[k] /= entries[k*n+k]
			floats.AddScaled(v[k+1:], v[k], entries[k*n+k+1:(k+1)*n])
		}
		for i := n - 1; i > 0; i-- {
			floats.AddScaled(v[:i], v[i], entries[i*n:i*n+i])
		}
	}
}

// smoothStretches returns times that cut a period, so that no step passes over a jump, a kink or a narrow peak.
func (x *explorer) smoothStretches(p *period) []float64 {
	if p.smoothEnd != nil {
		return p.smoothEnd
	}
	const mostQuestions = 2_000_000
	end := min(p.length.low, x.in.At)
	p.smoothEnd, x.within = []float64{end}, p
	for _, w := range x.distinct(p.watched) {
		x.load(w.key)
		curve := lang.Curve{Expr: w.Expr, Moves: func(e *lang.Expr) bool { return e.Has(lang.Flows) }, Over: x.over}
		ends, ok := curve.Stretches(0, end, mostQuestions)
		if !ok {
			bail.If(Obstacle{w.Errorf("its jumps and peaks are too many, or cannot be found, for an exact value")})
		}
		p.smoothEnd = append(p.smoothEnd, ends...)
	}
	return p.smoothEnd
}

// distinct cuts watches down to their largest parts that read only what flows, which most states share.
func (x *explorer) distinct(watched []watch) (parts []watch) {
	seen := map[*lang.Expr]bool{}
	for _, w := range watched {
		w.Walk(func(e *lang.Expr) bool {
			if !e.Has(lang.Flows) || seen[e] {
				return false
			}
			isScaled := e.Op == lang.Multiply || e.Op == lang.Add || e.Op == lang.Terms
			if e.Reads(func(v *lang.Variable) bool { return !v.Flows }) {
				if !isScaled {
					parts = append(parts, watch{e, w.key})
				}
				return isScaled
			}
			seen[e], parts = true, append(parts, watch{e, w.key})
			return false
		})
	}
	return parts
}
