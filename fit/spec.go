package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/model"
)

// A Spec is a model with numbers left open: a [VirtualAge] or a [QuasiRenewal].
type Spec interface {
	// pose returns the likelihood, and a builder that holds its unknowns.
	pose(*history) (*repairs, *builder, error)
}

// Fixed holds parameters at given values. The names are those of a scenario,
// such as "lifetime.shape" and "cm_efficiency".
type Fixed map[string]float64

// VirtualAge asks for a [model.VirtualAge].
type VirtualAge struct {
	// Lifetime names a family of laws, such as "gamma". The default is "power_law".
	Lifetime string
	CM       model.Effect
	// Policy is Planned by default if the records hold a PM or PM is set, and
	// otherwise NoPM. Planned PMs say nothing about wear. NoPM leaves PMs out.
	Policy model.Policy
	PM     model.Effect
	// PMLifetime is like Lifetime, for the policy Independent.
	PMLifetime string
	Fixed      Fixed
}

// QuasiRenewal asks for a [model.QuasiRenewal]. A PM in the records renews the system.
type QuasiRenewal struct {
	// Lifetime names a family of laws, such as "gamma". The default is "weibull".
	Lifetime string
	Fixed    Fixed
}

// mostHiddenEvents bounds a record under Brown–Proschan's effect, whose
// likelihood may take the square of that many steps.
const mostHiddenEvents = 10_000

func (s VirtualAge) policy(data *history) model.Policy {
	if data.hasPM || s.PM != "" {
		return cmp.Or(s.Policy, model.Planned)
	}
	return cmp.Or(s.Policy, model.NoPM)
}

func (s VirtualAge) pose(data *history) (*repairs, *builder, error) {
	shell := model.VirtualAge{Time: data.horizon, Policy: s.policy(data), CM: model.Maintenance{Effect: s.CM}}
	r := &repairs{data: data, quantity: model.Failures}
	if shell.HasPM() {
		shell.PM.Effect = s.PM
	} else if data.hasPM {
		r.data = data.withoutPMs()
		r.warnings = append(r.warnings, "pm is none, so the PMs in the records were left out")
	}
	if shell.Policy == model.Planned {
		shell.Period = data.medianPeriod()
	}
	if shell.HasPM() && !data.hasPM {
		r.warnings = append(r.warnings, "the records hold no PM, so they say nothing about its effect")
	}
	r.randomPM = shell.HasPM() && shell.Policy != model.Planned
	r.hidden = shell.CM.Effect == model.BrownProschan || shell.PM.Effect == model.BrownProschan
	switch {
	case r.hidden && data.longest > mostHiddenEvents:
		return nil, nil, fmt.Errorf("a record has %d events, past the limit of %d for brown_proschan",
			data.longest, mostHiddenEvents)
	case shell.Policy == model.Independent && data.pms == 0:
		return nil, nil, errors.New("the records hold no PM, so pm_lifetime cannot be estimated")
	case s.CM != "" && s.CM != model.ABAO && data.unknownGaps != "":
		return nil, nil, fmt.Errorf("cm_effect is %s, but %s; only abao has an answer then", s.CM, data.unknownGaps)
	case r.randomPM && s.PM != model.ABAO && data.hasUnwatched:
		return nil, nil, fmt.Errorf("pm_effect is %s, but PMs that came at random in unwatched time are unknown; "+
			"only abao has an answer then", s.PM)
	case shell.HasPM() && s.PM != model.ABAO && data.hasUnwatched:
		r.warnings = append(r.warnings, "the records were taken to hold every PM, also those of unwatched time")
	}

	b := newBuilder(s.Fixed)
	proportional := !r.hidden && shell.Policy != model.Independent && shell.Policy != model.LangsethLindqvist
	lifetime := b.law("lifetime", cmp.Or(s.Lifetime, "power_law"), proportional)
	cm := b.efficiency("cm_efficiency", shell.CM.Effect, r.data.longest)
	pm := b.efficiency("pm_efficiency", shell.PM.Effect, r.data.longest)
	pmLifetime, share := func([]float64) model.Law { return nil }, zero
	switch shell.Policy {
	case model.Independent:
		pmLifetime = b.law("pm_lifetime", cmp.Or(s.PMLifetime, "power_law"), false)
	case model.Proportional, model.LangsethLindqvist:
		share = b.number(unknown{name: "pm_share", axis: shareAxis(coinMargin)})
	}
	r.build = func(x []float64) model.System {
		m := shell
		m.Lifetime, m.PMLifetime = lifetime(x), pmLifetime(x)
		m.CM.Efficiency, m.PM.Efficiency, m.PMShare = cm(x), pm(x), share(x)
		return m
	}
	return r, b, nil
}

func (s QuasiRenewal) pose(data *history) (*repairs, *builder, error) {
	r := &repairs{data: data, quantity: model.CountProbability}
	if data.unknownGaps != "" {
		return nil, nil, fmt.Errorf("each repair changes a quasi-renewal system, but %s; "+
			"only virtual-age with cm_effect=abao has an answer then", data.unknownGaps)
	}
	if data.hasPM {
		r.warnings = append(r.warnings, "each PM in the records was taken to make its system as good as new")
	}
	b := newBuilder(s.Fixed)
	lifetime := b.law("lifetime", cmp.Or(s.Lifetime, "weibull"), true)
	ratio := b.number(unknown{name: "ratio", axis: ratioAxis(1 / math.Max(1, float64(data.longest)))})
	r.build = func(x []float64) model.System {
		return model.QuasiRenewal{Lifetime: lifetime(x), Ratio: ratio(x), Time: data.horizon}
	}
	return r, b, nil
}
