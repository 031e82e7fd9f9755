package composed

import "math"

// demands are ways to fail that turn on draws, made at an event or at the start.
// Where each demand of a Poisson stream is fatal by the same chance, the fatal ones are a Poisson stream too.
var demands = []mechanism{{
	name:    "single point",
	story:   "the @ breaks outright",
	events:  []string{"$breaks: {rate: $rate, then: $lost = true}"},
	outcome: lost,
	truth:   func(d *draft) curve { return steady(d.set("rate", d.dial(1e-14, 1)/d.span)) },
}, {
	name:    "stress and strength",
	story:   "a load on the @ exceeds its strength of the day",
	events:  []string{"$loaded: {rate: $load_rate, then: {if: $stress > $strength, then: $lost = true}}"},
	outcome: lost,
	// The difference of the two logarithms is normal.
	truth: func(d *draft) curve {
		stress, strength := d.lognormal("stress", 1), d.lognormal("strength", d.dial(1e4, 1.1))
		margin := (strength.mu - stress.mu) / math.Hypot(stress.sigma, strength.sigma)
		return steady(d.rate("load_rate", 1, 50) * normalTail(margin))
	},
}, {
	name:    "weak as built",
	story:   "a gust exceeds the strength that the @ was built with",
	state:   []string{"$strength: $as_built"},
	events:  []string{"$gust: {rate: $gust_rate, then: {if: exponential(mean=1) > $strength, then: $lost = true}}"},
	outcome: lost,
	// Given the strength s, fatal gusts have the rate × exp(−s). That chance is averaged over the normal score of s.
	truth: func(d *draft) curve {
		strength, rate := d.lognormal("as_built", d.dial(1e4, 1)), d.rate("gust_rate", 1, 50)
		return func(t float64) float64 {
			return integrate(func(z float64) float64 {
				fatal := math.Exp(-math.Exp(strength.mu + strength.sigma*z))
				return some(rate*t*fatal) * math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
			}, -12, 8)
		}
	},
}, {
	name:  "failure to start",
	story: "no standby @ starts on a demand",
	state: []string{"$started: 0"},
	events: []string{"$demand: {rate: $demand_rate, then: [$started = 0, " +
		"{for: j in 1..$sets, then: {if: not chance($balks), then: $started += 1}}, " +
		"{if: $started == 0, then: $lost = true}]}"},
	outcome: lost,
	truth: func(d *draft) curve {
		all := math.Pow(d.set("balks", d.dial(1e-7, 0.7)), float64(d.whole("sets", 2, 4)))
		return steady(d.rate("demand_rate", 0.5, 20) * all)
	},
}, {
	name:  "narrow window",
	story: "the @ is set to a speed at which it resonates",
	state: []string{"$speed: 0"},
	events: []string{"$set: {rate: $set_rate, then: [$speed = normal(mean=100, sd=10), " +
		"{if: abs($speed - $critical) < $band, then: $lost = true}]}"},
	outcome: lost,
	// The difference of two normal tails, which keeps five digits at the narrowest band.
	truth: func(d *draft) curve {
		critical, band := d.between("critical", 101, 135), d.set("band", d.dial(1e-9, 3))
		inside := normalTail((critical-band-100)/10) - normalTail((critical+band-100)/10)
		return steady(d.rate("set_rate", 1, 30) * inside)
	},
}, {
	name:  "rare conditions",
	story: "a leak of the @ is large, goes unseen and ignites",
	events: []string{"$leak: {rate: $leak_rate, then: {if: exponential(mean=1) > $large and chance($unseen), " +
		"then: {if: uniform(low=0, high=1) < $ignites, then: $lost = true}}}"},
	outcome: lost,
	truth: func(d *draft) curve {
		each := d.dial(1e-5, 0.6)
		all := math.Exp(-d.set("large", -math.Log(each))) * d.between("unseen", each/3, each) * d.set("ignites", each)
		return steady(d.rate("leak_rate", 0.5, 20) * all)
	},
}, {
	name:    "dead on arrival",
	story:   "the @ is called on, and too many of its cartridges were duds from the start",
	state:   []string{"$dud[$cartridges]: chance($dud_share)", "$called: false"},
	events:  []string{"$call: {when: not $called, after: $first_call, then: $called = true}"},
	outcome: "$called and sum(j, 1, $cartridges, $dud[j]) >= $too_many",
	truth: func(d *draft) curve {
		duds := atLeast(d.whole("too_many", 2, 4), d.whole("cartridges", 4, 6), d.set("dud_share", d.dial(1e-7, 0.8)))
		call := d.law("first_call", d.span*d.spread(0.2, 1))
		return func(t float64) float64 { return duds * (1 - call.survival(t)) }
	},
}, {
	name:    "weak batch",
	story:   "all @ units fail, most likely as they come from a weak batch",
	state:   []string{"$weak: chance($weak_share)", "$gone: 0"},
	events:  []string{"$fails: {rate: ($units - $gone) * if($weak, $weak_rate, $sound_rate), then: $gone += 1}"},
	outcome: "$gone == $units",
	// A mixture of two powers of one unit's chance.
	truth: func(d *draft) curve {
		units, share := float64(d.whole("units", 2, 3)), d.set("weak_share", d.dial(1e-12, 0.5))
		weak := d.rate("weak_rate", 0.3, 3)
		sound := d.set("sound_rate", weak*math.Pow(share, 1/units)/3)
		return func(t float64) float64 {
			return share*math.Pow(some(weak*t), units) + (1-share)*math.Pow(some(sound*t), units)
		}
	},
}, {
	name:  "seasons",
	story: "a storm, of which winter has most, floods the @",
	events: []string{"$storm: {rate: $storm_rate * (1 + $swing * cos(2 * pi * now / $year)), " +
		"then: {if: $surge > $wall, then: $lost = true}}"},
	outcome:     lost,
	missionOnly: true, // a simulator would have to integrate the rate through a billion years
	// The integral of the rate, times the chance that a surge tops the wall.
	truth: func(d *draft) curve {
		rate, swing := d.rate("storm_rate", 1, 5), d.between("swing", 0.5, 1)
		turn := 2 * math.Pi / d.time("year", 0.3, 2)
		fatal := d.law("surge", 1).survival(d.set("wall", d.dial(500, 0.5)))
		return func(t float64) float64 { return some(fatal * rate * (t + swing*math.Sin(turn*t)/turn)) }
	},
}}
