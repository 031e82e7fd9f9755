package markov

import "math"

// Scaling and squaring cuts the horizon into 2^s slots, finds the transition matrix of one slot by
// uniformisation, and squares it. No entry is negative, so each keeps its relative accuracy, but its error
// doubles with each squaring. Hence the doubled numbers: 2^60 slots still leave ten digits.
const (
	// taylorTerms is the most jumps of the uniformised chain that a slot may hold. One is expected in each.
	taylorTerms = 40
	// overfull bounds the chance that a given slot holds more, whatever the number of jumps in all, up to
	// twice the expected: 2^41/41!. The bound is relative, since the path does not depend on the jumps' times.
	overfull = 1e-37
	// leastSquarings makes enough slots for twice the expected jumps to have a chance below tiny.
	leastSquarings = 11
	// maxJumps makes so many slots that no digit is left.
	maxJumps = 1e30
	// doubledWork is the cost of a product of doubled numbers, in plain ones.
	doubledWork = 3
)

// squarings makes slots so short that no state is left with a chance above a half in one jump.
func squarings(jumps float64) float64 { return max(leastSquarings, math.Ceil(math.Log2(jumps))+1) }

func squaringWork(c *chain, jumps float64) float64 {
	n := float64(c.states())
	products := max(0, squarings(jumps)-math.Log2(n)) + 2
	return doubledWork * n * (products*n*n + taylorTerms*(float64(len(c.to))+2*n))
}

// A matrix is dense and square. The origin's row and column serve to count the reward: its row is that of
// the identity, and its column holds what each state earns.
type matrix [][]doubled

func newMatrix(n int) matrix {
	m := make(matrix, n)
	for i := range m {
		m[i] = make([]doubled, n)
	}
	return m
}

func addRow(sum []doubled, factor doubled, row []doubled) {
	if factor.high == 0 {
		return
	}
	for j, x := range row[:len(sum)] {
		d := sum[j]
		d.addProduct(factor, x)
		sum[j] = d
	}
}

func normalise(row []doubled) {
	for j, x := range row {
		row[j] = x.normal()
	}
}

// leftTimes sets product to row × m.
func (m matrix) leftTimes(product, row []doubled) {
	clear(product)
	for k, x := range row {
		addRow(product, x, m[k])
	}
	normalise(product)
}

// square returns the mean of a reward up to the horizon, less what it earns at the start. A tilt makes
// each transition more likely by that share, and each exit rate less by as much.
//
// A relative error δ in the rates moves the mean by at most δ × sensitivity × the reward's ceiling. By Duhamel's
// formula the change is an integral over time of the errors in the rates, each times the difference that its
// jump makes to the rest of the history, and that is small once the two states have the same future.
func (s *solver) square(
	c *chain, fastest, horizon float64, r reward, tilt float64,
) (_ bounded, sensitivity float64, err error) {
	n, count := c.states(), int(squarings(fastest*horizon))
	slots := math.Ldexp(1, count)
	power, err := s.slotMatrix(c, horizon/slots, 1, paying(r.rate, n), tilt)
	if err != nil {
		return unknown, 0, err
	}
	spare := newMatrix(n)
	// The last n or so slots cost less one at a time, on the initial law alone.
	steps := slots
	sensitivity = 1 // of the first slot
	for done := int64(0); steps > float64(n); steps, done = steps/2, done+1 {
		sensitivity += horizon / steps * power.divergence(c)
		for i := range power {
			power.leftTimes(spare[i], power[i])
			if err := s.spend(doubledWork*n*n, Progress{"squaring", done, int64(count)}); err != nil {
				return unknown, 0, err
			}
		}
		power, spare = spare, power
	}
	sensitivity += horizon * power.divergence(c)
	law, next := make([]doubled, n), make([]doubled, n)
	to, chance := c.row(origin)
	for k, j := range to {
		law[j].add(chance[k])
	}
	for range int(steps) {
		power.leftTimes(next, law)
		law, next = next, law
		if err := s.spend(doubledWork*n*n, Progress{"squaring", int64(count), int64(count)}); err != nil {
			return unknown, 0, err
		}
	}
	mean := law[origin]
	for i := origin + 1; i < len(r.final); i++ {
		mean.addProduct(law[i], doubled{high: r.final[i]})
	}
	// A sum of m products is off by at most (m+4)² squared roundoffs. A slot's matrix takes a short sum for
	// each term, and the squarings add as much as two long ones a slot.
	long, short := float64(n+4), float64(c.longestRow()+6)
	perSlot := (2*long*long+4*taylorTerms*short*short)*roundoff*roundoff + overfull
	underflow := 4 * tiny * slots * long * (1 + r.ceiling(horizon))
	rounding := math.Expm1(slots * perSlot)
	sensitivity += 4 * rounding * fastest * horizon
	return widen(bounded{Value: mean.value(), Bound: underflow}, rounding+2*roundoff), sensitivity, nil
}

// divergence returns the most, over the states, of the sum of each rate times the distance between the rows
// of its two ends. No later power of the matrix has more. A history that has ended has a row of zeros.
func (m matrix) divergence(c *chain) (most float64) {
	for i := origin + 1; i < len(m); i++ {
		to, rate := c.row(i)
		sum := 0.0
		for k, j := range to {
			for column := origin + 1; column < len(m); column++ {
				a, b := m[i][column], m[j][column]
				sum += rate[k] * math.Abs((a.high-b.high)+(a.low-b.low))
			}
		}
		most = max(most, sum)
	}
	return most
}

// paying returns the rates, which may be nil, at which some states add to a counter at the origin.
func paying(rates []float64, states int) *chain {
	pays := newChain(states, states, 0)
	for i := range states {
		if rates != nil && i != origin {
			pays.add(origin, rates[i])
		}
		pays.endRow()
	}
	return pays
}

// slotMatrix returns Σ Aᵏ/k! over Σ 1/k!, by Horner's rule, where A = I + Q·slot. The first states are counters.
func (s *solver) slotMatrix(c *chain, slot float64, counters int, pays *chain, tilt float64) (matrix, error) {
	n, longer, shorter := c.states(), doubled{slot, tilt * slot}.normal(), doubled{slot, -tilt * slot}.normal()
	sum, next := newMatrix(n), newMatrix(n)
	coefficient, total := doubled{high: 1}, doubled{}
	for term := taylorTerms; term >= 0; term-- {
		for i, row := range next {
			clear(row)
			row[i] = coefficient
			stay := doubled{high: 1}
			if i >= counters {
				to, rate := c.row(i)
				for k, j := range to {
					stay.addProduct(doubled{high: -rate[k]}, shorter)
					if j != origin {
						addRow(row, longer.times(doubled{high: rate[k]}), sum[j])
					}
				}
				to, rate = pays.row(i)
				for k, j := range to {
					row[j].addProduct(longer.times(doubled{high: rate[k]}), sum[j][j])
				}
			}
			addRow(row, stay.normal(), sum[i])
			normalise(row)
		}
		sum, next = next, sum
		total = sum[origin][origin]
		coefficient = coefficient.times(doubled{high: float64(term)})
		if err := s.spend(doubledWork*n*(len(c.to)+n), Progress{Stage: "squaring"}); err != nil {
			return nil, err
		}
	}
	scale := total.reciprocal()
	for _, row := range sum {
		for j, x := range row {
			row[j] = x.times(scale)
		}
	}
	return sum, nil
}
