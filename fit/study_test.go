package fit

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/montanaflynn/stats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

var study = flag.Bool("study", false, "run the studies of coverage, bias and goodness of fit at full size")

// A subject is a true model, and how long each of its systems is observed.
type subject struct {
	name   string
	system model.System
	spec   Spec
	truth  Fixed
	end    float64
}

func virtualSubject(cm model.Effect, policy model.Policy, pm model.Effect) subject {
	m := model.VirtualAge{Lifetime: model.PowerLaw{Alpha: 0.001, Beta: 2.5}, Time: 40,
		Policy: policy, Period: 12, PMShare: 0.4,
		CM: model.Maintenance{Effect: cm, Efficiency: 0.4}, PM: model.Maintenance{Effect: pm, Efficiency: 0.7}}
	if policy == model.Independent {
		m.PMLifetime = model.Gamma{Shape: 3, Scale: 6}
	}
	spec := heldAt(m)
	truth := spec.Fixed
	if spec.Fixed = nil; policy == model.Independent { // the same fit as with the Gamma law, in a tenth of the time
		m.PMLifetime, spec.PMLifetime = model.Weibull{Shape: 1.8, Scale: 20}, "weibull"
		truth["pm_lifetime.shape"], truth["pm_lifetime.scale"] = 1.8, 20
	}
	return subject{fmt.Sprintf("%s,%s,%s", cm, policy, pm), m, spec, truth, m.Time}
}

func subjects() []subject {
	var all []subject
	for _, effect := range allEffects {
		all = append(all, virtualSubject(effect, model.NoPM, ""))
	}
	return append(all,
		virtualSubject(model.ARA1, model.Planned, model.ARA1),
		virtualSubject(model.ARAInf, model.Planned, model.BrownProschan),
		virtualSubject(model.ARAInf, model.Independent, model.AGAN),
		virtualSubject(model.ARA1, model.Proportional, model.ARAInf),
		virtualSubject(model.ARA1, model.LangsethLindqvist, model.ARA1),
		subject{"quasi-renewal", model.QuasiRenewal{Lifetime: model.Weibull{Shape: 2.5, Scale: 16}, Ratio: 0.9, Time: 50},
			QuasiRenewal{},
			Fixed{"lifetime.shape": 2.5, "lifetime.scale": 16, "ratio": 0.9}, 50})
}

// An outcome is how one parameter fared over many fits.
type outcome struct {
	name      string
	estimates []float64
	covered   int
}

func (s subject) repeat(t *testing.T, fleets, systems int, plan sim.Plan) []outcome {
	var outcomes []outcome
	for seed := range uint64(fleets) {
		f, err := Estimate(t.Context(), s.spec, simulate(t, s.system, systems, plan, seed), Options{Workers: 1})
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		for i, p := range mustProfile(t, f).Parameters {
			if i == len(outcomes) {
				outcomes = append(outcomes, outcome{name: p.Name})
			}
			outcomes[i].estimates = append(outcomes[i].estimates, p.Value)
			if p.Low <= s.truth[p.Name] && s.truth[p.Name] <= p.High {
				outcomes[i].covered++
			}
		}
	}
	for _, o := range outcomes {
		mean, _ := stats.Mean(o.estimates)
		median, _ := stats.Median(o.estimates)
		t.Logf("%-18s true %-6v mean %-9.4g median %-9.4g covered %.1f%%",
			o.name, s.truth[o.name], mean, median, 100*float64(o.covered)/float64(fleets))
	}
	return outcomes
}

// falseAlarm is the chance that one statistical check here fails though all is well.
const falseAlarm = 1e-5

// plausible reports whether a count suits a binomial law.
func plausible(count, trials int, chance float64) bool {
	law := distuv.Binomial{N: float64(trials), P: chance}
	return min(law.CDF(float64(count)), law.Survival(float64(count)-1)) > falseAlarm/2
}

func TestIntervalsCover(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: fits many large fleets")
	}
	fleets, systems := 8, 200
	if *study {
		fleets = 1000
	}
	for _, s := range subjects() {
		t.Run(s.name, func(t *testing.T) {
			for _, o := range s.repeat(t, fleets, systems, sim.Plan{End: s.end}) {
				share := float64(o.covered) / float64(fleets)
				if !plausible(o.covered, fleets, 0.95) || *study && (share < 0.92 || share > 0.98) {
					t.Errorf("%s is covered %d times in %d", o.name, o.covered, fleets)
				}
			}
		})
	}
}

func TestOneMachine(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: fits many long histories")
	}
	records := 3
	if *study {
		records = 1000
	}
	for _, s := range subjects() {
		if spec, ok := s.spec.(VirtualAge); ok && spec.Policy != model.NoPM {
			continue
		}
		t.Run(s.name, func(t *testing.T) {
			// The intervals are asymptotic. With 30 failures the manual promises no more than this.
			for _, o := range s.repeat(t, records, 1, sim.Plan{End: math.Inf(1), Failures: 30}) {
				if float64(o.covered) < 0.8*float64(records) && !plausible(o.covered, records, 0.8) {
					t.Errorf("%s is covered %d times in %d", o.name, o.covered, records)
				}
			}
		})
	}
}

// rejections counts the fleets for which the test rejects a spec at 5%.
func rejections(t *testing.T, system model.System, spec Spec, fleets, systems int, plan sim.Plan) int {
	count := 0
	for seed := range uint64(fleets) {
		g, err := mustEstimate(t, spec, simulate(t, system, systems, plan, seed)).Test(t.Context(), 39, seed+1)
		if err != nil {
			t.Fatal(err)
		}
		if g.P <= 0.05 {
			count++
		}
	}
	t.Logf("rejected %d times in %d", count, fleets)
	return count
}

func TestTheRightModelIsSeldomRejected(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: tests the fit of many fleets")
	}
	fleets := 12
	if *study {
		fleets = 400
	}
	all := subjects()
	for _, s := range []subject{all[2], all[4], all[5], all[9], all[10]} {
		t.Run(s.name, func(t *testing.T) {
			count := rejections(t, s.system, s.spec, fleets, 10, sim.Plan{End: s.end})
			if 20*count > fleets && !plausible(count, fleets, 0.05) {
				t.Errorf("%d rejections are more than 5%% explains", count)
			}
		})
	}
}

func TestAWrongModelIsRejected(t *testing.T) {
	const fleets = 10
	regular := model.VirtualAge{
		Lifetime: model.Weibull{Shape: 3, Scale: 10}, Time: 1000, CM: model.Maintenance{Effect: model.AGAN},
	}
	for name, c := range map[string]struct {
		truth model.System
		spec  Spec
	}{"by the law": {regular, VirtualAge{CM: model.ABAO}}, "by the trend": {pump, VirtualAge{CM: model.AGAN}}} {
		count := rejections(t, c.truth, c.spec, fleets, 2, sim.Plan{End: math.Inf(1), Failures: 60})
		if 20*count <= fleets || plausible(count, fleets, 0.05) {
			t.Errorf("%s: %d rejections in %d", name, count, fleets)
		}
	}
}
