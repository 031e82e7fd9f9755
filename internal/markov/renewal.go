package markov

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mcvalidate/mcvalidate/internal/bail"
)

// This file gives the means at a time where chance starts the periods. The mean Vᵢ(t) of a reward, from the start
// of a period in the state i, solves the Markov renewal equation (Çinlar 1969)
//
//	Vᵢ(t) = Eᵢ(t) + Σⱼ ∫ Vⱼ(t − s) dKᵢⱼ(s),
//
// where K is the kernel and E what the first period earns by t. It is solved by collocation on panels, whose lengths
// follow the solution (Brunner 2004).

type renewal struct {
	*explorer
	starts  []int32
	kernels []*kernel
	// targets has, for each kernel and each exit of its period, the place among the starts, or −1 if it is not reached.
	targets [][]int
	// wanted lists the rewards. One more column counts the periods: it rises wherever another has a narrow peak.
	wanted []int
	// panels have a curve for each start and column.
	panels []panel
	scale  float64 // the least of the kernels'
}

func (r *renewal) columns() int { return len(r.wanted) + 1 }

func (x *explorer) solveRenewal(wanted []int) *renewal {
	r, places := &renewal{explorer: x, wanted: wanted}, map[int32]int{}
	placeOf := func(state int32) int {
		if _, ok := places[state]; !ok {
			places[state], r.starts = len(r.starts), append(r.starts, state)
		}
		return places[state]
	}
	for _, m := range x.start().law {
		placeOf(m.state)
	}
	r.scale = x.in.At
	for i := 0; i < len(r.starts); i++ {
		const beyond, fewestSteps = 1 + 1e-6, 20
		const finer = 32 // or else the kernel's errors would pass for detail in the means
		x.tolerance /= finer
		k := x.unfold(r.starts[i], beyond*x.in.At+tiny, steppingError)
		x.tolerance *= finer
		targets := slices.Repeat([]int{-1}, k.outputs-x.firstExit())
		for exit, chance := range k.totals()[x.firstExit():] {
			if chance > 0 {
				targets[exit] = placeOf(k.exits[exit])
			}
		}
		r.kernels, r.targets, r.scale = append(r.kernels, k), append(r.targets, targets), min(r.scale, k.scale)
		x.expect(fewestSteps * math.Pow(float64(points*len(r.starts)), 3))
	}
	if len(r.starts) > 0 {
		x.march(0, ascending(r.breaks(), 0, x.in.At), r.scale, r.scale, points, r.step)
	}
	return r
}

