package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/model"
)

// mostRankedPairs bounds the records for which Rank tries Brown–Proschan's effect unasked.
const mostRankedPairs = 1e6

// Rank fits the spec with each effect in place of an empty CM or PM, and
// returns the fits by rising AIC. A fit whose likelihood has no maximum comes
// last. The warnings name the candidates that were left out.
func Rank(ctx context.Context, spec VirtualAge, records []model.Record, options Options) (fits []*Fit, warnings []string, err error) {
	data, err := newHistory(records, options.BurnIn)
	if err != nil {
		return nil, nil, err
	}
	effects := []model.Effect{model.ABAO, model.AGAN, model.ARA1, model.ARAInf, model.BrownProschan}
	if open := spec.CM == "" || spec.PM == "" && spec.policy(data) != model.NoPM; open && data.pairs > mostRankedPairs {
		effects = effects[:len(effects)-1]
		warnings = append(warnings, "brown_proschan was not tried, because it is slow on so many events; name it to fit it")
	}
	candidates := spec.candidates(data, effects)
	fits, errs := make([]*Fit, len(candidates)), make([]error, len(candidates))
	err = each(ctx, options.Workers, len(candidates), func(i int) {
		fits[i], errs[i] = estimate(ctx, candidates[i], data, options.Workers)
	})
	if fits = slices.DeleteFunc(fits, func(f *Fit) bool { return f == nil }); err != nil || len(fits) == 0 {
		return nil, nil, cmp.Or(err, errs[0])
	}
	for i, c := range candidates {
		if errs[i] != nil {
			warnings = append(warnings, fmt.Sprintf("%s was left out: %v", c.effects(), errs[i]))
		}
	}
	slices.SortStableFunc(fits, func(a, b *Fit) int { return cmp.Compare(a.demerit(), b.demerit()) })
	return fits, warnings, nil
}

// demerit is the AIC in the history's unit, rounded so that candidates which
// differ by the search's error alone keep their order.
func (f *Fit) demerit() float64 {
	if f.runaway {
		return math.Inf(1)
	}
	return math.Round(1e4 * (float64(f.problem.freeCount()) - f.terrain.peaks[0].height))
}

func (s VirtualAge) effects() string {
	if s.PM == "" {
		return "cm_effect=" + string(s.CM)
	}
	return fmt.Sprintf("cm_effect=%s pm_effect=%s", s.CM, s.PM)
}

func (s VirtualAge) candidates(data *history, effects []model.Effect) []VirtualAge {
	choices := func(given model.Effect, efficiency string) []model.Effect {
		if given != "" {
			return []model.Effect{given}
		}
		_, fixed := s.Fixed[efficiency]
		return slices.DeleteFunc(slices.Clone(effects), func(e model.Effect) bool { return fixed && !e.HasEfficiency() })
	}
	pmEffects := []model.Effect{""}
	if s.Policy = s.policy(data); s.Policy != model.NoPM {
		pmEffects = choices(s.PM, "pm_efficiency")
	}
	var all []VirtualAge
	for _, cm := range choices(s.CM, "cm_efficiency") {
		for _, pm := range pmEffects {
			candidate := s
			candidate.CM, candidate.PM = cm, pm
			all = append(all, candidate)
		}
	}
	return all
}
