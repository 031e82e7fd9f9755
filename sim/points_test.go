package sim

import (
	"math"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/model"
)

// poisson counts unit exponential gaps up to a time that is itself random, with a mean of 3. One history
// in sixteen is ten times as long, and so runs through its coordinates and on into pseudo-random draws.
func poisson(quasiRandom bool, outcome func(count float64) float64) Experiment {
	return Experiment{Name: "poisson", QuasiRandom: quasiRandom, Setup: func(s *Stream) Replication {
		gaps, coins := s.Source(unitExponential), s.Uniform()
		return func() (float64, float64) {
			count, left := 0.0, 3+27*indicator(coins.Next() < 1.0/16)
			for left -= gaps.Next(); left > 0; left -= gaps.Next() {
				count++
			}
			return outcome(count), 1
		}
	}}
}

func TestPointsKeepTheLawOfAReplication(t *testing.T) {
	for name, c := range map[string]struct {
		outcome func(float64) float64
		want    float64
	}{
		"mean":   {func(n float64) float64 { return n }, (15*3 + 30) / 16.0},
		"square": {func(n float64) float64 { return n * n }, (15*12 + 930) / 16.0},
		"none":   {func(n float64) float64 { return indicator(n == 0) }, 15 * math.Exp(-3) / 16},
	} {
		const replications = 300_001 // the last block is cut short
		points := play(t, poisson(true, c.outcome), 1, replications)
		plain := play(t, poisson(false, c.outcome), 1, replications)
		if !strings.Contains(points.Technique, "Sobol") || strings.Contains(plain.Technique, "Sobol") {
			t.Errorf("%s: %q when opted in, and %q when not", name, points.Technique, plain.Technique)
		}
		if math.Abs(points.Value-c.want) > sixSigma*points.StdError || points.StdError > plain.StdError {
			t.Errorf("%s: %+v, want %v, and an error under %v", name, points, c.want, plain.StdError)
		}
	}
}

func TestOnlyIndependentDrawsAreBinomial(t *testing.T) {
	m := model.QuasiRenewal{Lifetime: samet.Lifetime, Ratio: 0.6, Time: 20, N: 3}
	for _, c := range []struct {
		method       Method
		replications int64
		scrambled    bool
	}{{Auto, largestBlock, true}, {Auto, 100, false}, {Plain, largestBlock, false}} {
		got := play(t, must(New(m, model.FailureTimeCDF, c.method)), 1, c.replications)
		if strings.Contains(got.Technique, "Sobol") != c.scrambled || got.Binomial == c.scrambled {
			t.Errorf("%+v: %+v", c, got)
		}
	}
}

