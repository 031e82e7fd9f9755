package sim

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/model"
)

type constant = model.Constant

// timeline traces one replication in which every unit exponential draw is 1 and
// every coin is the given number, so that it can be followed on paper.
func timeline(t *testing.T, system model.System, q model.Quantity, coin float64) string {
	t.Helper()
	e, err := New(system, q, Plain)
	if err != nil {
		t.Fatal(err)
	}
	loaded := &samplerCache{byLaw: map[model.Law]*sampler{
		unitExponential: newSampler(constant(1)),
		nil:             newSampler(constant(coin)),
	}}
	steps, reward, length, err := trace(t.Context(), e, 1, loaded)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for _, step := range steps {
		fmt.Fprintf(&text, "\n%.6g %s", step.Time, step.Event)
	}
	return text.String() + fmt.Sprintf("\n= %.6g / %.6g", reward, length)
}

func TestTimelines(t *testing.T) {
	costs := model.Costs{PM: 100, Repair: 10, Downtime: 1}
	square := model.PowerLaw{Alpha: 1, Beta: 2} // failure n comes at age √n
	for name, c := range map[string]struct {
		system   model.System
		quantity model.Quantity
		coin     float64
		want     string
	}{
		"lifetimes halve, and a failure at the horizon counts": {
			model.QuasiRenewal{Lifetime: constant(8), Ratio: 0.5, Time: 14, MaxFailures: 9}, model.Failures, 0, `
8 failure 1
12 failure 2
14 failure 3
= 3 / 1`},
		"the cap stops the count": {
			model.QuasiRenewal{Lifetime: constant(8), Ratio: 0.5, Time: 99, MaxFailures: 2}, model.Failures, 0, `
8 failure 1
12 failure 2
= 2 / 1`},
		"the PM cuts a repair short, which pays in full": {
			model.PeriodicPM{Lifetime: constant(4), Ratio: 0.5, Period: 10, PMTime: 1, RepairTime: constant(2), Costs: costs},
			model.CostRate, 0, `
4 failure 1; its repair takes 2
6 repair ends
8 failure 2; its repair takes 2
9 PM takes 1 and renews the system
= 124 / 10`},
		"on the instant clock failures arrive over all of the period": {
			model.PeriodicPM{
				Lifetime: constant(4), Ratio: 0.5, Period: 7, PMTime: 1,
				RepairTime: constant(0.5), MaxFailures: 9, Clock: model.Instant,
			},
			model.Unavailability, 0, `
4 failure 1; its repair takes 0.5
6 failure 2; its repair takes 0.5
7 failure 3; its repair takes 0.5
7 PM takes 1 and renews the system
= 2.5 / 7`},
		"the PM cuts the last minimal repair short": {
			model.MinimalRepair{Lifetime: square, Period: 3, PMTime: constant(2), RepairTime: constant(1)},
			model.Unavailability, 0, `
1 failure 1 at age 1; its repair takes 1
2 repair ends
2.41421 failure 2 at age 1.41421; its repair takes 1
3 PM takes 2 and renews the system
= 3.58579 / 5`},
		"on the service clock repairs lengthen the cycle": {
			model.MinimalRepair{
				Lifetime: square, Period: 1.5, PMTime: constant(2), RepairTime: constant(1), Clock: model.Service,
			},
			model.Unavailability, 0, `
1 failure 1 at age 1; its repair takes 1
2 repair ends
2.41421 failure 2 at age 1.41421; its repair takes 1
3.41421 repair ends
3.5 PM takes 2 and renews the system
= 4 / 5.5`},
		"a unit waits for the one crew, and nothing fails while the system is down": {
			model.KOutOfM{Units: 3, Needed: 2, Crews: 1, LoadExponent: 1, FailureRate: 0.5, RepairTime: constant(2.5), Time: 5},
			model.PointAvailability, 0, `
1 a unit fails; 1 failed
1 a crew starts a repair that takes 2.5; 0 waiting
2 a unit fails, and the system goes down; 2 failed
3.5 a repair ends, and the system comes up; 1 failed
3.5 a crew starts a repair that takes 2.5; 0 waiting
4.5 a unit fails, and the system goes down; 2 failed
= 0 / 1`},
		"the chain stays 1/2 and then 1/4": {
			model.KOutOfM{Units: 2, Needed: 1, Crews: 1, FailureRate: 1, RepairTime: model.Exponential{Rate: 3}, N: 1},
			model.StateProbability, 0.5, `
0.5 a unit fails; 1 failed
0.75 a repair ends; 0 failed
= 0.25 / 0.75`},
		"a failure at the replacement age comes first": {
			model.AgeReplacement{Lifetime: constant(5), Age: 5, PMTime: constant(1), RepairTime: constant(3), Costs: costs},
			model.CostRate, 0, `
5 failure; its repair takes 3 and renews the system
= 13 / 8`},
		"replacement forestalls the failure": {
			model.AgeReplacement{Lifetime: constant(5), Age: 4, PMTime: constant(1), RepairTime: constant(3), Costs: costs},
			model.CostRate, 0, `
4 PM takes 1 and renews the system
= 101 / 5`},
		"ARA1 takes back half of each gap, and a PM at the horizon counts": {
			model.VirtualAge{Lifetime: square, Time: 3, CM: model.Maintenance{Effect: model.ARA1, Efficiency: 0.5},
				Policy: model.Planned, Period: 1.5, PM: model.Maintenance{Effect: model.ARAInf, Efficiency: 0.25},
				Costs: costs},
			model.CostRate, 0, `
1 failure; the virtual age is now 0.5
1.5 PM; the virtual age is now 0.75
2 failure; the virtual age is now 1
2.41421 failure; the virtual age is now 1.20711
2.77462 failure; the virtual age is now 1.38731
3 PM; the virtual age is now 1.20952
= 240 / 3`},
		"a PM forestalls the failure at a quarter of its hazard": {
			model.VirtualAge{Lifetime: square, Time: 0.7, CM: model.Maintenance{Effect: model.ABAO},
				Policy: model.LangsethLindqvist, PMShare: 0.6,
				PM: model.Maintenance{Effect: model.BrownProschan, Efficiency: 0.3}},
			model.PMCount, 0.25, `
0.5 PM; the virtual age is now 0
= 1 / 1`},
	} {
		if got := timeline(t, c.system, c.quantity, c.coin); got != c.want {
			t.Errorf("%s:%s\nwant:%s", name, got, c.want)
		}
	}
}

// A PM that fails pauses the repair under way. Whatever the coins say, the
// first two periods run like this.
func TestAFailedPMPausesARepair(t *testing.T) {
	e, err := New(model.ImperfectPM{
		Lifetime: constant(4), Ratio: 0.5, Period: 5, PMTime: constant(1), RepairTime: constant(2), PMSuccess: 0.5,
	}, model.Unavailability, Plain)
	if err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(100) { // one cycle in four has two periods
		steps, reward, length, _ := Trace(t.Context(), e, seed)
		if math.Round(length) != 12 {
			continue
		}
		const want = "[{4 failure 1; its repair takes 2} {5 PM takes 1 and changes nothing} {7 repair ends} " +
			"{9 failure 2; its repair takes 2} {11 repair ends} {11 PM takes 1 and renews the system}] 6"
		if got := fmt.Sprint(steps, reward); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		return
	}
	t.Error("no cycle had two periods")
}
