package sim

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mcvalidate/mcvalidate/internal/maths/sobol"
)

// A sample of Sobol' points is a fixed number of independent scrambles of the sequence, and every block adds
// the next run of points to each. So the scrambles grow with the sample, and their totals are independent
// and alike. The interval rests on those totals.

// scrambles is how many a sample has: enough to show the spread and the skew of their totals.
const scrambles = largestBlock / sobol.RunLength

// dealt is how many replications a scramble gets, when they are dealt in turns.
func dealt(replications int64, scramble int) int64 {
	return (replications + int64(scrambles-1-scramble)) / scrambles
}

// grouped returns the sums with each scramble, if it has any, as a group.
func (s *sums) grouped() *sums {
	if len(s.Scrambles) == 0 {
		return s
	}
	g, width := *s, len(s.Scrambles)/scrambles
	g.Replications = 0
	for i := range scrambles {
		g.add(s.Scrambles[i*width:][:width], dealt(s.Replications, i))
	}
	return &g
}

// allowForScrambles sizes the steps of the guard, which widens an interval by at least z²/2 times a step.
//
// Skewness moves Student's quantile by about z²/3 times Σd³/Σd², over the scrambles' deviations d (Johnson
// 1978). The samples that miss are those which show too little of their tail, so the step adds the same ratio
// over one side alone, which no chance can hide.
func (summary *Summary) allowForScrambles(s *sums, fit fit) {
	// A box that is small enough for all scrambles to miss may get its points in pairs or not at all.
	const clump = 2
	var squares, cubes [2]float64
	unit, width := math.Sqrt(fit.variance), s.width() // in this unit no power underflows
	for i := 0; i < scrambles && unit > 0; i++ {
		weights := fit.weights[i%2]
		d := (floats.Dot(weights, s.Scrambles[i*width:][:len(weights)]) + fit.shift/scrambles) / unit
		side := int(indicator(d < 0))
		squares[side] += d * d
		cubes[side] += d * d * math.Abs(d)
	}
	// Most scrambles may agree on how many of their points lie past a jump. A rare one then has the least
	// outcome in place of the greatest, where an independent draw would only take the place of an average one.
	jump := clump * (summary.Rise + summary.Fall)
	for side, step := range [2]*float64{&summary.Rise, &summary.Fall} {
		*step = jump
		if squares[side] > 0 {
			skew := max(cubes[side]-cubes[1-side], 0) / (squares[0] + squares[1])
			*step = max(*step, unit*(skew+cubes[side]/squares[side]))
		}
	}
}
