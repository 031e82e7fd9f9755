package numeric

import (
	"math"
	"slices"
)

// An acceleration finds the sum of a series whose terms fall like a power. At indices that
// double, the errors of its partial sums are a sum of geometric sequences, which the epsilon
// algorithm removes (Wynn 1956).
type acceleration struct {
	due       float64 // the index before which the next partial sum is taken
	sums      []Bounded
	lastError float64
}

// period is a multiple of the periods of the usual patterns of signs and zeros.
const period = 12

func newAcceleration(start float64) acceleration {
	return acceleration{due: period * max(1, math.Ceil(start/period)), lastError: math.Inf(1)}
}

// record takes a partial sum, and returns the limit once it is as good as it will get.
func (a *acceleration) record(s *summation) (limit Bounded, found bool) {
	a.due *= 2
	a.sums = append(a.sums, s.partial(0))
	rounding := 8 * Epsilon * s.size
	sums := steadyEnd(a.sums, rounding)
	n := len(sums)
	// Terms that have stopped are for plain summation to judge.
	if n < 5 || s.latest < len(s.sizes)-period {
		a.lastError = math.Inf(1)
		return Bounded{}, false
	}
	values, perturbed := make([]float64, n), make([]float64, n)
	for i, sum := range sums {
		values[i] = sum.Value
		perturbed[i] = sum.Value + float64(1-i%2*2)*(sum.Bound-sums[max(i-1, 0)].Bound+Epsilon*s.size)
	}
	// Leaving out the last sums, or the first, must make little difference.
	const safety = 8
	value, err := wynn(values), 0.0
	for _, fewer := range [][]float64{values[:n-1], values[:n-2], values[2:]} {
		err += safety * math.Abs(value-wynn(fewer))
	}
	stalled := err > a.lastError/2 || a.due-s.first > float64(s.mostTerms)
	a.lastError = err
	// Halving a slow series' error takes twice the terms, so it settles for a digit less.
	good := err <= 10*targetError*s.size || stalled && err <= worstError*s.size
	if !good {
		return Bounded{}, false
	}
	unseen := s.unseenTail()
	if !(unseen <= 4*worstError*s.size) {
		return Bounded{}, false
	}
	// The terms to come are taken to be as accurate as the last ones.
	last, before := sums[n-1], sums[n-2]
	share := (last.Bound - before.Bound) / (math.Abs(last.Value-before.Value) + rounding)
	noise := math.Abs(wynn(perturbed)-value) + share*math.Abs(value-last.Value)
	return Bounded{value, last.Bound + err + safety*noise + unseen}, finite(noise)
}

// steadyEnd returns the last sums, as far back as each step is shorter than the one before, and by
// a ratio like the last. From growing steps the epsilon algorithm finds where they came from.
func steadyEnd(sums []Bounded, rounding float64) []Bounded {
	const mostSums = 11 // more would only amplify the rounding
	step := func(i int) float64 { return sums[i].Value - sums[i-1].Value }
	n := len(sums)
	start := max(n-2, 0)
	for ; start > 0 && n-start < mostSums; start-- {
		ratio, lastRatio := step(start+1)/step(start), step(n-1)/step(n-2)
		steady := ratio > 0 && ratio < 1 && ratio < 4*lastRatio
		if !steady && math.Abs(step(start+1)) > rounding {
			break
		}
	}
	return sums[start:]
}

// wynn returns the last entry of the last even column of the epsilon table.
func wynn(sums []float64) float64 {
	before, column := make([]float64, len(sums)), slices.Clone(sums)
	best := sums[len(sums)-1]
	for order := 1; len(column) > 1; order++ {
		next := make([]float64, len(column)-1)
		for i := range next {
			next[i] = before[i+1] + 1/(column[i+1]-column[i])
		}
		last := next[len(next)-1]
		if !finite(last) {
			break
		}
		if order%2 == 0 {
			best = last
		}
		before, column = column, next
	}
	return best
}

// unseenTail looks at ever later terms, to see that they settle on a power that converges. The
// epsilon algorithm cannot tell: it gives 1/√n a sum, and takes e^(−n/1e9)/n² for 1/n². It returns
// a bound on the part of the tail where that cannot be seen, which is infinite if they do not.
func (s *summation) unseenTail() float64 {
	sizes, sums, _ := s.scout(0)
	if fallsLikeAPower(sizes) && fallsLikeAPower(sums) {
		return 0
	}
	// A term such as 1/n − log(1 + 1/n) sinks into the rounding of its parts.
	sizes, sums, index := s.scout(4 * Epsilon * s.size)
	if fallsLikeAPower(sizes) && fallsLikeAPower(sums) {
		return 4 * index * sizes[len(sizes)-1].Value / period
	}
	return math.Inf(1)
}

// scout returns, at fourfold steps, the size of one period of terms, and its sum times its index.
// Such steps keep a term's place in the period. It stops where the terms near a floor of noise,
// and returns the last index before that.
func (s *summation) scout(floor float64) (sizes, sums []Bounded, index float64) {
	for start := s.next(); start < largestIndex; start *= 4 {
		var size, sum Bounded
		for k := range period {
			t := s.term(start + float64(k))
			// A term such as 1/n − 1/(n + 1) loses digits as n grows.
			noise := t.Bound + floor + 64*Epsilon*start*math.Abs(t.Value)
			size = Bounded{size.Value + math.Abs(t.Value), size.Bound + noise}
			sum = Bounded{sum.Value + start*t.Value, sum.Bound + start*noise}
		}
		if !finite(size.Value) || size.Value < 16*period*floor {
			break
		}
		sizes, sums, index = append(sizes, size), append(sums, sum), start
		if size.Value*start < Epsilon*s.size {
			break
		}
	}
	return sizes, sums, index
}

// fallsLikeAPower reports whether values at fourfold steps fall at a rate that settles above 0,
// as far as their noise lets one see.
func fallsLikeAPower(values []Bounded) bool {
	if len(values) < 2 {
		return false
	}
	step := math.Log(4)
	rate, bend := math.NaN(), math.Inf(1)
	for i := 1; i < len(values); i++ {
		noise := 4 * values[i].Bound / math.Abs(values[i].Value)
		if values[i].Value == 0 && values[i].Bound == 0 && values[i-1].sign() != 0 {
			return false // the terms stop
		}
		if !(noise < 0.01) {
			break
		}
		next := math.Log(values[i-1].Value/values[i].Value) / step
		change := math.Abs(next - rate)
		if math.IsNaN(next) || change > bend+noise {
			return false
		}
		if i > 1 {
			bend = max(change-noise, 0)
		}
		rate = next
	}
	const leastRate = 0.005 // half of that of 1/n^1.01
	return math.IsNaN(rate) || rate > leastRate && (!finite(bend) || bend/step < mostDrift*rate*rate)
}
