package sim

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/model"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func play(t *testing.T, e Experiment, seed uint64, replications int64) Summary {
	t.Helper()
	r := must(NewRunner(t.Context(), e, seed, 2))
	return r.Summarize(must(r.Extend(t.Context(), Sample{}, replications)))
}

// sixSigma makes a false alarm of 2e-9 for each comparison.
const sixSigma = 6

func agree(t *testing.T, what any, a, b Summary) {
	t.Helper()
	spread := math.Hypot(a.StdError, b.StdError)
	if !(math.Abs(a.Value-b.Value) <= sixSigma*spread && spread < 0.02*math.Abs(a.Value)) {
		t.Errorf("%v: %+v against %+v", what, a, b)
	}
}

var samet = model.ImperfectPM{
	Lifetime: model.Gamma{Shape: 3, Scale: 3}, Ratio: 0.6, Period: 3, PMTime: constant(0.15), RepairTime: constant(0.35),
	PMSuccess: 0.6, MaxFailures: 50, Clock: model.Instant,
}

// A change here changes every seeded result, and must raise the engine's version.
func TestTheStreamIsTheKnownOne(t *testing.T) {
	var g generator
	var bits [batchSize]uint64
	g.reset(address{"known", 1, 2}, 3)
	g.fill(&bits)
	got := []uint64{bits[0], bits[1], bits[batchSize-1]}
	if want := []uint64{0xec1f9a76906ba53a, 0xe7d7a7ad4f6ec1ac, 0xc846afd92f3dcff6}; !slices.Equal(got, want) {
		t.Errorf("got %#v", got)
	}
}

func TestVariatesAreQuantilesAndTheSameOnEveryPath(t *testing.T) {
	for _, law := range []model.Law{
		unitExponential, model.Gamma{Shape: 2.5, Scale: 3}, model.Gamma{Shape: 0.05, Scale: 1}, model.Lognormal{Sigma: 2},
		model.Normal{Mu: 1, Sigma: 1}, model.Bathtub{Alpha1: 0.1, Beta1: 0.5, Alpha2: 1, Beta2: 12},
	} {
		s := newSampler(law)
		var g generator
		var bits [batchSize]uint64
		var fast, portable [batchSize]float64
		g.reset(address{}, 0)
		for shift := range 65 { // down to the very ends of both tails
			g.fill(&bits)
			for i := range bits {
				bits[i] >>= shift
			}
			if lookUp(fast[:], bits[:], &s.pieces) != lookUpPortable(portable[:], bits[:], &s.pieces) {
				t.Fatalf("%v: the paths disagree on whether a batch is complete", law)
			}
			s.fill(fast[:], bits[:])
			for i, x := range fast {
				want := s.quantile(bits[i]&1, unit(bits[i]))
				if !(math.Abs(x-want) <= 2e-11*want) || x != portable[i] && !math.IsNaN(portable[i]) {
					t.Fatalf("%v at bits %#x: %v, portably %v, exactly %v", law, bits[i], x, portable[i], want)
				}
			}
		}
	}
}

func TestASampleIsTheSameForAnyWorkersAndPauses(t *testing.T) {
	e := must(New(samet, model.Availability, Auto))
	const replications = 100_001
	want := must(must(NewRunner(t.Context(), e, 5, 1)).Extend(t.Context(), Sample{}, replications))
	for _, workers := range []int{2, 7} {
		r := must(NewRunner(t.Context(), e, 5, workers))
		var paused Sample
		saved := must(json.Marshal(must(r.Extend(t.Context(), Sample{}, 3*r.BlockSize()))))
		if err := json.Unmarshal(saved, &paused); err != nil {
			t.Fatal(err)
		}
		if got := must(r.Extend(t.Context(), paused, replications)); !reflect.DeepEqual(got, want) {
			t.Errorf("%d workers give %+v, one gives %+v", workers, got, want)
		}
	}
}

