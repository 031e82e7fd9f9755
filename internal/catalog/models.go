package catalog

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/model"
)

// Models lists the built-in models.
var Models = []*Model{quasiRenewal, periodicPM, imperfectPM, minimalRepair, kOutOfM, ageReplacement, virtualAge}

const (
	sametPerfect = "Samet, Chelbi and Ben Hmida"
	samet2009    = "Samet et al. (2009)"
	braglia      = "Braglia (1996)"
	shinde       = "Shinde"
	dijoux       = "Dijoux, Doyen and Gaudoin"
)

var (
	lifetime = Parameter{Name: "lifetime", Kind: Law, Role: Lifetime,
		Meaning: "the law of a new system's time to failure"}
	ratio = Parameter{Name: "ratio", Kind: Positive,
		Meaning: "each lifetime's scale over that of the one before (a)"}
	maxFailures = Parameter{Name: "max_failures", Kind: Count, Role: Cap,
		Meaning: "the cap on counted failures (c); required when ratio < 1 and repairs take no time on the clock"}
	pmTime     = Parameter{Name: "pm_time", Kind: Law, Meaning: "how long a PM takes"}
	repairTime = Parameter{Name: "repair_time", Kind: Law, Meaning: "how long a repair takes"}
	costs      = []Parameter{
		{Name: "pm_cost", Kind: Positive, Role: Price, Default: "0", Meaning: "the cost of each PM"},
		{Name: "repair_cost", Kind: Positive, Role: Price, Default: "0", Meaning: "the cost of each failure"},
		{Name: "downtime_cost", Kind: Positive, Role: Price, Default: "0",
			Meaning: "the cost of a unit of time in repair or PM"},
	}
	pmClock = Parameter{Name: "clock", Kind: Choice, Default: "calendar", Choices: []string{"calendar", "instant"},
		Meaning: "calendar: repairs take time; instant: failures arrive as if they took none, and each is charged its repair"}
)

func exact(source string) []Formula { return []Formula{{analytic.Exact, source}} }

func amount(name model.Quantity, meaning string, better Direction, formulas []Formula) Quantity {
	return Quantity{Name: name, Meaning: meaning, Better: better, Formulas: formulas}
}

func probability(name model.Quantity, meaning string, better Direction, formulas []Formula) Quantity {
	return Quantity{Name: name, Meaning: meaning, Probability: true, Better: better, Formulas: formulas}
}

func costRate(meaning string, formulas []Formula) Quantity {
	return Quantity{Name: model.CostRate, Meaning: meaning, Better: Lower, Priced: true, Formulas: formulas}
}

// steadyState lists the quantities of a system that renews in cycles.
func steadyState(formulas []Formula) []Quantity {
	return []Quantity{
		{Name: model.Availability, Meaning: "the long-run share of time in service", Probability: true,
			Better: Higher, Complement: model.Unavailability, Formulas: formulas},
		probability(model.Unavailability, "the long-run share of time out of service", Lower, formulas),
		costRate("the long-run cost of a unit of time", formulas),
	}
}

func withFailures(formulas []Formula) []Quantity {
	failures := amount(model.Failures, "the mean number begun in a renewal cycle", Lower, formulas)
	return append(steadyState(formulas), failures)
}

var epochFormulas = []Formula{
	{analytic.Exact, "Laplace inversion, for any law"},
	{analytic.GammaApprox, sametPerfect + ", eqs 7–9; needs a Gamma lifetime"},
	{analytic.NormalApprox, sametPerfect + ", eq. 3"},
}

var quasiRenewal = &Model{
	Name:    "quasi-renewal",
	Summary: "Each repair scales the next lifetime by a ratio",
	Source:  sametPerfect + "; " + samet2009,
	Parameters: []Parameter{
		lifetime, ratio,
		{Name: "time", Kind: Time, Role: Horizon, Meaning: "the horizon (t)"},
		maxFailures,
		{Name: "n", Kind: Count, Meaning: "a failure's number, or a count of failures"},
	},
	Quantities: []Quantity{
		amount(model.Failures, "the mean number by time, Q(t), counted up to max_failures", Lower, epochFormulas),
		probability(model.FailureTimeCDF, "the chance that failure n has come by time, G_n(t)", Lower, epochFormulas),
		probability(model.CountProbability, "the chance of exactly n failures by time", Neither, epochFormulas),
		probability(model.ExplosionProbability, "the chance of infinitely many failures by time", Lower, epochFormulas[:2]),
	},
	Example: []string{"lifetime=gamma(shape=3, scale=3)", "ratio=0.6", "time=15", "max_failures=50", "n=2"},
	Logged:  model.Failures,
	newCase: builtBy(func(r *reader) model.System {
		return model.QuasiRenewal{
			Lifetime: r.law("lifetime"), Ratio: r.number("ratio"), Time: r.number("time"), MaxFailures: r.maxFailures(),
			N: r.countIf(r.wants(model.FailureTimeCDF, model.CountProbability), "n"),
		}
	}),
}