// breaks returns the times at which some mean, or one of its first derivatives, may jump.
func (r *renewal) breaks() (times []float64) {
	const mostOrder, mostBreaks = 3, 20_000
	type singularity struct {
		start, order int
		time         float64
	}
	var queue []singularity
	seen := map[singularity]bool{}
	add := func(start, order int, time float64) {
		const steps = 1 << 40
		key := singularity{start, order, math.Round(time / r.in.At * steps)}
		if order <= mostOrder && time < r.in.At && !seen[key] {
			seen[key], queue, times = true, append(queue, singularity{start, order, time}), append(times, time)
		}
	}
	for i := range r.starts {
		add(i, 0, 0)
		for _, corner := range r.kernels[i].length.corners() {
			add(i, 0, corner)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if len(seen) > mostBreaks {
			bail.If(obstacleAt(r.in.Name, "its fixed delays add up in more than %d ways before its time, "+
				"the limit for an exact value", mostBreaks))
		}
		for i := range r.kernels {
			r.eachCorner(i, queue[0].start, func(delay float64, smoothing int) {
				add(i, queue[0].order+smoothing, queue[0].time+delay)
			})
		}
	}
	return times
}

// eachCorner visits the times at which the kernel from one start to another has an atom, or a density that jumps.
func (r *renewal) eachCorner(from, to int, visit func(delay float64, smoothing int)) {
	k, exit := r.kernels[from], slices.Index(r.targets[from], to)
	if exit < 0 {
		return
	}
	for _, l := range k.lumps {
		if l.outputs[r.firstExit()+exit] > 0 {
			visit(l.time, 0)
		}
	}
	if k.before[len(k.panels)][r.firstExit()+exit] > 0 {
		for _, corner := range append(k.length.corners(), 0) {
			visit(corner, 1)
		}
	}
}

// An equation says that weight × Vᵢ(t) is known, plus the sum of each share times a value on the open panel.
//
// The weight is 1 but for the errors of the kernel. With it they act as errors in rates do, and do not add up over
// many periods.
type equation struct {
	weight float64
	known  []float64 // for each column
	shares []curve   // for each start
}

// equationAt is for one start. The last of the panels may be open, which is to say without curves.
func (r *renewal) equationAt(i int, t float64, s side) equation {
	k, e := r.kernels[i], equation{known: make([]float64, r.columns()), shares: make([]curve, len(r.starts))}
	earned := make([]float64, k.outputs)
	place := panelAt(k.panels, t, t, s)
	copy(earned, k.before[place])
	if place < len(k.panels) {
		p := &k.panels[place]
		basis, part := p.basis(t), p.integralBasis(t)
		for o := range earned {
			earned[o] += p.curves[o].dot(&part)
		}
		for c, reward := range r.wanted {
			e.known[c] = p.curves[k.outputs+reward].dot(&basis)
		}
		e.weight = p.curves[len(p.curves)-1].dot(&basis)
	}
	for _, l := range k.lumps {
		if l.time < t*(1-tie) || s == justAfter && l.time <= t*(1+tie) {
			floats.Add(earned, l.outputs)
			r.addLump(&e, i, l, t, s)
		}
	}
	for c, reward := range r.wanted {
		e.known[c] += earned[reward]
	}
	e.known[len(r.wanted)] += floats.Sum(earned[r.firstExit():])
	e.weight += earned[len(r.rewards)+endOutput]
	r.convolve(&e, i, t)
	return e
}

// integralBasis returns the weight of each node in the integral from the panel's start to t.
func (p *panel) integralBasis(t float64) (weights [points]float64) {
	for node, weight := range radau.weights {
		basis := p.basis(p.from + radau.nodes[node]*(t-p.from))
		floats.AddScaled(weights[:], weight*(t-p.from), basis[:])
	}
	return weights
}

// add takes the values of one start on one panel into an equation, with weights.
func (r *renewal) add(e *equation, p *panel, start int, weights *[points]float64) {
	e.weight += floats.Sum(weights[:])
	if p.curves == nil {
		floats.Add(e.shares[start][:], weights[:])
		return
	}
	for c := range e.known {
		e.known[c] += p.curves[start*r.columns()+c].dot(weights)
	}
}

func (r *renewal) addLump(e *equation, i int, l lump, t float64, s side) {
	for exit, start := range r.targets[i] {
		chance := l.outputs[r.firstExit()+exit]
		if chance == 0 {
			continue
		}
		if t-l.time <= tie*t { // the next period has only just begun
			e.weight += chance
			r.finalOf(r.starts[start], func(reward int, amount float64) {
				if c := slices.Index(r.wanted, reward); c >= 0 {
					e.known[c] += chance * amount
				}
			})
			continue
		}
		p := &r.panels[min(panelAt(r.panels, t-l.time, t, s), len(r.panels)-1)]
		weights := p.basis(min(max(t-l.time, p.from), p.to))
		floats.Scale(chance, weights[:])
		r.add(e, p, start, &weights)
	}
}

// convolve adds the integral over the kernel's density, on each stretch where both factors are polynomials.
func (r *renewal) convolve(e *equation, i int, t float64) {
	k := r.kernels[i]
	var exits []int
	for exit := range r.targets[i] {
		if k.before[len(k.panels)][r.firstExit()+exit] > 0 {
			exits = append(exits, exit)
		}
	}
	weights, next, stretches := make([][points]float64, len(exits)), 0, 0
	for v := len(r.panels) - 1; v >= 0 && next < len(k.panels) && exits != nil; v-- {
		later := &r.panels[v]
		nearest, farthest := max(t-later.to, 0), t-later.from
		clear(weights)
		for ; next < len(k.panels) && nearest < farthest; next++ {
			first := &k.panels[next]
			from, to := max(first.from, nearest), min(first.to, farthest)
			for node, weight := range radau.weights {
				delay := from + radau.nodes[node]*(to-from)
				ofKernel, ofMean := first.basis(delay), radau.basis((farthest-delay)/(later.to-later.from))
				for n, exit := range exits {
					density := weight * (to - from) * first.curves[r.firstExit()+exit].dot(&ofKernel)
					for b, share := range ofMean {
						weights[n][b] += density * share
					}
				}
			}
			if stretches++; first.to > farthest {
				break
			}
		}
		for n, exit := range exits {
			r.add(e, later, r.targets[i][exit], &weights[n])
		}
	}
	r.work(float64(stretches*points*points*(8+3*len(exits))), Progress{Stage: "solving the renewal equation"})
}

func (r *renewal) step(a, b float64) (excess float64, keep func() bool) {
	starts, columns := len(r.starts), r.columns()
	opening := make([]equation, starts)
	for i := range opening {
		opening[i] = r.equationAt(i, a, justAfter)
	}
	size := starts * points
	system, known := mat.NewDense(size, size, nil), mat.NewDense(size, columns, nil)
	next := panel{from: a, to: b}
	r.panels = append(r.panels, next)
	for row := range size {
		e := r.equationAt(row/points, next.node(row%points), justBefore)
		for j := range e.shares {
			floats.ScaleTo(system.RawRowView(row)[j*points:][:points], -1, e.shares[j][:])
		}
		system.RawRowView(row)[row] += e.weight
		known.SetRow(row, e.known)
	}
	r.panels = r.panels[:len(r.panels)-1]
	values := solveRefined(system, known)
	r.work(float64(size*size*(size/2+50)), Progress{Stage: "solving the renewal equation"})
	next.curves = make([]curve, starts*columns)
	atStart := radau.basis(0)
	for n := range next.curves {
		c, first := &next.curves[n], opening[n/columns]
		for node := range c {
			c[node] = values.At(n/columns*points+node, n%columns)
		}
		// What happens before the first node shows as a gap at the start, where the error is also at its largest.
		const endError = 10
		gap := c.dot(&atStart) - first.known[n%columns]/first.weight
		scale := largest(c[:])
		if n%columns == len(r.wanted) {
			scale++
		}
		excess = max(excess, r.excess(max(c.tail(), math.Abs(gap)/endError), scale))
	}
	// An error on a short panel reaches later times only through the few histories that start a period in it.
	excess *= min((b-a)/r.scale, 1)
	return excess, func() bool { r.panels = append(r.panels, next); return true }
}

// solveRefined takes one step of iterative refinement, after which small entries have their own digits (Skeel 1980).
func solveRefined(system, known *mat.Dense) *mat.Dense {
	var factors mat.LU
	var values, residual, change mat.Dense
	factors.Factorize(system)
	if err := factors.SolveTo(&values, false, known); err != nil && values.IsEmpty() {
		bail.If(Obstacle{errors.New("the renewal equation is singular")})
	}
	residual.Mul(system, &values)
	residual.Sub(known, &residual)
	_ = factors.SolveTo(&change, false, &residual) // a poor condition shows in the estimate of the error
	values.Add(&values, &change)
	return &values
}

// meansAt returns those of the wanted rewards, from the start of a history.
func (r *renewal) meansAt(t float64, s side) []float64 {
	first, means := r.start(), make([]float64, len(r.wanted))
	for c, reward := range r.wanted {
		means[c] = first.earned[reward]
	}
	for _, m := range first.law {
		i := slices.Index(r.starts, m.state)
		if s == justAfter {
			e := r.equationAt(i, t, s)
			floats.AddScaled(means, m.chance/e.weight, e.known[:len(means)])
			continue
		}
		p := &r.panels[min(panelAt(r.panels, t, t, s), len(r.panels)-1)]
		basis := p.basis(t)
		for c := range means {
			means[c] += m.chance * p.curves[i*r.columns()+c].dot(&basis)
		}
	}
	for c, mean := range means {
		means[c] = max(mean, 0)
	}
	return means
}
