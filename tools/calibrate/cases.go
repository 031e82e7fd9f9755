package main

const (
	samet       = " lifetime=gamma(shape=3,scale=3) ratio=0.6 max_failures=50 "
	imperfect   = "imperfect-pm availability pm_success=0.6 pm_time=0.15 repair_time=0.35 clock=instant" + samet
	braglia     = " lifetime=linear_hazard(alpha=0.3,beta=0.3) repair_time=1 pm_time=2 "
	shinde      = "k-out-of-m availability units=3 needed=1 crews=1 failure_rate=1 repair_rate=2"
	redundant   = " units=8 needed=4 failure_rate=0.001 "
	replace     = "age-replacement availability lifetime=weibull(shape=2,scale=10) pm_time=0.1 "
	aged        = "virtual-age failures lifetime=power_law(alpha=0.001,beta=2.5) cm_effect=ara1 cm_efficiency=0.4 time="
	aCount      = "quasi-renewal failures lifetime=gamma(shape=2.5,scale=3) ratio=0.9 time=40 max_failures=50"
	aProportion = "quasi-renewal failure_time_cdf n=3 time=20" + samet
)

// A trial is one estimator on one system.
type trial struct {
	estimator, name string
	// system is "MODEL QUANTITY name=value…". rival, if set, changes it into a second one to subtract.
	system, rival string
	// description or integrand, if set, stands in for the system.
	description *description
	integrand   *integrand
	// technique is what the estimator must use.
	// The simulation is plain if this is, and has Sobol' points only if it says so.
	technique    string
	replications int64
	// precision, if above 0, stops the interval's sample by its width.
	precision float64
	// tolerance, if above 0, is that of the claims, as a share of the truth.
	tolerance float64
	// slowness divides the number of seeds.
	slowness int
}

const plain, controlled, scrambled = "plain", "control variates", "Sobol points"

// split is a rare unavailability. With a crew for each unit its true value is known for any law of repair.
func split(name string, tolerance float64, replications int64, parameters string) trial {
	return trial{estimator: "weighted", name: name, technique: "splitting",
		system:       "k-out-of-m unavailability " + parameters,
		replications: replications, tolerance: tolerance, slowness: int(replications) / 10}
}

