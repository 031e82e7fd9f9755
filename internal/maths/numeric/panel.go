package numeric

import "math"

// A panel is an interval of an integral under Fejér's second rule: the integrand is interpolated
// at the inner extrema of a Chebyshev polynomial, and the last coefficients measure the error
// (Gonnet 2010). The nodes of a degree are among those of its double.
type panel struct {
	axis
	estimate
	degree int
	nodes  []sample // at 1 to degree−1
	// witnesses are the other values known here, those at the panel's edges among them. The
	// interpolant must pass through them, so no jump hides at an edge and no peak, once seen, is lost.
	witnesses []sample
	// decay is the size of the last coefficients over that of the middle ones.
	decay float64
}

type sample struct {
	x float64
	Bounded
}

// An estimate is a part of an integral, with the three sources of its error.
type estimate struct {
	value      float64
	size       float64 // the integral of |f|
	truncation float64 // what more work can reduce
	inherited  float64 // from the integrand's own bounds
	rounding   float64
}

func (e *estimate) add(other *estimate) {
	e.value += other.value
	e.size += other.size
	e.truncation += other.truncation
	e.inherited += other.inherited
	e.rounding += other.rounding
}

// noiseGain is how much larger noise can look in the last coefficients than in the integral.
const noiseGain = 8

// reducible is the part of the error that noise does not explain.
func (e *estimate) reducible() float64 {
	if e.truncation <= noiseGain*(e.inherited+e.rounding) {
		return 0
	}
	return e.truncation
}

// An axis lays t in [−1, 1] over the points origin + direction·d, for distances d from near
// to far: evenly, or evenly in log d.
type axis struct {
	origin, direction float64
	near, far         float64
	logarithmic       bool
}

func (a axis) point(distance float64) float64 { return a.origin + a.direction*distance }

func (a axis) distance(x float64) float64 { return a.direction * (x - a.origin) }

func (a axis) ends() (low, high float64) {
	near, far := a.point(a.near), a.point(a.far)
	return min(near, far), max(near, far)
}

func (a axis) halfWidth() float64 {
	if a.logarithmic {
		return math.Log1p((a.far-a.near)/a.near) / 2
	}
	return (a.far - a.near) / 2
}

func (a axis) distanceAt(t, halfWidth float64) float64 {
	if a.logarithmic {
		return a.near * math.Exp((1+t)*halfWidth)
	}
	return a.near + (1+t)*halfWidth
}

func (a axis) position(distance, halfWidth float64) float64 {
	if a.logarithmic {
		return math.Log1p((distance-a.near)/a.near)/halfWidth - 1
	}
	return (distance-a.near)/halfWidth - 1
}

// jacobian is dx/dt at a point, over the half width.
func (a axis) jacobian(x float64) float64 {
	if a.logarithmic {
		return a.distance(x)
	}
	return 1
}

const (
	leastDegree = 8
	// searchDegree is for an interval of which nothing is known: it shows a peak whose standard
	// deviation is 0.4% of the width.
	searchDegree = 32
	mostDegree   = 64
)

// sines holds sin(πi/mostDegree) over a whole period.
var sines = func() (table [2 * mostDegree]float64) {
	for i := range table {
		table[i] = math.Sin(math.Pi * float64(i) / mostDegree)
	}
	table[mostDegree] = 0
	return table
}()

// fejerWeights holds the weights of each degree's nodes.
var fejerWeights = func() (table [mostDegree + 1][]float64) {
	for n := leastDegree; n <= mostDegree; n *= 2 {
		for j := 1; j < n; j++ {
			sum := 0.0
			for k := 1; k < n; k += 2 {
				sum += sine(j*k, n) / float64(k)
			}
			table[n] = append(table[n], 4*sine(j, n)*sum/float64(n))
		}
	}
	return table
}()

// sine is sin(πi/n).
func sine(i, n int) float64 { return sines[i*(mostDegree/n)%len(sines)] }

