package composed

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// wear holds ways to fail in which something builds up or runs out.
var wear = []mechanism{{
	name:    "used units",
	story:   "too many used @ units wear out",
	state:   []string{"$worn: 0", "$age: $first_age"},
	flow:    []string{"$age: 1"},
	events:  []string{"$wears_out: {rate: ($units - $worn) * $life.hazard($age), then: $worn += 1}"},
	outcome: "$worn >= $too_many",
	// A binomial tail of the chance that one unit fails, given its first age.
	truth: func(d *draft) curve {
		tooMany, units := d.whole("too_many", 3, 4), d.whole("units", 4, 5)
		life := d.weibull("life", d.span*d.dial(1e11, 0.5))
		age := d.between("first_age", 0.3*life.scale, life.scale)
		return func(t float64) float64 {
			return atLeast(tooMany, units, some(life.cumulativeHazard(age)*math.Expm1(life.shape*math.Log1p(t/age))))
		}
	},
}, {
	name:    "cold spares",
	story:   "the @ and its cold spares are used up",
	state:   []string{"$stock: $units"},
	events:  []string{"$swap: {when: $stock > 0, after: gamma(shape=$shape, scale=$scale), then: $stock -= 1}"},
	outcome: "$stock == 0",
	// Gamma lifetimes of one scale add up to a gamma variable.
	truth: func(d *draft) curve {
		shape := d.between("shape", 1, 3) * float64(d.whole("units", 2, 6))
		scale := d.set("scale", d.span*d.dial(1e11, 0.03))
		return func(t float64) float64 { return gammaCDF(shape, t/scale) }
	},
}, {
	name:  "summed delay",
	story: "the coat of the @ wears off, a pit forms and it grows through the wall",
	events: []string{"$holed: {when: not $lost, " +
		"after: $coat + exponential(mean=$scale) + gamma(shape=$growth, scale=$scale), then: $lost = true}"},
	outcome: lost,
	// A gamma variable, shifted.
	truth: func(d *draft) curve {
		coat, growth := d.time("coat", 0.1, 0.8), d.between("growth", 1, 4)
		scale := d.set("scale", d.span*d.dial(1e11, 0.03))
		return func(t float64) float64 { return gammaCDF(1+growth, (t-coat)/scale) }
	},
}, {
	name:  "harsh phase",
	story: "all @ units fail, most likely in a short harsh phase",
	state: []string{"$phase: 0", "$gone: 0"},
	events: []string{
		"$next_phase: {when: $phase < 2, after: if($phase == 0, $calm_time, $harsh_time), then: $phase += 1}",
		"$fails: {rate: ($units - $gone) * $rate * if($phase == 1, $harshness, 1), then: $gone += 1}",
	},
	outcome: "$gone == $units",
	// A power of one unit's chance, in which harsh time counts many times over.
	truth: func(d *draft) curve {
		calm, harsh := d.time("calm_time", 0.3, 0.95), d.time("harsh_time", 1e-4, 1e-2)
		harshness := d.between("harshness", 3*d.span/harsh, 30*d.span/harsh)
		units, rate := float64(d.whole("units", 2, 3)), d.set("rate", d.dial(1e-12, 1)/d.span)
		return func(t float64) float64 {
			return math.Pow(some(rate*(t+(harshness-1)*min(max(t-calm, 0), harsh))), units)
		}
	},
}, {
	name:    "growing rate",
	story:   "the @ cracks too often, at a rate that grows with time",
	state:   []string{"$cracks: 0"},
	events:  []string{"$crack: {when: $cracks < $too_many, rate: (now / $scale)^$power / $scale, then: $cracks += 1}"},
	outcome: "$cracks == $too_many",
	// A Poisson tail, whose mean is the integral of the rate.
	truth: func(d *draft) curve {
		tooMany, power := float64(d.whole("too_many", 1, 3)), float64(d.whole("power", 1, 3))
		scale := d.set("scale", d.span*d.dial(1e11, 0.3))
		return func(t float64) float64 { return gammaCDF(tooMany, math.Pow(t/scale, power+1)/(power+1)) }
	},
}, {
	name:    "summed damage",
	story:   "the damage from shocks to the @ adds up to its limit",
	state:   []string{"$damage: 0"},
	events:  []string{"$shock: {rate: $shock_rate, then: $damage += exponential(mean=1)}"},
	outcome: "$damage > $limit",
	// The number of shocks that are borne is Poisson, with the limit as its mean. One more must have come by t.
	truth: func(d *draft) curve {
		limit, rate := d.between("limit", 5, 40), d.set("shock_rate", d.dial(1e-10, 50)/d.span)
		return func(t float64) float64 { return oneMore(limit, rate*t) }
	},
}, {
	name:  "running hours",
	story: "the standby @ runs for longer in all than it can",
	state: []string{"$running: false", "$hours: 0"},
	flow:  []string{"$hours: $running"},
	events: []string{
		"$starts: {when: not $running, rate: $call_rate, then: $running = true}",
		"$stops: {when: $running, rate: 1 / $run_time, then: $running = false}",
	},
	outcome: "$hours >= $limit",
	// The stops within the limit of running time are Poisson. One more idle spell must fit into the rest of t.
	truth: func(d *draft) curve {
		limit := d.time("limit", 0.01, 0.3)
		run, rate := d.between("run_time", limit/30, limit/4), d.set("call_rate", d.dial(1e-10, 50)/d.span)
		return func(t float64) float64 { return oneMore(limit/run, rate*(t-limit)) }
	},
}, {
	name:  "drift",
	story: "the @ drifts out of its limits, at a pace drawn when it was last adjusted",
	state: []string{"$offset: 0", "$pace: $drift"},
	flow:  []string{"$offset: $pace"},
	events: []string{
		"$adjusted: {after: $interval, then: [$offset = 0, $pace = $drift]}",
		"$strays: {when: $offset >= 1 and not $lost, then: $lost = true}",
	},
	outcome: lost,
	// Each whole interval is a trial of whether pace × interval reaches 1, and so is what is left of t.
	truth: func(d *draft) curve {
		interval := d.time("interval", 0.05, 0.7)
		pace := d.lognormal("drift", d.dial(1e-3, 1)/interval)
		return func(t float64) float64 {
			whole := periods(t, interval)
			rest := min(max(t-whole*interval, 0), interval)
			return either(some(-whole*math.Log1p(-pace.survival(1/interval))), pace.survival(1/rest))
		}
	},
}, {
	name:  "paused wear",
	story: "the @, which wears only during shifts, wears out",
	state: []string{"$working: true"},
	events: []string{
		"$bell: {after: if($working, $shift, $pause), then: $working = not $working}",
		"$wears_out: {when: not $lost, after: $life, speed: $working, then: $lost = true}",
	},
	outcome: lost,
	// The law of the life, at the time worked.
	truth: func(d *draft) curve {
		shift, pause := d.time("shift", 0.01, 0.1), d.time("pause", 0.01, 0.1)
		life := d.weibull("life", d.span*d.dial(1e11, 0.1))
		return func(t float64) float64 {
			whole := periods(t, shift+pause)
			return life.cdf(whole*shift + min(t-whole*(shift+pause), shift))
		}
	},
}, {
	name:  "load sharing",
	story: "both @ units wear out, the second faster under the whole load",
	state: []string{"$sound[2]: true"},
	events: []string{"$wears_out: {for: i in 1..2, when: $sound[i], after: $life, " +
		"speed: if($sound[3 - i], 1, $overload), then: $sound[i] = false}"},
	outcome: "not ($sound[1] or $sound[2])",
	// Either unit fails first, at x. The life of the other lies between x and x + overload × (t − x).
	truth: func(d *draft) curve {
		life, overload := d.weibull("life", d.span*d.dial(1e11, 0.5)), d.between("overload", 1.5, 8)
		return func(t float64) float64 {
			return integrate(func(x float64) float64 {
				return 2 * life.pdf(x) * (life.cdf(x+overload*(t-x)) - life.cdf(x))
			}, 0, min(t, 10*life.scale))
		}
	},
}, {
	name:    "ageing vote",
	story:   "too many @ units wear out",
	state:   []string{"$sound[$units]: true"},
	events:  []string{"$wears_out: {for: i in 1..$units, when: $sound[i], after: $life, then: $sound[i] = false}"},
	outcome: "sum(j, 1, $units, not $sound[j]) >= $too_many",
	// A binomial tail, as the units are independent.
	truth: func(d *draft) curve {
		tooMany, units := d.whole("too_many", 2, 4), d.whole("units", 4, 8)
		life := d.weibull("life", d.span*d.dial(1e11, 0.5))
		return func(t float64) float64 { return atLeast(tooMany, units, life.cdf(t)) }
	},
}, {
	name:  "peak hours",
	story: "the @ burns out in the peak of some day",
	events: []string{"$burns: {when: not $lost, " +
		"rate: $rate * max(0, mod(now, $day) / $day - $calm)^2, then: $lost = true}"},
	outcome:     lost,
	missionOnly: true,
	// The integral of the rate, over the whole days and what is left of t.
	truth: func(d *draft) curve {
		day, calm := d.time("day", 0.01, 0.2), d.between("calm", 0.5, 0.98)
		rate := d.set("rate", d.dial(1e-10, 1e7)/d.span)
		until := func(hour float64) float64 { return rate * day * math.Pow(max(hour-calm, 0), 3) / 3 }
		return func(t float64) float64 {
			whole := periods(t, day)
			return some(whole*until(1) + until(t/day-whole))
		}
	},
}}

// oneMore is the chance that a Poisson count of the mean arrivals exceeds another of the mean borne.
func oneMore(borne, arrivals float64) float64 {
	const terms = 120 // enough for a mean of 40
	chance := 0.0
	for n := range terms {
		chance += distuv.Poisson{Lambda: borne}.Prob(float64(n)) * gammaCDF(float64(n+1), arrivals)
	}
	return chance
}