var cases = []trial{
	{estimator: "mean", name: "a count", technique: plain, replications: 2000,
		system: "quasi-renewal failures time=20" + samet},
	{estimator: "mean", name: "explosions, 5 expected", technique: plain, replications: 1000,
		system: "quasi-renewal failures time=10" + samet},
	{estimator: "mean", name: "explosions, 1 expected", technique: plain, replications: 2000,
		system: "quasi-renewal failures time=8" + samet},
	{estimator: "mean", name: "a tiny budget", technique: plain, replications: 30,
		system: "minimal-repair failures period=5" + braglia},
	{estimator: "mean", name: "stopped at ±1%", technique: plain, replications: 20_000, precision: 0.01,
		system: "minimal-repair failures period=2.5" + braglia},

	{estimator: "proportion", name: "0.69", technique: plain, replications: 2000, system: aProportion},
	{estimator: "proportion", name: "0.004", technique: plain, replications: 1000,
		system: "quasi-renewal failure_time_cdf n=3 time=5.59" + samet},
	{estimator: "proportion", name: "0.999", technique: plain, replications: 2000,
		system: "quasi-renewal failure_time_cdf n=1 time=33.7" + samet},
	{estimator: "proportion", name: "a tiny budget", technique: plain, replications: 10,
		system: "minimal-repair count_probability n=2 period=5" + braglia},

	{estimator: "ratio", name: "a repair shop", technique: plain, replications: 4000, system: shinde},
	{estimator: "ratio", name: "lognormal repairs, σ = 1.5", technique: plain, replications: 4000,
		system: replace + "age=8 repair_time=lognormal(mu=-1,sigma=1.5)"},
	{estimator: "ratio", name: "lognormal repairs, σ = 3", technique: plain, replications: 4000,
		system: replace + "age=8 repair_time=lognormal(mu=-4,sigma=3)"},
	{estimator: "ratio", name: "a denominator of 8 events", technique: plain, replications: 5000,
		system: "minimal-repair last_repair n=3 period=2.5" + braglia},
	{estimator: "ratio", name: "a tiny budget", technique: plain, replications: 30, system: shinde},
	{estimator: "ratio", name: "survival weighting, near explosion", technique: "survival weighting",
		replications: 8192,
		system:       imperfect + "period=2.95"},
	{estimator: "ratio", name: "batch means", technique: batches, replications: 40, slowness: 10,
		system: "k-out-of-m state_probability n=6 units=12 needed=1 crews=12 failure_rate=1 repair_time=1"},

	{estimator: "controlled", name: "a count", technique: controlled, replications: 8192, system: aCount},
	{estimator: "controlled", name: "lognormal lifetimes", technique: controlled, replications: 4096,
		system: "quasi-renewal failures lifetime=lognormal(mu=0,sigma=0.8) ratio=1 time=8"},
	{estimator: "controlled", name: "a small sample", technique: controlled, replications: 200,
		system: "minimal-repair unavailability period=5" + braglia},
	{estimator: "controlled", name: "virtual age", technique: controlled, replications: 1000,
		system: aged + "100 pm=proportional pm_share=0.3 pm_effect=ara1 pm_efficiency=0.4"},
	{estimator: "controlled", name: "a proportion", technique: controlled, replications: 4096,
		system: "quasi-renewal failure_time_cdf n=1 time=8" + samet},
	{estimator: "controlled", name: "mean holding times", technique: "mean holding times, " + controlled,
		replications: 4096, system: shinde},

	{estimator: "scrambled", name: "a smoothed count", technique: "conditional expectation, " + scrambled,
		replications: 8192, slowness: 5, system: aCount},
	{estimator: "scrambled", name: "integrated hazard", technique: "integrated hazard, " + scrambled,
		replications: 4096, slowness: 10, system: aged + "30"},
	{estimator: "scrambled", name: "a proportion", technique: scrambled, replications: 5000, slowness: 2,
		system: aProportion},
	{estimator: "scrambled", name: "with controls", technique: scrambled + ", " + controlled, replications: 8192,
		slowness: 5, system: shinde},
	{estimator: "scrambled", name: "near explosion", technique: scrambled, replications: 8192, slowness: 10,
		system: imperfect + "period=2.95"},
	{estimator: "scrambled", name: "stopped at ±0.05%", technique: scrambled, replications: 65_536, precision: 0.0005,
		slowness: 20,
		system:   "minimal-repair unavailability period=5" + braglia},

	{estimator: "weighted", name: "an explosion, 5e-6", technique: "exponential tilting", replications: 2000,
		system: "quasi-renewal explosion_probability time=5.59" + samet},
	{estimator: "weighted", name: "Weibull lifetimes, 2e-12", technique: "exponential tilting", replications: 2000,
		system: "quasi-renewal failure_time_cdf n=6 time=1.7 ratio=1 lifetime=weibull(shape=5,scale=1)"},
	{estimator: "weighted", name: "unavailability, 4e-13", technique: "failure biasing", replications: 2000,
		system: "k-out-of-m unavailability crews=2 repair_rate=1" + redundant},
	{estimator: "weighted", name: "MTTF, 1e12", technique: "failure biasing", replications: 2000,
		system: "k-out-of-m mttf crews=2 repair_rate=1" + redundant},
	{estimator: "weighted", name: "a long climb", technique: "failure biasing", replications: 32_768, slowness: 25,
		system: "k-out-of-m unavailability units=100 needed=50 crews=100 failure_rate=0.4 repair_rate=1"},
	split("a constant repair", 0.05, 512, "units=3 needed=1 crews=3 failure_rate=0.001 repair_time=1"),
	split("lognormal repairs, σ = 1", 0.05, 8192,
		"units=6 needed=3 crews=6 failure_rate=0.001 repair_time=lognormal(mu=0,sigma=1)"),
	split("lognormal repairs, σ = 2", 0.2, 8192,
		"units=4 needed=2 crews=4 failure_rate=0.001 repair_time=lognormal(mu=0,sigma=2)"),
	split("lognormal repairs, σ = 2.5", 0.2, 1024,
		"units=3 needed=2 crews=3 failure_rate=1e-5 repair_time=lognormal(mu=0,sigma=2.5)"),
	split("Weibull repairs, shape 0.4", 0.1, 8192,
		"units=5 needed=2 crews=5 failure_rate=0.001 repair_time=weibull(shape=0.4,scale=1)"),

	{estimator: "paired", name: "two periods, near explosion", technique: plain, replications: 4096,
		system: imperfect + "period=2.39", rival: "period=2.95"},
	{estimator: "paired", name: "two ages", technique: plain, replications: 4096,
		system: replace + "repair_time=1 age=3", rival: "age=6"},
	{estimator: "paired", name: "two ages, controlled", technique: controlled, replications: 4096,
		system: replace + "repair_time=1 age=6", rival: "age=16"},
	{estimator: "paired", name: "two ages, scrambled", technique: scrambled, replications: 4096, slowness: 2,
		system: replace + "repair_time=1 age=6", rival: "age=16"},
}