func pmFormulas(equation string) []Formula {
	return []Formula{
		{analytic.Exact, "renewal reward on the given clock, with the exact failure times"},
		{analytic.InstantRepair, equation + " with the exact Q(t), whatever the clock"},
		{analytic.GammaApprox, equation + " with the Gamma approximation, whatever the clock"},
	}
}

var periodicPM = &Model{
	Name:    "periodic-pm",
	Summary: "Quasi-renewal failures, and a renewing PM in every period",
	Source:  sametPerfect,
	Parameters: slices.Concat([]Parameter{
		lifetime, ratio,
		{Name: "period", Kind: Time, Role: Period, Meaning: "the length of a cycle, the PM included (T)"},
		{Name: "pm_time", Kind: Time, Meaning: "how long a PM takes, a constant (Tp)"},
		repairTime, maxFailures, pmClock,
	}, costs),
	Quantities: withFailures(pmFormulas(sametPerfect + ", eq. 1,")),
	Example: []string{"lifetime=gamma(shape=3, scale=3)", "ratio=0.6", "period=6", "pm_time=0.15", "repair_time=0.35",
		"max_failures=10", "pm_cost=1", "repair_cost=5", "downtime_cost=2"},
	Logged: model.Failures,
	newCase: builtBy(func(r *reader) model.System {
		return model.PeriodicPM{
			Lifetime: r.law("lifetime"), Ratio: r.number("ratio"), Period: r.number("period"),
			PMTime: r.numberIf(r.countsDowntime(), "pm_time"), RepairTime: r.downtime("repair_time"),
			MaxFailures: r.maxFailures(), Clock: r.clock(), Costs: r.costs(),
		}
	}),
}

var imperfectPM = &Model{
	Name:    "imperfect-pm",
	Summary: "Quasi-renewal failures, and a periodic PM that renews only with some probability",
	Source:  samet2009,
	Parameters: slices.Concat([]Parameter{
		lifetime, ratio,
		{Name: "period", Kind: Time, Role: Period, Meaning: "the time from the end of one PM to the start of the next (T)"},
		pmTime, repairTime,
		{Name: "pm_success", Kind: Probability, Meaning: "the chance that a PM renews the system (p)"},
		maxFailures, pmClock,
	}, costs),
	Quantities: withFailures(pmFormulas(samet2009 + ", eq. 5,")),
	Example: []string{"lifetime=gamma(shape=3, scale=3)", "ratio=0.6", "period=3", "pm_time=0.15", "repair_time=0.35",
		"pm_success=0.6", "max_failures=50", "pm_cost=1", "repair_cost=5", "downtime_cost=2"},
	Logged: model.Failures,
	newCase: builtBy(func(r *reader) model.System {
		return model.ImperfectPM{
			Lifetime: r.law("lifetime"), Ratio: r.number("ratio"), Period: r.number("period"),
			PMTime: r.downtime("pm_time"), RepairTime: r.downtime("repair_time"), PMSuccess: r.number("pm_success"),
			MaxFailures: r.maxFailures(), Clock: r.clock(), Costs: r.costs(),
		}
	}),
}

var (
	minimalRepairExact = Formula{analytic.Exact, braglia + ", eq. 7 on the service clock; " +
		"eqs 10 and 11 with the exact τ*_k on the calendar clock"}
	semiEmpirical = Formula{analytic.SemiEmpirical, braglia + ", eqs 18–20; " +
		"needs linear_hazard and the calendar clock"}
	downtimeFormulas = []Formula{
		minimalRepairExact, semiEmpirical,
		{analytic.WholeRepairs, braglia + ", section 3.3: k failures take kτ"},
		{analytic.SkipLastRepair, braglia + ", section 3.3: k failures take (k − 1)τ"},
	}
)

