package fit

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A TrendTest asks whether each system fails at a constant rate of its own. P is two-sided.
type TrendTest struct {
	Statistic, P float64
	// Rising says that the failures come later than such rates would have them.
	Rising bool
}

// Trend holds the two classic tests, each summed over the systems. They pay no heed to PMs, and count a
// system's watched time only. A failure that ends its record is that end, and is not counted.
type Trend struct {
	// Laplace's statistic is standard normal, and above 0 for a rising rate.
	Laplace TrendTest
	// MilHdbk189's is χ² with twice Failures degrees of freedom, and small for a rising rate.
	MilHdbk189 TrendTest
	// Failures counts those that were tested. If it is 0, so are the tests.
	Failures int
}

// Trend tests the records of the fit for a trend. It does not use the model.
func (f *Fit) Trend() Trend {
	// At a constant rate, a system's failures are uniform over its watched time, given their number.
	var deviation, variance, chiSquare, watched float64
	var times []float64
	tested := 0
	for _, g := range f.repairs.data.gaps {
		if g.counted {
			watched += g.to - g.from
			if g.ending == failure {
				times = append(times, watched)
			}
		}
		if g.ending != recordEnd {
			continue
		}
		if last := len(times) - 1; last >= 0 && times[last] == watched {
			times = times[:last]
		}
		for _, t := range times {
			deviation += t - watched/2
			variance += watched * watched / 12
			chiSquare += 2 * math.Log(watched/t)
		}
		tested, times, watched = tested+len(times), times[:0], 0
	}
	if tested == 0 {
		return Trend{}
	}
	z := deviation / math.Sqrt(variance)
	below, above := numeric.GammaTails(float64(tested), chiSquare/2)
	return Trend{
		Laplace:    TrendTest{z, 2 * numeric.NormalCDF(-math.Abs(z)), z > 0},
		MilHdbk189: TrendTest{chiSquare, 2 * min(below, above), below < above},
		Failures:   tested,
	}
}
