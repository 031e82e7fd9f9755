package markov

import (
	"math"
	"math/bits"
	"slices"
)

// factors are the LU factors of an irreducible chain's generator, by the elimination of Grassmann, Taksar
// and Heyman (1985). A pivot is the sum of the rates that are left in its row, so nothing is ever subtracted.
// The last state is the reference, and is not eliminated.
type factors struct {
	lower *chain // the rate into each state as it was eliminated, over its pivot
	upper *chain // the rates out of each state as it was eliminated
	pivot []float64
	// time is the mean time from each state to a later one or back to itself, times its exit rate.
	time []float64
	// complete says that nothing was lost to underflow.
	complete bool
}

// A nearlyClosed names a state from which the later ones are too hard to reach for floats. It should be the reference.
type nearlyClosed struct{ state int32 }

func (nearlyClosed) Error() string { return "the chain's probabilities span more than floats can hold" }

// factor eliminates the states in their order, a row at a time.
func (s *solver) factor(c *chain) (*factors, error) {
	n := c.states()
	f := &factors{
		lower: newChain(n, len(c.to), 0), upper: newChain(n, len(c.to), 0),
		pivot: make([]float64, n), complete: true,
	}
	row := newSparseRow(n)
	least := make([]float64, n) // in each row of upper
	for i := range n {
		to, rate := c.row(i)
		work := len(to)
		for k, j := range to {
			row.value[j] += rate[k]
			row.mark(j)
		}
		for k := row.next(0); k < i; k = row.next(k) {
			multiplier := row.take(k) / f.pivot[k]
			if min(multiplier, multiplier*least[k]) < tiny {
				f.complete = false
			}
			if multiplier < tiny {
				continue
			}
			f.lower.add(int32(k), multiplier)
			to, rate := f.upper.row(k)
			work += len(to)
			row.addScaled(multiplier, to, rate)
		}
		row.take(i) // a way back to the same state changes nothing
		least[i] = math.Inf(1)
		for j := row.next(i); j < n; j = row.next(j) {
			rate := row.take(j)
			f.upper.add(int32(j), rate)
			least[i] = min(least[i], rate)
		}
		f.lower.endRow()
		f.upper.endRow()
		f.pivot[i] = f.upper.exitRate(i)
		if i < n-1 && !(f.pivot[i] >= tiny) {
			return nil, nearlyClosed{int32(i)}
		}
		if err := s.spend(work, Progress{"eliminating states", int64(i), int64(n)}); err != nil {
			return nil, err
		}
	}
	f.time = make([]float64, n)
	f.forward(f.time, slices.Repeat([]float64{1}, n))
	return f, nil
}

// forward hands each state's reward on to those that lead to it. The last is the reward of a whole cycle.
func (f *factors) forward(y, reward []float64) {
	for i := range y {
		y[i] = reward[i] + f.lower.product(i, y)
	}
}

// solve returns the gain g and fills in the bias h of Poisson's equation, reward + Qh = g.
// The bias of the reference is 0.
func (f *factors) solve(bias, reward []float64) (gain float64) {
	f.forward(bias, reward)
	last := len(bias) - 1
	gain = bias[last] / f.time[last]
	bias[last] = 0
	for i := last - 1; i >= 0; i-- {
		bias[i] = (bias[i] - gain*f.time[i] + f.upper.product(i, bias)) / f.pivot[i]
	}
	return gain
}

// relativeError bounds that of an average or of a stationary probability, however stiff the chain, if the
// factors are complete (O'Cinneide 1993). Each is a ratio of sums of products with one rate from each row, so a
// relative error of ε in m rows moves it by at most 2mε. A step of the elimination makes an error of
// 5 roundoffs in the rows that it changes, and in their rewards and times.
func (f *factors) relativeError(c *chain) float64 {
	roundings := float64(20*len(f.lower.to) + 2*len(c.to) + 1)
	return math.Expm1(roundings*roundoff + float64(2*c.states()+1)*c.uncertainty)
}

// gain returns the long-run average of a reward.
func (f *factors) gain(c *chain, reward []float64) bounded {
	n := c.states()
	if !f.complete || math.IsInf(f.time[n-1], 0) {
		return unknown
	}
	y := make([]float64, n)
	f.forward(y, reward)
	return widen(bounded{Value: y[n-1] / f.time[n-1], Bound: tiny}, f.relativeError(c))
}

// stationary returns each state's stationary probability over that of the reference.
func (f *factors) stationary() []float64 {
	weight := make([]float64, len(f.pivot))
	weight[len(weight)-1] = 1
	for i := len(weight) - 1; i >= 0; i-- {
		to, multiplier := f.lower.row(i)
		for k, j := range to {
			weight[j] += weight[i] * multiplier[k]
		}
	}
	return weight
}

// A sparseRow is a dense row with a set of the columns in use, which it yields in ascending order.
// The set is a tree of bits, 64 branches to a node.
type sparseRow struct {
	value  []float64
	levels [][]uint64 // the leaves first
}

func newSparseRow(n int) *sparseRow {
	r := &sparseRow{value: make([]float64, n)}
	for len(r.levels) == 0 || n > 1 {
		n = n/64 + 1
		r.levels = append(r.levels, make([]uint64, n))
	}
	return r
}

func (r *sparseRow) mark(column int32) {
	for _, level := range r.levels {
		level[column/64] |= 1 << (column % 64)
		column /= 64
	}
}

// take removes a column, and returns its value.
func (r *sparseRow) take(column int) float64 {
	value := r.value[column]
	r.value[column] = 0
	for _, level := range r.levels {
		level[column/64] &^= 1 << (column % 64)
		column /= 64
		if level[column] != 0 {
			break
		}
	}
	return value
}

// next returns the first column in use, or the row's length. None may be in use before from.
func (r *sparseRow) next(from int) int {
	if near := r.levels[0][from/64]; near != 0 {
		return from&^63 + bits.TrailingZeros64(near)
	}
	column := 0
	for _, level := range slices.Backward(r.levels) {
		if level[column] == 0 {
			return len(r.value)
		}
		column = 64*column + bits.TrailingZeros64(level[column])
	}
	return column
}

func (r *sparseRow) addScaled(factor float64, to []int32, rate []float64) {
	value, rate := r.value, rate[:len(to)]
	for k, j := range to {
		old := value[j]
		value[j] = old + factor*rate[k]
		if old == 0 {
			r.mark(j)
		}
	}
}