func TestASampleOfIndependentDrawsGoesOnAsOne(t *testing.T) {
	same := func(n float64) float64 { return n }
	before := must(NewRunner(t.Context(), poisson(false, same), 1, 1))
	after := must(NewRunner(t.Context(), poisson(true, same), 1, 1))
	begun := must(before.Extend(t.Context(), Sample{}, largestBlock))
	got := after.Summarize(must(after.Extend(t.Context(), begun, 2*largestBlock)))
	if want := play(t, poisson(false, same), 1, 2*largestBlock); got.Value != want.Value {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestNeighbouringSystemsShareTheirPoints(t *testing.T) {
	m := model.MinimalRepair{Lifetime: samet.Lifetime, Period: 20, PMTime: constant(1), RepairTime: unitExponential}
	a := must(New(m, model.Availability, Auto))
	m.Period += 1e-6
	b := must(New(m, model.Availability, Auto))
	first, second := play(t, a, 1, 8*largestBlock), play(t, b, 1, 8*largestBlock)
	paired := play(t, Difference(a, a), 1, largestBlock)
	if math.Abs(first.Value-second.Value) > first.StdError/100 || paired.Value != 0 {
		t.Errorf("%+v against %+v; paired with itself %+v", first, second, paired)
	}
}

func TestSmoothingKeepsTheMeanAndSomeChance(t *testing.T) {
	wearOut := model.Weibull{Shape: 2.5, Scale: 10}
	aged := func(law model.Law, cm model.Maintenance) model.VirtualAge {
		return model.VirtualAge{Lifetime: law, Time: 30, CM: cm}
	}
	ara1 := model.Maintenance{Effect: model.ARA1, Efficiency: 0.4}
	planned := aged(wearOut, ara1)
	planned.Policy, planned.Period = model.Planned, 7
	planned.PM = model.Maintenance{Effect: model.BrownProschan, Efficiency: 0.9}
	imperfect := func(law model.Law, maxFailures int) model.ImperfectPM {
		return model.ImperfectPM{
			Lifetime: law, Ratio: 0.6, Period: 3, PMSuccess: 0.6, MaxFailures: maxFailures, Clock: model.Instant,
			PMTime: unitExponential, RepairTime: unitExponential,
		}
	}
	periodic := model.PeriodicPM{
		Lifetime: wearOut, Ratio: 0.9, Period: 20, MaxFailures: 5, Clock: model.Instant, RepairTime: unitExponential,
	}
	for _, c := range []struct {
		system    model.System
		technique string
	}{
		{model.QuasiRenewal{Lifetime: samet.Lifetime, Ratio: 0.6, Time: 22, MaxFailures: 50}, "conditional expectation"},
		{model.QuasiRenewal{Lifetime: wearOut, Ratio: 1.1, Time: 30, MaxFailures: 3}, "conditional expectation"},
		{periodic, "conditional expectation"},
		{imperfect(samet.Lifetime, 10), "survival weighting, conditional expectation"},
		{aged(wearOut, ara1), "integrated hazard"},
		{planned, "integrated hazard"},
		// Smoothing would leave the formula itself.
		{model.QuasiRenewal{Lifetime: wearOut, Ratio: 1, Time: 10, MaxFailures: 1}, ""},
		{aged(wearOut, model.Maintenance{Effect: model.ABAO}), ""},
		{aged(unitExponential, ara1), ""},
		{imperfect(samet.Lifetime, 1), "survival weighting"},
	} {
		e := must(New(c.system, model.Failures, Auto))
		if e.technique != c.technique {
			t.Errorf("%+v uses %q", c.system, e.technique)
		}
		agree(t, c.system, play(t, e, 1, 50_000), play(t, must(New(c.system, model.Failures, Plain)), 2, 400_000))
	}
}

// Dimensions 22, 24 and 61 put eight of 256 points into this box, or none. If every scramble had them in these
// slots, the variance of its count would be eight times that of independent points.
func TestNoBoxGetsItsPointsInClumps(t *testing.T) {
	const points, volume = 256, 0x1p-11
	w := newWorker(Experiment{Method: Plain, Setup: func(s *Stream) Replication {
		coins := s.Uniform()
		return func() (float64, float64) {
			var u [62]float64
			for i := range u {
				u[i] = coins.Next()
			}
			return indicator(u[22] < 1.0/8 && u[24] < 1.0/16 && u[61] < 1.0/16), 1
		}
	}}, &samplerCache{})
	w.adopt(&design{coordinates: []int{62}})
	var s sums
	for block := range int64(points * scrambles / largestBlock) {
		w.seek(t.Context(), address{block: block})
		next := w.scrambledBlock(largestBlock)
		if err := s.merge(&next); err != nil {
			t.Fatal(err)
		}
	}
	hit := 0
	for i := range scrambles {
		hit += int(indicator(s.Scrambles[2*i] > 0))
	}
	// About 30 scrambles should meet the box, and in clumps only 4 would. Either gives 12 less than once in 1,000.
	if hit < 12 {
		t.Errorf("%d scrambles met a box that should hold %v points in all", hit, scrambles*points*volume)
	}
}
