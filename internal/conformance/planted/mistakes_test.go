package planted_test

// A mistake replaces the expression between « and » in one file.
type mistake struct{ name, file, site, wrong, scenario string }

const (
	process  = "samet-perfect/quasi-renewal"
	periodic = "samet-perfect/availability"
	coin     = "samet-2009/availability"
	shop     = "shinde/k-out-of-m"
	replace  = "shinde/age-replacement"
	special  = "dijoux/special-cases"
	compete  = "dijoux/competing-risks"
	rules    = "../testdata/rules/"
)

var mistakes = []mistake{
	{"the sum starts one term late", "analytic/epochs.go", "return e.cdf(«n», window-", "n+1", process},
	{"nτ for (n−1)τ in the count", "analytic/epochs.go", "window-float64(«n-1»)*repair) }", "n", "braglia"},
	{"nτ for (n−1)τ in the downtime", "analytic/epochs.go", "end := window - float64(«n-1»)", "n", periodic},
	{"a^n for a^(n−1)", "analytic/contour.go", "float64(«failure-1»)", "failure", process},
	{"rate for scale", "analytic/transform.go", "return gammaTransform(«gamma»)", "model.Gamma{Shape: gamma.Shape, Scale: 1 / gamma.Scale}", process},
	{"a^(n−1) for a^n in eq. 9", "analytic/quasirenewal.go", "math.Pow(a, float64(«n»))", "n-1", process},
	{"the first lifetime's scale in eq. 9", "analytic/quasirenewal.go", "Scale: first.Scale * «stretch»", "1", process},
	{"a for a² in the variance", "analytic/quasirenewal.go", "geometric(«p.ratio*p.ratio», n)", "p.ratio", "samet-perfect/normal"},
	{"the cap is one short", "analytic/quasirenewal.go", "count(e, m.Time, 0, «capOf(m.MaxFailures)»)", "capOf(m.MaxFailures)-1", process},
	{"G_(n+2) for G_(n+1)", "analytic/quasirenewal.go", "cdf(«m.N + 1»)).upTo", "m.N+2", process},
	{"q for p", "analytic/pm.go", "longer * «p.PMSuccess»", "1-p.PMSuccess+indicator(p.PMSuccess == 1)", coin},
	{"Tp left out of the cycle", "analytic/pm.go", "pmPolicy{m, «mean(m.PMTime)».plus", "bounded{}", coin},
	{"failures during the PM", "analytic/pm.go", "p.Period -= «pmTime»", "0", periodic},
	{"only the renewing PM pays", "analytic/pm.go", "cycle{bounded{v: «pms»}", "1", coin},
	{"downtime costs nothing", "analytic/analytic.go", "c.downtime.times(«costs.Downtime»)", "0", periodic},
	{"a missing factorial", "analytic/minimalrepair.go", "math.Exp(«numeric.LogPoisson(float64(k), h)»)", "float64(k)*math.Log(h+1e-300)-h", "braglia/counts"},
	{"θ left out of eq. 10", "analytic/minimalrepair.go", "length := «mean(b.PMTime)».plus", "bounded{}", "braglia/ratio"},
	{"repairs left out of eq. 7's cycle", "analytic/minimalrepair.go", "length.plus(«inRepair»)", "bounded{}", "braglia/service-time"},
	{"whole repairs left out of τ*", "analytic/minimalrepair.go", "whole).times(«b.tau»)", "0", "braglia/last-repair"},
	{"k for k+1 in eq. 18", "analytic/semiempirical.go", "return left / («k + 1»)", "k", "braglia/last-repair"},
	{"eq. 20 without T", "analytic/semiempirical.go", "+ beta*«t»*rising", "1", "braglia/last-repair"},
	{"Ts for Tf", "analytic/agereplacement.go", "failures.times(«m.RepairTime.Mean()»)", "m.PMTime.Mean()", replace},
	{"the age for the mean life", "analytic/agereplacement.go", "downtime, «meanLifeUpTo(m.Lifetime, m.Age)»", "bounded{v: m.Age}", replace},
	{"a crew for every unit", "analytic/koutofm.go", "float64(«min(x, m.Crews)»)", "x", shop},
	{"the queue holds those in repair", "analytic/koutofm.go", "float64(«x-m.Crews»)", "x", shop},
	{"the MTTF without repair", "analytic/koutofm.go", "(1 + «c.mu[x]*step»)", "0", shop},
	{"reliability with repair after failure", "analytic/koutofm.go", "c.mu[m.DownAt()] = «0»", "c.mu[m.DownAt()]", shop},
	{"E₁ for E₂", "analytic/virtualage.go", "share*«numeric.ScaledE2(h)»", "numeric.ScaledE1(h+1e-9)", compete},
	{"ρ for 1−ρ in ARA1", "analytic/virtualage.go", "kept: «1 - m.Efficiency»", "m.Efficiency", special},
	{"only perfect repairs are counted", "analytic/virtualage.go", "times(«1 / rule.reset»)", "1", special},
	{"eq. 9 without its denominator", "internal/maths/risks/risks.go", "rate := hazard / «Unforestalled(q, h)»", "1", compete},

	{"simulated: lifetimes do not shrink", "sim/quasirenewal.go", "scale *= «ratio»\n\t\t\t\troom", "1", process},
	{"simulated: at least n for exactly n", "sim/quasirenewal.go", "exactly: «q == model.CountProbability»", "false", process},
	{"simulated: q for p", "sim/pm.go", "coins.Next() < «m.PMSuccess»", "1-m.PMSuccess", coin},
	{"simulated: p for q in the weight", "sim/pm.go", "weight *= «1 - m.PMSuccess»", "m.PMSuccess", coin},
	{"simulated: a failed PM ends the repair", "sim/pm.go", "if «repairedAt > start» {", "false", coin},
	{"simulated: the PM does not cut a repair", "sim/pm.go", "down -= «repairedAt - end»", "0", periodic},
	{"simulated: the system ages in repair", "sim/minimalrepair.go", "left-«repair»*p.clocked", "0", "braglia/ratio"},
	{"simulated: a failure lasts to the age", "sim/agereplacement.go", "repair), «life» + repair", "m.Age", replace},
	{"simulated: the queue is never served in parallel", "sim/koutofm_calendar.go", "len(w.underway) < «w.Crews»", "1", shop},
	{"simulated: the weight of a detour is lost", "sim/koutofm_chain.go", "weight*up/«(1-fall)»", "1-fall/2+0.1", shop},
	{"simulated: a PM before the virtual age counts", "sim/virtualage.go", "early > «survived»", "0", compete},
	{"simulated: the coin renews with 1−ρ", "sim/virtualage.go", "s.renewal = «m.Efficiency»", "1-m.Efficiency", special},

	{"time: a clock outlives its when", "internal/gsmp/clocks.go", "if «c.phase != off» {\n\t\t\th.throwAway(c)", "c.phase == due", rules + "lost-clock.yaml"},
	{"time: timed events go before immediate ones", "internal/gsmp/clocks.go", "range «[]bool{true, false}»", "[]bool{false, true}", rules + "immediate-first.yaml"},
	{"time: only equal floats tie", "internal/gsmp/calendar.go", "< «max(e.slack, other.slack)»", "0", rules + "ten-steps.yaml"},
	{"time: near times tie", "internal/gsmp/clocks.go", "c.slack = «tieShare» * delay", "1e-9", rules + "late-ties.yaml"},
	{"time: one float holds the time", "internal/gsmp/calendar.go", "moment{high, «low - (high - sum)»}", "0", rules + "short-and-late.yaml"},
	{"time: a restart spares all but the first member", "internal/system/steps.go", "actor.Restart(event.FirstClock, «event.Members»)", "1", rules + "restart.yaml"},
	{"time: a pause loses the work done", "internal/gsmp/clocks.go", "c.used, c.paced = «h.used(c)»,", "0", rules + "speed.yaml"},
	{"time: a due clock stops at speed 0", "internal/gsmp/clocks.go", "if «wait > 0» && !math.IsInf(wait, 1)", "true", rules + "delays.yaml"},
	{"time: a crossing keeps its earlier value", "internal/gsmp/flows.go", "side = «slope»", "0", rules + "sawtooth.yaml"},
	{"time: a change of flow loses what has flowed", "internal/gsmp/flows.go", "h.Set(f.slot, «h.flowing(f)»)", "h.state[f.slot]", rules + "changing-flows.yaml"},
	{"time: a total takes what flows at its start", "internal/gsmp/rewards.go", "h.ahead = «stretch / 2»", "0", rules + "sawtooth.yaml"},
	{"time: a rate does not follow the state", "internal/gsmp/clocks.go", "c.phase == off || «rate != c.pace»", "false", "classics/machine-interference"},
	{"time: a hazard forgets the age", "internal/gsmp/rates.go", "curve{1, «age.Value()»,", "0", "classics/kijima-type-1"},
	{"time: an exponential delay ignores its speed", "internal/system/bind_events.go", "cmp.Or(«c.Speed», lang.Number(1))", "nil", rules + "rates.yaml"},
}
