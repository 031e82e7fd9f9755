package compare

import (
	"cmp"
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

const scrambles, pointsEach = 256, 16

// sampleOf has the given totals, and single replications that are all alike, so that
// nothing but the allowance for skewness can widen its interval.
func sampleOf(t *testing.T, totals []float64) (sample sim.Sample) {
	t.Helper()
	var rows []float64
	for _, total := range totals {
		rows = append(rows, pointsEach*total, pointsEach)
	}
	mean := floats.Sum(totals) / scrambles
	text, err := json.Marshal(map[string]any{
		"replications": scrambles * pointsEach, "scrambles": rows,
		"spans": []any{map[string]any{
			"reward": map[string]float64{"least": mean, "most": mean}, "length": map[string]float64{"least": 1, "most": 1},
		}},
	})
	if err := cmp.Or(err, json.Unmarshal(text, &sample)); err != nil {
		t.Fatal(err)
	}
	return sample
}

// No plain study can count misses at a risk of 1e-8. But where the law of the scrambles' totals is known,
// importance sampling can: they are drawn from an exponential tilt under which about half of the intervals
// fall short, and each miss is weighted back. A skewed law's intervals fall short on the side of its tail.
func TestSkewedScramblesKeepARiskOfOneInAHundredMillion(t *testing.T) {
	const risk, trials, atoms = 1e-8, 400, 1 << 16
	idle := sim.Experiment{Setup: func(*sim.Stream) sim.Replication { return func() (float64, float64) { return 0, 1 } }}
	runner, err := sim.NewRunner(t.Context(), idle, 1, 1)
	if err != nil {
		t.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 2))
	for _, law := range []model.Law{
		model.Weibull{Shape: 2, Scale: 1},   // a skewness of 0.6
		model.Exponential{Rate: 1},          // 2
		model.Lognormal{Sigma: 0.7},         // 2.9
		model.Lognormal{Sigma: 1},           // 5.6
		model.Weibull{Shape: 0.5, Scale: 1}, // 6.4
	} {
		values, upTo := make([]float64, atoms), make([]float64, atoms)
		for i := range values {
			values[i] = law.InverseCumulativeHazard(-math.Log((float64(i) + 0.5) / atoms))
		}
		truth := floats.Sum(values) / atoms
		// tilt sets the chances, and returns their mean and the logarithm of E exp(−θX).
		tilt := func(theta float64) (mean, logMean float64) {
			total := 0.0
			for i, x := range values {
				weight := math.Exp(-theta * x)
				total, mean, upTo[i] = total+weight, mean+weight*x, total+weight
			}
			return mean / total, math.Log(total / atoms)
		}
		theta := numeric.Root(func(theta float64) float64 {
			mean, logMean := tilt(theta)
			return scrambles*(-theta*mean-logMean) + math.Log(risk)
		}, 0, 10, 1e-3)
		_, logMean := tilt(theta)
		var guarded, student float64
		totals := make([]float64, scrambles)
		for range trials {
			for i := range totals {
				atom, _ := slices.BinarySearch(upTo, r.Float64()*upTo[atoms-1])
				totals[i] = values[atom]
			}
			weight := math.Exp(theta*floats.Sum(totals)+scrambles*logMean) / trials
			found := estimate(runner, sampleOf(t, totals), risk)
			if found.High < truth {
				guarded += weight
			}
			if found.Value+studentQuantile(risk/2, scrambles-1)*found.StdError < truth {
				student += weight
			}
		}
		t.Logf("%v: misses %.2g, and Student's interval alone %.2g", law, guarded, student)
		if !(guarded > 0 && guarded < risk/2 && student > risk/2) {
			t.Errorf("%v: misses %.2g, and Student's interval alone %.2g", law, guarded, student)
		}
	}
}

// Sobol' points put the same number of misses into nearly every scramble. Here one in 256 has none,
// so a third of the samples show no spread at all, and are too low by a whole replication.
func TestAJumpThatFewScramblesSeeIsAllowedFor(t *testing.T) {
	const points = 4 * pointsEach
	const miss = (1 - 1.0/scrambles) / points
	e := sim.Experiment{QuasiRandom: true, Reach: 1, Setup: func(s *sim.Stream) sim.Replication {
		coins := s.Uniform()
		return func() (float64, float64) { return math.Ceil(coins.Next() - miss), 1 }
	}}
	alike := 0
	for seed := range uint64(30) {
		found, err := Measure(t.Context(), e, Options{Seed: seed, Confidence: 0.99, MaxReplications: scrambles * points}, 0)
		if err != nil || found.Low > 1-miss || found.High < 1-miss {
			t.Errorf("seed %d: %+v, %v", seed, found, err)
		}
		if found.StdError < 1e-6 {
			alike++
		}
	}
	if alike == 0 {
		t.Error("every sample showed its spread")
	}
}
