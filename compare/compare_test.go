package compare

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

func TestTheVerdictRule(t *testing.T) {
	probability := Range{High: 1, Probability: true}
	for name, c := range map[string]struct {
		claim     Claim
		low, high float64
		want      Verdict
		reason    string
	}{
		"inside the band":                   {Claim{Value: 100}, 99.1, 100.9, Agrees, ""},
		"off the claim but inside the band": {Claim{Value: 100}, 100.5, 100.6, Agrees, ""},
		"clear of the band":                 {Claim{Value: 100}, 101.1, 150, Differs, ""},
		"across its edge":                   {Claim{Value: 100}, 98, 101, Inconclusive, "replications would settle"},
		"unbounded":                         {Claim{Value: 100}, 100, math.Inf(1), Inconclusive, "too small"},
		"rounding widens the band":          {Claim{Value: 100, Rounding: 0.5}, 101.2, 101.4, Agrees, ""},
		"numerical error spoils agreeing": {
			Claim{Value: 100, ErrorBound: 0.5}, 100.6, 100.7, Inconclusive, "error bound",
		},
		"numerical error spoils differing": {
			Claim{Value: 100, ErrorBound: 0.5}, 101.2, 101.3, Inconclusive, "error bound",
		},
		"a probability counts from its end": {Claim{Value: 0.99, Range: probability}, 0.9902, 0.9903, Differs, ""},
		"the wider of two tolerances":       {Claim{Tolerance: Tolerance{0.01, 1e-3}}, 0, 9e-4, Agrees, ""},
		"no relative room round 0":          {Claim{}, 0, 1e-9, Inconclusive, "absolute"},
		"not a number":                      {Claim{Value: math.NaN()}, 0, 1, Differs, "not a number"},
		"infinite":                          {Claim{Value: math.Inf(1)}, 0, math.Inf(1), Differs, "infinite"},
		"out of range, whatever the tolerance": {
			Claim{Value: 1.5, Tolerance: Tolerance{Absolute: 9}, Range: probability}, 0.6, 0.7, Differs, "range",
		},
	} {
		e := Estimate{Value: min((c.low+c.high)/2, 1e3), Low: c.low, High: c.high, StdError: 1, Replications: 100}
		if got := Judge(c.claim, e); got.Verdict != c.want || !strings.Contains(got.Reason, c.reason) {
			t.Errorf("%s: %v", name, got)
		}
	}
	doubted := Estimate{Value: 1, Low: 1, High: 1, Doubt: "why"}
	if got := Judge(Claim{Value: 1}, doubted); got.Verdict != Inconclusive || got.Reason != "why" {
		t.Errorf("a doubted interval gave %v", got)
	}
}

func TestQuantiles(t *testing.T) {
	for name, c := range map[string][2]float64{
		"5 of 10":            {binomialBound(5, 10, 0.025), 0.187086028},
		"1 of 1e8":           {binomialBound(1, 1e8, 1e-9), 1e-17},
		"half of 1e8":        {0.5 - binomialBound(5e7, 1e8, 0.025), 1.959964*0.5e-4 + 0.5e-8},
		"t at 10":            {studentQuantile(0.025, 10), 2.228138852},
		"t far out, at 1e6":  {studentQuantile(1e-12, 1e6), 7.034483825 * (1 + 50.48/4e6)},
		"t across its joint": {studentQuantile(1e-9, 1000), studentQuantile(1e-9, 999.9999)},
	} {
		if math.Abs(c[0]/c[1]-1) > 1e-6 {
			t.Errorf("%s: %.10g, want %.10g", name, c[0], c[1])
		}
	}
}

func constantly(reward float64) sim.Experiment {
	return sim.Experiment{Setup: func(*sim.Stream) sim.Replication {
		return func() (float64, float64) { return reward, 1 }
	}}
}