var minimalRepair = &Model{
	Name:    "minimal-repair",
	Summary: "Repairs leave the age as it was, and a periodic PM renews",
	Source:  braglia,
	Parameters: slices.Concat([]Parameter{
		lifetime,
		{Name: "period", Kind: Time, Role: Period, Meaning: "the time from the end of one PM to the start of the next (T)"},
		pmTime, repairTime,
		{Name: "clock", Kind: Choice, Default: "calendar", Choices: []string{"calendar", "service"},
			Meaning: "calendar: period is real time, and the PM cuts a repair short; service: period is working time"},
		{Name: "n", Kind: Count, Meaning: "a count of failures in one period"},
	}, costs),
	Quantities: slices.Concat(steadyState(downtimeFormulas), []Quantity{
		amount(model.Failures, "the mean number in a period", Lower, exact(braglia+", eqs 3 and 15")),
		probability(model.CountProbability, "the chance of exactly n failures in a period",
			Neither, exact(braglia+", eqs 6, 13 and 14")),
		amount(model.LastRepair, "the mean part of repair n inside the period, given exactly n failures (τ*_n)", Lower,
			[]Formula{{analytic.Exact, "quadrature over the time of failure n, for any hazard"}, semiEmpirical}),
	}),
	Example: []string{"lifetime=linear_hazard(alpha=0.3, beta=0.3)", "period=5", "pm_time=2", "repair_time=1", "n=2",
		"pm_cost=1", "repair_cost=5", "downtime_cost=2"},
	Logged: model.Failures,
	newCase: builtBy(func(r *reader) model.System {
		counted := r.wants(model.CountProbability, model.LastRepair)
		return model.MinimalRepair{
			Lifetime: r.law("lifetime"), Period: r.number("period"), PMTime: r.downtime("pm_time"),
			RepairTime: r.durationIf(r.countsDowntime() || r.wants(model.LastRepair), "repair_time"),
			Clock:      r.clock(), N: r.countIf(counted, "n"), Costs: r.costs(),
		}
	}),
}

var (
	productForm = exact(shinde + ", eqs 12–15; with repairs that are not exponential, " +
		"only when no unit waits for a crew")
	transientChain = exact(shinde + ", eqs 3–5, solved in time; needs exponential repairs")
)

var kOutOfM = &Model{
	Name:    "k-out-of-m",
	Summary: "Redundant units that share a load, and a repair shop with a queue",
	Source:  shinde + ", section 3",
	Parameters: []Parameter{
		{Name: "units", Kind: Count, Meaning: "the number of units (m)"},
		{Name: "needed", Kind: Count, Meaning: "how many must work (k)"},
		{Name: "crews", Kind: Count, Meaning: "how many repairs can go on at once (r)"},
		{Name: "load_exponent", Kind: Real, Default: "0",
			Meaning: "with x units failed, the next fails at rate k^a (m − x)^(1−a) λ (a)"},
		{Name: "failure_rate", Kind: Positive, Meaning: "a unit's failure rate at its rated load (λ)"},
		{Name: "repair_rate", Kind: Positive, Meaning: "the rate of an exponential repair (μ); give this or repair_time"},
		repairTime,
		{Name: "time", Kind: Time, Role: Horizon, Meaning: "the horizon, from all units working"},
		{Name: "n", Kind: Count, Meaning: "a number of failed units"},
	},
	Quantities: slices.Concat(steadyState(productForm)[:2], []Quantity{
		probability(model.StateProbability, "the long-run share of time with n units failed", Neither, productForm),
		amount(model.FailureFrequency, "system failures in a unit of time", Lower, productForm),
		amount(model.MeanQueue, "the time average of units that wait for a crew", Lower, productForm),
		amount(model.MTTF, "the mean time from all working to the first system failure", Higher,
			exact("the first-passage recursion; needs exponential repairs")),
		probability(model.Reliability, "the chance of no system failure by time", Higher, transientChain),
		probability(model.PointAvailability, "the chance that the system is up at time", Higher, transientChain),
	}),
	Example: []string{
		"units=5", "needed=2", "crews=2", "load_exponent=0.5", "failure_rate=0.5", "repair_rate=1", "time=4", "n=1",
	},
	Logged: model.Failures,
	newCase: builtBy(func(r *reader) model.System {
		return model.KOutOfM{
			Units: r.countIf(true, "units"), Needed: r.countIf(true, "needed"), Crews: r.countIf(true, "crews"),
			LoadExponent: r.number("load_exponent"), FailureRate: r.number("failure_rate"), RepairTime: r.shopRepair(),
			Time: r.numberIf(r.wants(model.Reliability, model.PointAvailability), "time"),
			N:    r.countIf(r.wants(model.StateProbability), "n"),
		}
	}),
}

func (r *reader) shopRepair() model.Law {
	if r.Has("repair_time") {
		if r.Has("repair_rate") {
			r.refuse("repair_rate", "give either repair_rate or repair_time, not both")
		}
		return r.law("repair_time")
	}
	rate := r.number("repair_rate")
	if rate <= 0 {
		r.refuse("repair_rate", "it must be above 0")
	}
	return model.Exponential{Rate: rate}
}

var ageReplacement = &Model{
	Name:    "age-replacement",
	Summary: "A PM at a set age, or a repair if failure comes first; both renew",
	Source:  shinde + ", section 4",
	Parameters: slices.Concat([]Parameter{
		lifetime, {Name: "age", Kind: Time, Role: Period, Meaning: "the age at which the PM is done (T)"}, pmTime, repairTime,
	}, costs),
	Quantities: steadyState(exact(shinde + ", eq. 18 with its sign corrected")),
	Example: []string{"lifetime=gamma(shape=2, scale=1)", "age=1.5", "pm_time=0.1", "repair_time=0.5",
		"pm_cost=1", "repair_cost=5", "downtime_cost=2"},
	Logged: model.Failures,
	newCase: builtBy(func(r *reader) model.System {
		return model.AgeReplacement{
			Lifetime: r.law("lifetime"), Age: r.number("age"),
			PMTime: r.downtime("pm_time"), RepairTime: r.downtime("repair_time"), Costs: r.costs(),
		}
	}),
}

