package sim

import (
	"math"
	"testing"

	"github.com/mcvalidate/mcvalidate/model"
)

// With a crew for each unit, the long-run law of the number failed depends on
// the repairs through their mean alone (Sevastyanov 1957).
func insensitiveUnavailability(m model.KOutOfM) float64 {
	weight, total := 1.0, 1.0
	for x := range m.DownAt() {
		weight *= m.NextFailureRate(x) * m.RepairTime.Mean() / float64(x+1)
		total += weight
	}
	return weight / total
}

func TestSplittingFindsRareUnavailabilityWithAnyLawOfRepair(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: estimates rare events for each law of repair")
	}
	for _, law := range []model.Law{
		model.Constant(1), model.Constant(0.7), model.Lognormal{Sigma: 2}, model.Weibull{Shape: 0.4, Scale: 1},
	} {
		m := model.KOutOfM{Units: 4, Needed: 2, Crews: 4, FailureRate: 0.001, RepairTime: law}
		got, want := play(t, must(New(m, model.Unavailability, Auto)), 1, 32768), insensitiveUnavailability(m)
		const sigmas = 4.5 // a false alarm in 40,000 runs of the four laws
		if got.Doubt != "" || got.StdError > 0.01*want || math.Abs(got.Value-want) > sigmas*got.StdError {
			t.Errorf("%v: got %+v, want %g", law, got, want)
		}
	}
}

func TestNoSmallSampleOfHeavyTailedRepairsIsTrusted(t *testing.T) {
	m := model.KOutOfM{Units: 4, Needed: 2, Crews: 4, FailureRate: 0.001, RepairTime: model.Lognormal{Sigma: 2}}
	e := must(New(m, model.Unavailability, Auto))
	for seed := range uint64(20) {
		if got := play(t, e, seed, 64); got.Doubt == "" {
			t.Errorf("seed %d: %+v", seed, got)
		}
	}
}

// A gamma law of shape 1 is exponential, but is played by its hazards and a clock for each crew. Two crews make
// three units independent while two work, so to first order a mission fails by two failures in one repair.
func TestSplittingServesMissions(t *testing.T) {
	const rate, time = 1e-6, 10
	for _, law := range []model.Law{model.Exponential{Rate: 1}, model.Gamma{Shape: 1, Scale: 1}} {
		m := model.KOutOfM{Units: 3, Needed: 2, Crews: 2, FailureRate: rate, RepairTime: law, Time: time}
		down := -math.Expm1(-time)
		for q, want := range map[model.Quantity]float64{
			model.Reliability:       6 * rate * rate * (time - down),
			model.PointAvailability: 3 * rate * rate * down * down,
		} {
			got := play(t, must(New(m, q, Auto)), 1, 8192)
			if got.Doubt != "" || got.StdError > 0.01*want || math.Abs(1-got.Value-want) > 4.5*got.StdError {
				t.Errorf("%v, %s: got %+v, want 1 − %g", law, q, got, want)
			}
		}
	}
}
