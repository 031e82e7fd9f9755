package fit

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/model"
)

// mostRankedPairs bounds the records for which Rank tries Brown–Proschan's effect unasked.
const mostRankedPairs = 1e6

// Rank fits the spec with each effect in place of an empty CM or PM, and
// returns the fits by rising AIC. A fit whose likelihood has no maximum comes
// last. The warnings name the candidates that were left out.
func Rank(
	ctx context.Context, spec VirtualAge, records []model.Record, options Options,
) (fits []*Fit, warnings []string, err error) {
	return fleetOf(records).Rank(ctx, spec, options)
}

// Rank is the function [Rank] for a fleet. It tries only the effects that have an answer.
func (f Fleet) Rank(ctx context.Context, spec VirtualAge, options Options) (fits []*Fit, warnings []string, err error) {
	data, err := newHistory(f, options.BurnIn)
	if err != nil {
		return nil, nil, err
	}
	if spec.CM == "" && data.unknownGaps != "" {
		spec.CM = model.ABAO
		warnings = append(warnings, "only cm_effect=abao was tried, because "+data.unknownGaps)
	}
	effects := []model.Effect{model.ABAO, model.AGAN, model.ARA1, model.ARAInf, model.BrownProschan}
	if open := spec.CM == "" || spec.PM == "" && spec.policy(data) != model.NoPM; open && data.pairs > mostRankedPairs {
		effects = effects[:len(effects)-1]
		warnings = append(warnings, "brown_proschan was not tried, because it is slow on so many events; name it to fit it")
	}
	candidates := spec.candidates(data, effects)
	names := make([]string, len(candidates))
	for i, c := range candidates {
		names[i] = c.effects()
	}
	fits, leftOut, err := rank(ctx, options.Workers, names, func(i int) (*Fit, error) {
		return estimate(ctx, candidates[i], data, options.Workers)
	})
	if err != nil {
		return nil, nil, err
	}
	return fits, append(warnings, leftOut...), nil
}

// rank fits the named candidates, and fails only if none can be fitted.
func rank[F interface{ demerit() float64 }](ctx context.Context, workers int, names []string,
	estimate func(i int) (F, error)) (fits []F, leftOut []string, err error) {
	all, errs := make([]F, len(names)), make([]error, len(names))
	if err := each(ctx, workers, len(names), func(i int) { all[i], errs[i] = estimate(i) }); err != nil {
		return nil, nil, err
	}
	for i, name := range names {
		if errs[i] == nil {
			fits = append(fits, all[i])
		} else {
			leftOut = append(leftOut, fmt.Sprintf("%s was left out: %v", name, errs[i]))
		}
	}
	if len(fits) == 0 {
		return nil, nil, errs[0]
	}
	slices.SortStableFunc(fits, func(a, b F) int { return cmp.Compare(a.demerit(), b.demerit()) })
	return fits, leftOut, nil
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
	s.Policy = s.policy(data)
	if s.Policy != model.NoPM {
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
