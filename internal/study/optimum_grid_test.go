package study_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
)

// There is no formula for arainf. But at this efficiency a repair is minimal, so the test knows the cost.
const nearlyMinimal = `model: virtual-age
parameters:
  lifetime: weibull(shape=2, scale=10)
  time: 100
  cm_effect: arainf
  cm_efficiency: 1e-12
  pm: planned
  pm_effect: agan
  pm_cost: 1
  repair_cost: 4
tolerance: 5%
checks:
`

// trueCost adds the cumulative hazards of the whole periods and of the rest.
func trueCost(period float64) float64 {
	pms := math.Floor(100 / period)
	rest := 100 - pms*period
	return (pms + 4*(pms*period*period+rest*rest)/100) / 100
}

func gridCheck(claim string) string {
	return "  - {quantity: cost_rate, optimum: period, between: [2.1, 41], " + claim + "}\n"
}

// The run's confidence is 99.9%, so that is the false-alarm rate of all these assertions together.
func TestAGridJudgesTheTrueLoss(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: simulates grids to a verdict")
	}
	periods := []float64{5.1, 6.3, 7.5, 3.3, 30, 1}
	text := nearlyMinimal
	for _, period := range periods {
		text += gridCheck(fmt.Sprint("value: ", period))
	}
	r, err := runText(t.Context(), text+gridCheck("value: none")+gridCheck("value: -1"))
	if err != nil {
		t.Fatal(err)
	}
	checks := r.Scenarios[0].Checks
	for i, period := range append(periods, 1e9) {
		p, best := checks[i].Points[0], math.Inf(1)
		for _, x := range p.Optimum.Grid {
			best = min(best, trueCost(x))
		}
		loss, want := max(trueCost(period)-best, 0), compare.Agrees
		if loss > 0.05*best {
			want = compare.Differs
		}
		if p.Verdict != want || loss < float64(p.Low) || loss > float64(p.High) || best > 1.02*trueCost(5.0001) {
			t.Errorf("period %v loses %v against %v, but the point is %+v", period, loss, best, p)
		}
		allowed := trueCost(period) * 0.05 / 1.05
		if math.Abs(float64(p.Margin)-allowed) > float64(p.ErrorBound) {
			t.Errorf("period %v may lose %v, not %v ± %v", period, allowed, p.Margin, p.ErrorBound)
		}
	}
	if p := checks[len(checks)-1].Points[0]; p.Verdict != compare.Differs || !strings.Contains(p.Reason, "impossible") {
		t.Errorf("a negative period gives %+v", p)
	}
}

func TestTooSmallABudgetGivesAGridNoVerdict(t *testing.T) {
	r, err := runText(t.Context(), nearlyMinimal+gridCheck("value: 5.1, max_replications: 20"))
	if err != nil {
		t.Fatal(err)
	}
	p := r.Scenarios[0].Checks[0].Points[0]
	if p.Verdict != compare.Inconclusive || !strings.HasPrefix(p.Reason, "at period=") {
		t.Errorf("got %+v", p)
	}
}

func TestAGridResumesToTheSameBytes(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: simulates a grid several times")
	}
	sc, err := scenario.Parse(results.Input{Name: "s.yaml", Text: nearlyMinimal + gridCheck("value: 6.3")})
	if err != nil {
		t.Fatal(err)
	}
	s, err := study.New(t.Context(), []*scenario.Scenario{sc}, results.Settings{Seed: 1, Confidence: 0.999})
	if err != nil {
		t.Fatal(err)
	}
	finish := func(ctx context.Context, from []byte, workers int, report func(int, study.Progress)) []byte {
		progress := make([]study.Progress, 1)
		if err := json.Unmarshal(from, &progress[0]); err != nil {
			t.Fatal(err)
		}
		if err := s.Do(ctx, s.AllJobs(), progress, workers, report); err != nil {
			t.Fatal(err)
		}
		done, _ := json.Marshal(progress[0])
		return done
	}
	var pause []byte
	var last study.Progress
	whole := finish(t.Context(), []byte("{}"), 2, func(_ int, p study.Progress) {
		if !p.Ahead(last) {
			t.Errorf("progress went back at stage %d", len(p.Stages))
		}
		last = p
		if pause == nil && len(p.Stages) == 3 && p.Sample.Replications() > 0 {
			pause, _ = json.Marshal(p)
		}
	})
	if resumed := finish(t.Context(), pause, 1, nil); string(resumed) != string(whole) {
		t.Errorf("whole:\n%s\nresumed:\n%s", whole, resumed)
	}
}

func TestBetweenBoundsAnExactSearch(t *testing.T) {
	for claim, want := range map[string]compare.Verdict{
		"450": compare.Agrees, "700": compare.Agrees, "900": compare.Differs,
	} {
		for _, against := range []string{"exact", "simulation"} {
			r, err := runText(t.Context(), replacement+
				"  - {quantity: availability, optimum: age, between: [700, 2000], against: "+against+", value: "+claim+"}\n")
			if err != nil {
				t.Fatal(err)
			}
			p := r.Scenarios[0].Checks[0].Points[0]
			if p.Verdict != want || p.Optimum.ExactArgument != 700 || p.Optimum.Grid != nil {
				t.Errorf("age %s against %s: %+v", claim, against, p)
			}
		}
	}
}

func TestARoughlyKnownArgumentGetsNoVerdict(t *testing.T) {
	p := firstPoint(t, "optimum: age, expression: 450 + 2e13 * (up(400) - up(400 + 0))")
	if p.Verdict != compare.Inconclusive || p.ErrorBound <= p.Margin {
		t.Errorf("got %+v", p)
	}
}