var (
	effects     = []string{"abao", "agan", "ara1", "arainf", "brown_proschan"}
	countsExact = exact(dijoux + ", eqs 3–5, where one rule gives the age after every maintenance: " +
		"abao, agan, ara1 or brown_proschan")
	survivalLaws = exact(dijoux + ", eqs 1, 2, 6 and 7")
)

var virtualAge = &Model{
	Name:    "virtual-age",
	Summary: "Repairs and PMs set back a virtual age, and PM may compete with failure",
	Source:  dijoux,
	Parameters: slices.Concat([]Parameter{
		lifetime,
		{Name: "time", Kind: Time, Role: Horizon, Meaning: "the horizon"},
		{Name: "cm_effect", Kind: Choice, Choices: effects, Meaning: "what a repair does to the virtual age"},
		{Name: "cm_efficiency", Kind: Probability, Meaning: "the repair's ρ, for ara1, arainf and brown_proschan"},
		{Name: "pm", Kind: Choice, Default: "none", Meaning: "when PM happens",
			Choices: []string{"none", "planned", "independent", "proportional", "langseth_lindqvist"}},
		{Name: "pm_effect", Kind: Choice, Choices: effects, Meaning: "what a PM does to the virtual age"},
		{Name: "pm_efficiency", Kind: Probability, Meaning: "the PM's ρ, for ara1, arainf and brown_proschan"},
		{Name: "period", Kind: Time, Role: Period, Meaning: "the time between planned PMs", idle: unlessPlanned},
		{Name: "pm_lifetime", Kind: Law, Meaning: "the law of the time to an independent PM"},
		{Name: "pm_share", Kind: Probability, Meaning: "the chance that a new system's first maintenance is a PM (q)"},
	}, costs),
	Quantities: []Quantity{
		amount(model.Failures, "the mean number of repairs by time", Lower, countsExact),
		amount(model.PMCount, "the mean number of PMs by time", Lower, countsExact),
		costRate("the mean cost up to time, over time; there is no downtime", countsExact),
		probability(model.FirstSurvival, "the chance of no maintenance by time", Higher, survivalLaws),
		probability(model.PMSubsurvival, "the chance that the first maintenance comes after time and is a PM",
			Neither, survivalLaws),
		probability(model.CMSubsurvival, "the chance that the first maintenance comes after time and is a repair",
			Neither, survivalLaws),
		amount(model.CMIntensityRatio, "the mean number of repairs over the mean integral of their intensity", Neither,
			exact(dijoux+", eqs 3 and 9: it is 1 if the intensity is right")),
		amount(model.PMIntensityRatio, "the mean number of PMs over the mean integral of their intensity", Neither,
			exact(dijoux+", eqs 4 and 10: it is 1 if the intensity is right")),
	},
	Example: []string{"lifetime=power_law(alpha=0.001, beta=2.5)", "time=15", "cm_effect=ara1", "cm_efficiency=0.4",
		"pm=langseth_lindqvist", "pm_share=0.6", "pm_effect=ara1", "pm_efficiency=0.4", "pm_cost=1", "repair_cost=5"},
	Logged: model.Failures,
	newCase: builtBy(func(r *reader) model.System {
		m := model.VirtualAge{
			Lifetime: r.law("lifetime"), Time: r.number("time"), CM: r.maintenance("cm"),
			Policy: model.Policy(r.need("pm").word), Costs: r.costs(),
		}
		if m.HasPM() {
			m.PM = r.maintenance("pm")
		}
		m.Period = r.numberIf(m.Policy == model.Planned, "period")
		m.PMShare = r.numberIf(m.Policy == model.Proportional || m.Policy == model.LangsethLindqvist, "pm_share")
		if m.Policy == model.Independent {
			m.PMLifetime = r.law("pm_lifetime")
		}
		return m
	}),
}

func unlessPlanned(p Parameters) error {
	if p.Text("pm") == string(model.Planned) {
		return nil
	}
	return &model.ParameterError{Name: "pm", Value: p.Text("pm"),
		Rule: "only planned PM has a period; add pm=planned and a pm_effect"}
}

func (r *reader) maintenance(kind string) model.Maintenance {
	effect := model.Effect(r.need(kind + "_effect").word)
	return model.Maintenance{Effect: effect, Efficiency: r.numberIf(effect.HasEfficiency(), kind+"_efficiency")}
}