// raise brings the panel to a higher degree.
func (p *panel) raise(degree int, f func(float64) sample) {
	nodes, halfWidth := make([]sample, degree-1), p.halfWidth()
	low, high := p.ends()
	low, high = math.Nextafter(low, high), math.Nextafter(high, low) // where rounding must not put a node
	for j := 1; j < degree; j++ {
		if p.degree > 0 && j*p.degree%degree == 0 {
			nodes[j-1] = p.nodes[j*p.degree/degree-1]
			continue
		}
		t := -sine(j+degree/2, degree)
		nodes[j-1] = f(min(max(p.point(p.distanceAt(t, halfWidth)), low), high))
	}
	p.degree, p.nodes = degree, nodes
	p.sum(halfWidth)
	p.judge(halfWidth)
}

func (p *panel) sum(halfWidth float64) {
	var e estimate
	for j, node := range p.nodes {
		weight := fejerWeights[p.degree][j] * halfWidth * p.jacobian(node.x)
		e.value += weight * node.Value
		e.size += weight * math.Abs(node.Value)
		e.inherited += weight * node.Bound
		if j > 0 { // a node lies up to a float or so away from where it should
			before := p.nodes[j-1]
			slip := Epsilon * (min(math.Abs(node.x), math.Abs(before.x)) + p.distance(before.x))
			e.rounding += slip * math.Abs(node.Value-before.Value)
		}
	}
	e.rounding += 16 * Epsilon * e.size
	p.estimate = e
}

// judge sets the truncation error, from the last coefficients and the witnesses.
func (p *panel) judge(halfWidth float64) {
	n := p.degree
	var weighted, series [mostDegree]float64 // f(−cos θ) sin θ = Σ series[k] sin kθ
	for j, node := range p.nodes {
		weighted[j+1] = node.Value * p.jacobian(node.x) * sine(j+1, n) * 2 / float64(n)
	}
	for k := 1; k < n; k++ {
		step, sum := uint(k*mostDegree/n), 0.0
		for j, y := range weighted[:n] {
			sum += y * sines[uint(j)*step%uint(len(sines))]
		}
		series[k] = sum
	}
	// A kink can hide from one or two coefficients, but not from so many.
	count := 3 + n/16
	last, middle := 0.0, 0.0
	for k := range count {
		last += math.Abs(series[n-1-k])
		middle += math.Abs(series[n/2-k])
	}
	missed := 0.0
	for _, w := range p.witnesses {
		t := min(max(p.position(p.distance(w.x), halfWidth), -1), 1)
		jacobian := p.jacobian(w.x)
		miss := math.Abs(w.Value*jacobian-chebyshevU(series[1:n], -t)) - w.Bound*jacobian
		angle := math.Pi / float64(n)
		gap := angle * (math.Sqrt(1-t*t) + angle) // between the nodes round the witness
		missed = max(missed, miss*gap)
	}
	// Twice what random kinks, jumps and cusps need; see the tests.
	const safety = 4
	p.truncation = safety * halfWidth * max(last, missed)
	p.decay = max(last, missed) / middle
	if math.IsNaN(p.truncation) {
		p.truncation = math.Inf(1)
	}
}

// chebyshevU sums a series of Chebyshev polynomials of the second kind, by Clenshaw's recurrence.
func chebyshevU(coefficients []float64, t float64) float64 {
	sum, before := 0.0, 0.0
	for k := len(coefficients) - 1; k >= 0; k-- {
		sum, before = coefficients[k]-before+2*t*sum, sum
	}
	return sum
}

// smooth reports whether the coefficients fall so fast that a higher degree gains more than a split.
func (p *panel) smooth() bool {
	switch p.degree {
	case leastDegree:
		return true
	case 2 * leastDegree:
		return p.decay < 0.05
	}
	return p.degree < mostDegree && p.decay < 1e-3
}

// known returns the panel's values that lie on another axis.
func (p *panel) known(on axis) []sample {
	// The slack keeps a point on the edge for the panels on both sides.
	low, high := on.ends()
	low, high = low-4*Epsilon*math.Abs(low), high+4*Epsilon*math.Abs(high)
	inside := make([]sample, 0, len(p.nodes)+2)
	for _, samples := range [][]sample{p.nodes, p.witnesses} {
		for _, s := range samples {
			if s.x >= low && s.x <= high {
				inside = append(inside, s)
			}
		}
	}
	return inside
}
