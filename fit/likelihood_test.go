package fit

import (
	"math"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/maths/risks"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

var allEffects = []model.Effect{model.ABAO, model.AGAN, model.ARA1, model.ARAInf, model.BrownProschan}

func simulate(t testing.TB, system model.System, systems int, plan sim.Plan, seed uint64) []model.Record {
	t.Helper()
	recorder, err := sim.NewRecorder(system, seed)
	records := make([]model.Record, systems)
	for i := 0; i < systems && err == nil; i++ {
		records[i], err = recorder.Record(plan)
	}
	if err != nil {
		t.Fatal(err)
	}
	return records
}

// bruteForce is the likelihood of the rest of a record from the paper's
// intensities, summed over every fall of the coins.
func bruteForce(m model.VirtualAge, events []model.Event, now, end, age float64) float64 {
	survival := func(to float64) float64 { return math.Exp(risks.Cumulative(m, age) - risks.Cumulative(m, age+to-now)) }
	if len(events) == 0 {
		return survival(end)
	}
	t := events[0].Time
	rate, pmRate := risks.Intensities(m, age+t-now)
	maintenance := m.CM
	if events[0].Preventive {
		if rate, maintenance = pmRate, m.PM; m.Policy == model.Planned {
			rate = 1
		}
	}
	rest := bruteForce(m, events[1:], t, end, maintenance.AgeAfter(age, t-now))
	if maintenance.Effect == model.BrownProschan {
		rest += maintenance.Efficiency * (bruteForce(m, events[1:], t, end, 0) - rest)
	}
	return survival(t) * rate * rest
}

// heldAt returns the spec in which nothing is left to estimate.
func heldAt(m model.VirtualAge) VirtualAge {
	law := m.Lifetime.(model.PowerLaw)
	fixed := Fixed{"lifetime.alpha": law.Alpha, "lifetime.beta": law.Beta}
	spec := VirtualAge{CM: m.CM.Effect, PM: m.PM.Effect, Policy: m.Policy, Fixed: fixed}
	if m.CM.Effect.HasEfficiency() {
		spec.Fixed["cm_efficiency"] = m.CM.Efficiency
	}
	if m.PM.Effect.HasEfficiency() {
		spec.Fixed["pm_efficiency"] = m.PM.Efficiency
	}
	switch m.Policy {
	case model.Independent:
		pm := m.PMLifetime.(model.Gamma)
		spec.PMLifetime, spec.Fixed["pm_lifetime.shape"], spec.Fixed["pm_lifetime.rate"] = "gamma", pm.Shape, 1/pm.Scale
	case model.Proportional, model.LangsethLindqvist:
		spec.Fixed["pm_share"] = m.PMShare
	}
	return spec
}

func TestLikelihoodMatchesBruteForce(t *testing.T) {
	events := []model.Event{{Time: 7}, {Time: 11, Preventive: true},
		{Time: 12.5}, {Time: 19}, {Time: 21, Preventive: true},
		{Time: 26, Preventive: true}, {Time: 30}, {Time: 31}}
	const end, burnIn, copies = 36, 15, 30 // with so many copies the tables come into play
	records := make([]model.Record, copies)
	for i := range records {
		records[i] = model.Record{Events: events, End: end}
	}
	for _, policy := range []model.Policy{model.Planned, model.Independent, model.Proportional, model.LangsethLindqvist} {
		for _, cm := range allEffects {
			for _, pm := range allEffects {
				m := model.VirtualAge{Lifetime: model.PowerLaw{Alpha: 0.004, Beta: 2.3}, Policy: policy, PMShare: 0.35,
					CM: model.Maintenance{Effect: cm, Efficiency: 0.3}, PM: model.Maintenance{Effect: pm, Efficiency: 0.8},
					PMLifetime: model.Gamma{Shape: 2, Scale: 6}}
				whole, early := math.Log(bruteForce(m, events, 0, end, 0)), math.Log(bruteForce(m, events[:3], 0, burnIn, 0))
				for skip, want := range map[float64]float64{0: whole, burnIn: whole - early} {
					f, err := Estimate(t.Context(), heldAt(m), records, Options{BurnIn: skip})
					if err != nil {
						t.Fatal(err)
					}
					if got := f.LogLikelihood / copies; !(math.Abs(got-want) < 1e-8) {
						t.Errorf("%s, %s, %s, burn-in %v: got %v, want %v", policy, cm, pm, skip, got, want)
					}
				}
			}
		}
	}
}

// With only repairs, the sum over the last renewal has a plain form that drops nothing.
func TestDroppedGuessesDoNotShow(t *testing.T) {
	law, rho := model.PowerLaw{Alpha: 1, Beta: 1.4}, 0.25
	m := model.VirtualAge{Lifetime: law, Time: 300, CM: model.Maintenance{Effect: model.BrownProschan, Efficiency: rho}}
	records := simulate(t, m, 1, sim.Plan{End: math.Inf(1), Failures: 400}, 1)
	renewals, weights, last, want := []float64{0}, []float64{1}, 0.0, 0.0
	for _, event := range records[0].Events {
		sum := 0.0
		for i, renewed := range renewals {
			survival := math.Exp(law.CumulativeHazard(last-renewed) - law.CumulativeHazard(event.Time-renewed))
			weights[i] *= law.Hazard(event.Time-renewed) * survival
			sum += weights[i]
		}
		for i := range weights {
			weights[i] *= (1 - rho) / sum
		}
		renewals, weights, last, want = append(renewals, event.Time), append(weights, rho), event.Time, want+math.Log(sum)
	}
	if got := mustEstimate(t, heldAt(m), records).LogLikelihood; !(math.Abs(got-want) < 1e-7) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestQuasiRenewalLikelihoodOnPaper(t *testing.T) {
	// Lifetimes of mean 10, 5 and 2.5; the PM cuts the third short and starts again at 10, then 5.
	record := model.Record{Events: []model.Event{{Time: 8}, {Time: 11}, {Time: 12, Preventive: true}, {Time: 18}}, End: 20}
	want := -math.Log(10*5*10) - 8.0/10 - 3.0/5 - 1/2.5 - 6.0/10 - 2.0/5
	spec := QuasiRenewal{Lifetime: "exponential", Fixed: Fixed{"lifetime.mean": 10, "ratio": 0.5}}
	f := mustEstimate(t, spec, []model.Record{record})
	if !(math.Abs(f.LogLikelihood-want) < 1e-12) {
		t.Errorf("got %v, want %v", f.LogLikelihood, want)
	}
}