func TestASampleWithNoSpreadProvesNothingByItself(t *testing.T) {
	certain, bounded := constantly(3), constantly(3)
	certain.Certain, bounded.Reach = true, 1e6
	byVerdict := map[Verdict][]sim.Experiment{Agrees: {certain}, Inconclusive: {constantly(3), bounded}}
	for want, experiments := range byVerdict {
		for _, e := range experiments {
			got, err := Check(t.Context(), e, Options{MaxReplications: 1e5}, Claim{Value: 3})
			if err != nil || got[0].Verdict != want {
				t.Errorf("%+v: %v, %v", e, got, err)
			}
		}
	}
}

// The first 4000 histories hold no explosion, and their mean looks precise.
func TestAnUnseenExplosionCannotPassAWrongClaim(t *testing.T) {
	m := model.QuasiRenewal{Lifetime: model.Gamma{Shape: 3, Scale: 3}, Ratio: 0.6, Time: 5.59, MaxFailures: 100_000}
	e, err := sim.New(m, model.Failures, sim.Auto)
	if err != nil {
		t.Fatal(err)
	}
	const withoutExplosions = 0.3256 // the truth is 0.83
	claim := Claim{Value: withoutExplosions, Tolerance: Tolerance{Relative: 0.3}}
	got, err := Check(t.Context(), e, Options{MaxReplications: 4000}, claim)
	if err != nil || got[0].Verdict != Inconclusive || got[0].Estimate.Value > 0.4 || got[0].Estimate.High < 0.83 {
		t.Errorf("%v, %v", got, err)
	}
}

func TestResumingChangesNothing(t *testing.T) {
	e := sim.Experiment{Setup: func(s *sim.Stream) sim.Replication {
		u := s.Uniform()
		return func() (float64, float64) { return math.Floor(10 * u.Next()), 1 }
	}}
	var pauses []sim.Sample
	claim := Claim{Value: 4.5, Tolerance: Tolerance{Relative: 0.001}}
	want, err := Check(t.Context(), e, Options{Progress: func(s sim.Sample) { pauses = append(pauses, s) }}, claim)
	if err != nil || len(pauses) < 3 || want[0].Verdict != Agrees {
		t.Fatalf("%v after %d pauses, %v", want, len(pauses), err)
	}
	for _, pause := range pauses {
		if got, _ := Check(t.Context(), e, Options{Resume: pause, Workers: 3}, claim); !reflect.DeepEqual(got, want) {
			t.Errorf("from %d replications: %v, want %v", pause.Replications(), got, want)
		}
	}
}

func TestAHopelessToleranceIsNamedAtOnceWithOneInReach(t *testing.T) {
	uniform := sim.Experiment{Reach: 1, Setup: func(s *sim.Stream) sim.Replication {
		draws := s.Source(model.Uniform{High: 1})
		return func() (float64, float64) { return math.Mod(100*draws.Next(), 1), 1 }
	}}
	const budget = 1e6
	var first Result
	options := Options{MaxReplications: budget, Look: func(found []Result) {
		if first.MarginInReach == 0 {
			first = found[0]
		}
	}}
	within := func(margin float64) Result {
		got, err := Check(t.Context(), uniform, options, Claim{Value: 0.5, Tolerance: Tolerance{Absolute: margin}})
		if err != nil {
			t.Fatal(err)
		}
		return got[0]
	}
	if last := within(1e-6); last.Verdict != Inconclusive || last.Estimate.Replications != budget {
		t.Errorf("a budget that was chosen must be spent: %v", last)
	}
	if first.MarginInReach == 0 || first.Estimate.Replications > budget/100 {
		t.Fatalf("it was not said at once: %+v", first)
	}
	if got := within(first.MarginInReach); got.Verdict != Agrees || got.MarginInReach != 0 {
		t.Errorf("%v is not in reach: %+v", first.MarginInReach, got)
	}
	if got := within(first.MarginInReach / 4); got.Verdict != Inconclusive {
		t.Errorf("far less than %v is in reach: %v", first.MarginInReach, got)
	}
}
