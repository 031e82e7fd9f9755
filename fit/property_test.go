package fit

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
)

// oddRecords are few and short, with ties, PMs and gaps of very different sizes.
func oddRecords(random *rand.Rand) []model.Record {
	records := make([]model.Record, 1+random.IntN(2))
	gap := func() float64 { return []float64{0, 1, 1, 2, 3, 7, 0.001, 500}[random.IntN(8)] }
	for i := range records {
		r := &records[i]
		for range random.IntN(7) {
			r.End += gap()
			r.Events = append(r.Events, model.Event{Time: r.End, Preventive: random.IntN(4) == 0})
		}
		r.End += gap()
	}
	return records
}

func oddSpec(random *rand.Rand) Spec {
	family := laws.Names()[random.IntN(len(laws.Families))]
	policies := []model.Policy{"", "", model.NoPM, model.Independent, model.Proportional, model.LangsethLindqvist}
	policy := policies[random.IntN(6)]
	if random.IntN(5) == 0 {
		return QuasiRenewal{Lifetime: family}
	}
	return VirtualAge{Lifetime: family, Policy: policy, CM: allEffects[random.IntN(5)], PM: allEffects[random.IntN(2)]}
}

// FuzzOddRecords wants a refusal or finite numbers, from records that identify next to nothing.
func FuzzOddRecords(f *testing.F) {
	for seed := range uint64(12) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 0))
		spec, records := oddSpec(random), oddRecords(random)
		fitted, err := Estimate(t.Context(), spec, records, Options{Workers: 1})
		if err != nil {
			return
		}
		fitted = mustProfile(t, fitted)
		for _, p := range fitted.Parameters {
			if !(p.Low <= p.Value && p.Value <= p.High) || math.IsNaN(0*p.Value*fitted.AIC) {
				t.Errorf("%+v on %v gives %+v with AIC %v", spec, records, p, fitted.AIC)
			}
		}
		if g, err := fitted.Test(t.Context(), 5, 1); err == nil && !(g.P > 0 && g.P <= 1) {
			t.Errorf("%+v on %v gives %+v", spec, records, g)
		}
		if _, err := fitted.Curves(t.Context()); err != nil {
			t.Error(err)
		}
	})
}