func TestTheChainAgreesWithTheCalendar(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: plays the calendar at length")
	}
	for _, m := range []model.KOutOfM{
		{Units: 5, Needed: 2, Crews: 2, LoadExponent: 0.5, FailureRate: 0.4, N: 2},
		{Units: 6, Needed: 2, Crews: 2, FailureRate: 0.01, N: 4},  // rare
		{Units: 30, Needed: 8, Crews: 8, FailureRate: 0.7, N: 18}, // hardly ever all working
	} {
		for _, q := range []model.Quantity{
			model.Unavailability, model.StateProbability, model.FailureFrequency, model.MeanQueue, model.MTTF,
		} {
			m.RepairTime = model.Exponential{Rate: 1}
			chain := play(t, must(New(m, q, Auto)), 1, 50_000)
			m.RepairTime = model.Weibull{Shape: 1, Scale: 1}
			e, replications := must(New(m, q, Auto)), int64(50_000)
			if e.technique == "batch means" {
				replications = 200
			}
			if wantBatches := m.Units == 30 && q != model.MTTF; wantBatches != (replications == 200) {
				t.Errorf("%+v uses %q for %s", m, e.technique, q)
			}
			agree(t, q, chain, play(t, e, 2, replications))
		}
	}
}

func TestPairingCancelsNoise(t *testing.T) {
	longer := samet
	longer.Period = 3.05
	a, b := must(New(samet, model.Availability, Plain)), must(New(longer, model.Availability, Plain))
	const replications = 300_000
	paired := play(t, Difference(a, b), 1, replications)
	first, second := play(t, a, 2, replications), play(t, b, 3, replications)
	apart := math.Hypot(first.StdError, second.StdError)
	miss := math.Abs(paired.Value - (first.Value - second.Value))
	if miss > sixSigma*apart || paired.StdError > apart/4 || paired.Value <= 0 {
		t.Errorf("paired %+v, apart %v ± %v", paired, first.Value-second.Value, apart)
	}
	if same := play(t, Difference(a, a), 1, replications); same.Value != 0 {
		t.Errorf("a system differs from itself by %v", same.Value)
	}
}

func TestReplicationsDoNotAllocate(t *testing.T) {
	for _, system := range []model.System{
		samet,
		model.MinimalRepair{Lifetime: samet.Lifetime, Period: 20, PMTime: constant(1), RepairTime: unitExponential},
		model.KOutOfM{Units: 4, Needed: 2, Crews: 2, FailureRate: 0.3, RepairTime: constant(1)},
	} {
		w := newWorker(must(New(system, model.Availability, Auto)), &samplerCache{})
		w.seek(t.Context(), address{})
		seen := emptySpan()
		if allocations := testing.AllocsPerRun(5, func() { w.play(0, 1000, &seen) }); allocations > 0 {
			t.Errorf("%T allocates %v times in 1000 replications", system, allocations)
		}
	}
}

func TestAnEndlessReplicationCanBeStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	endless := func(onTheWay func()) Experiment {
		return Experiment{Setup: func(s *Stream) Replication {
			coins := s.Uniform()
			return func() (float64, float64) {
				for coins.Next() < 1 {
					onTheWay()
				}
				return 0, 1
			}
		}}
	}
	if _, err := NewRunner(ctx, endless(func() {}), 1, 1); !errors.Is(err, errRunaway) {
		t.Errorf("without Ctrl-C: %v", err)
	}
	if _, err := NewRunner(ctx, endless(cancel), 1, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("with Ctrl-C: %v", err)
	}
}

func TestAnOutcomeThatIsNoNumberIsAnError(t *testing.T) {
	e := Experiment{Setup: func(*Stream) Replication { return func() (float64, float64) { return math.NaN(), 1 } }}
	if _, err := must(NewRunner(t.Context(), e, 1, 1)).Extend(t.Context(), Sample{}, 10); err == nil {
		t.Error("no error")
	}
}

func TestFewWeightsRaiseADoubt(t *testing.T) {
	rare := model.QuasiRenewal{Lifetime: samet.Lifetime, Ratio: 0.6, Time: 5.59}
	e := must(New(rare, model.ExplosionProbability, Auto))
	if few := play(t, e, 1, 60); !strings.Contains(few.Doubt, "weights") {
		t.Errorf("60 replications: %+v", few)
	}
	if many := play(t, e, 1, 20_000); many.Doubt != "" || many.Technique != "exponential tilting" {
		t.Errorf("20,000 replications: %+v", many)
	}
}
