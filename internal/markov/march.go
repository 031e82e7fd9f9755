package markov

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// This file holds what the methods that cut time into steps share. Their error is estimated, by doing all again
// with a finer tolerance.

const (
	// What a method aims at, as the relative difference between two tolerances.
	quadratureError, steppingError = promisedError, 1e-6
	// negligibleShare is the size below which a chance is held to an absolute tolerance.
	negligibleShare = 1e-26
)

var tolerances = []float64{1e-5, 1e-7, 1e-9, 1e-11}

// refined returns the means that some code gives. If it takes steps, it is run until its means stay the same.
func (s *solver) refined(code func() []bounded) []bounded {
	s.tolerance = tolerances[0]
	best := code()
	for level := 1; s.aim > 0 && level < len(tolerances); level++ {
		var finer []bounded
		s.tolerance = tolerances[level]
		if err := attempt(func() { finer = code() }); err != nil {
			if level == 1 || !isObstacle(err) {
				bail.If(err)
			}
			break
		}
		settled := true
		for k, mean := range finer {
			// Both may have had the same steps, and then their difference tells nothing.
			leastError := s.aim / 100 * mean.Value
			finer[k].Bound += max(math.Abs(mean.Value-best[k].Value), leastError)
			if mean.Value > 0 {
				finer[k].Bound += s.tolerance * negligibleShare
			}
			settled = settled && within(finer[k], s.aim/2)
		}
		if best = finer; settled {
			break
		}
	}
	return best
}

// excess returns how many times a value's error passes the tolerance.
func (s *solver) excess(err, size float64) float64 {
	return math.Abs(err) / (s.tolerance * (math.Abs(size) + negligibleShare))
}

// A step works out the time from a to b. It returns the largest excess, and the code that keeps the work, which
// reports whether to go on.
type step func(a, b float64) (excess float64, keep func() bool)

// march takes steps from a time to the last of some ascending breaks, and crosses none. It tries the first length
// first. The error of a step is taken to grow as its length to the power order. A step that is shorter than the
// tolerance times the time, or times scale, is kept whatever its error.
func (s *solver) march(from float64, breaks []float64, length, scale, order float64, try step) {
	const margin, mostGrowth, mostCut = 0.8, 4, 0.1
	for _, end := range breaks {
		for from < end {
			shortest := max(s.tolerance*max(from, scale), tiny)
			length = max(length, shortest)
			to := from + length
			if to+length/8 > end {
				to = end
			}
			excess, keep := try(from, to)
			if math.IsNaN(excess) {
				excess = math.Inf(1)
			}
			fit := (to - from) * min(max(margin*math.Pow(excess, -1/order), mostCut), mostGrowth)
			switch {
			case excess > 1 && length > shortest:
				length = fit
			case !keep():
				return
			case to == end:
				from, length = to, max(min(length, fit*mostGrowth), fit)
			default:
				from, length = to, fit
			}
		}
	}
}

// ascending returns the times between two ends, and the last end. Of those that tie it keeps one.
func ascending(times []float64, from, to float64) []float64 {
	times = slices.DeleteFunc(slices.Clone(times), func(t float64) bool { return !(t > from*(1+tie) && t < to*(1-tie)) })
	slices.Sort(times)
	return append(slices.CompactFunc(times, func(a, b float64) bool { return math.Abs(a-b) <= tie*max(a, b) }), to)
}

// points is how many values stand for a function on one panel.
const points = 10

// radau holds the rule of Radau on [0, 1]. Its last node is 1, so that collocation damps what is stiff.
var radau = newRadau()

type rule struct {
	nodes, weights [points]float64
	scales         [points]float64 // of Lagrange's basis
	// tails give the two highest coefficients in Legendre's basis.
	tails [2][points]float64
}

func legendre(degree int, t float64) float64 {
	before, value := 0.0, 1.0
	for n := 1.0; n <= float64(degree); n++ {
		before, value = value, ((2*n-1)*(2*t-1)*value-(n-1)*before)/n
	}
	return value
}

func newRadau() (r rule) {
	f := func(t float64) float64 { return legendre(points, t) - legendre(points-1, t) }
	const cells = 1000
	nodes := r.nodes[:0]
	for cell := 0.0; cell < cells-1; cell++ {
		if a, b := cell/cells, (cell+1)/cells; f(a)*f(b) < 0 {
			nodes = append(nodes, numeric.Root(f, a, b, 0))
		}
	}
	r.nodes[points-1] = 1
	for a, t := range r.nodes {
		r.weights[a], r.scales[a] = t/math.Pow(points*legendre(points-1, t), 2), 1
		for b, other := range r.nodes {
			if b != a {
				r.scales[a] /= t - other
			}
		}
		for k := range r.tails {
			r.tails[k][a] = float64(2*(points-1-k)+1) * r.weights[a] * legendre(points-1-k, t)
		}
	}
	return r
}

// basis returns the weight of each node in the value at t.
func (r *rule) basis(t float64) (weights [points]float64) {
	before, after := 1.0, 1.0
	for a := range weights {
		weights[a], before = before*r.scales[a], before*(t-r.nodes[a])
	}
	for a := points - 1; a >= 0; a-- {
		weights[a], after = weights[a]*after, after*(t-r.nodes[a])
	}
	return weights
}

// A curve is a function on a panel, by its values at the nodes.
type curve [points]float64

func (c *curve) dot(weights *[points]float64) (sum float64) {
	for a, value := range c {
		sum += value * weights[a]
	}
	return sum
}

func (c *curve) mean() float64 { return c.dot(&radau.weights) }

// tail estimates how far the polynomial is from the function.
func (c *curve) tail() float64 {
	const fall = 0.25 // from one coefficient to the next, where the steps are right
	return max(math.Abs(c.dot(&radau.tails[0])), fall*math.Abs(c.dot(&radau.tails[1])))
}

// A panel has some curves between two times.
type panel struct {
	from, to float64
	curves   []curve
}

func (p *panel) node(a int) float64 {
	if a == points-1 {
		return p.to
	}
	return p.from + radau.nodes[a]*(p.to-p.from)
}

func (p *panel) basis(t float64) [points]float64 { return radau.basis((t - p.from) / (p.to - p.from)) }

// A side says whether the events at a time count as past.
type side bool

const justBefore, justAfter side = false, true

// panelAt returns the place of the panel that holds a time, which may be their number. scale is that of ties.
func panelAt(panels []panel, t, scale float64, s side) int {
	if s == justAfter {
		t += tie * scale
	} else {
		t -= tie * scale
	}
	i, _ := slices.BinarySearchFunc(panels, t, func(p panel, t float64) int {
		if p.to < t || p.to == t && s == justAfter {
			return -1
		}
		return 1
	})
	return i
}
