package composed

import "math"

// repairs are ways to fail in which faults outrun their mending. Each truth is a Markov chain.
var repairs = []mechanism{{
	name:  "all down at once",
	story: "three quickly repaired @ units are down at once",
	state: []string{"$up[3]: true"},
	events: []string{
		"$fails: {for: i in 1..3, when: $up[i], rate: $rate, " +
			"then: [$up[i] = false, {if: sum(j, 1, 3, $up[j]) == 0, then: $lost = true}]}",
		"$mended: {for: i in 1..3, when: not $up[i], after: gamma(shape=2, rate=$pace), then: $up[i] = true}",
	},
	outcome: lost,
	// A repair is two exponential stages. The chain counts the units in each.
	truth: func(d *draft) curve {
		pace, rate := d.rate("pace", 100, 1e4), d.set("rate", d.dial(1e-3, 20)/d.span)
		return absorbed(func(s state) []move {
			return []move{
				{state{s.a + 1, s.b}.failedIf(s.a+s.b == 2), float64(3-s.a-s.b) * rate},
				{state{s.a - 1, s.b + 1}, float64(s.a) * pace},
				{state{s.a, s.b - 1}, float64(s.b) * pace},
			}
		})
	},
}, {
	name:  "imperfect coverage",
	story: "the fault of one @ unit is not contained",
	state: []string{"$down: 0"},
	events: []string{
		"$fails: {rate: ($units - $down) * $rate, " +
			"then: {if: chance($uncovered), then: $down = $units, else: $down += 1}}",
		"$mended: {when: $down < $units, rate: $down * $mend_rate, then: $down -= 1}",
	},
	outcome: "$down == $units",
	truth: func(d *draft) curve {
		units, rate, mend := d.whole("units", 4, 5), d.rate("rate", 0.2, 3), d.rate("mend_rate", 1e3, 2e4)
		uncovered := d.set("uncovered", d.dial(1e-13, 0.5))
		return absorbed(func(s state) []move {
			fails := float64(units-s.a) * rate
			return []move{
				{failed, fails * uncovered},
				{state{a: s.a + 1}.failedIf(s.a+1 == units), fails * (1 - uncovered)},
				{state{a: s.a - 1}, float64(s.a) * mend},
			}
		})
	},
}, {
	name:  "common cause",
	story: "shocks, each of which may hit any @ unit, take them all",
	state: []string{"$up: $units"},
	events: []string{
		"$shock: {rate: $shock_rate, then: {for: j in 1..$up, then: $up -= chance($hit)}}",
		"$mended: {when: 0 < $up < $units, rate: $mend_rate, then: $up += 1}",
	},
	outcome: "$up == 0",
	// A shock takes a binomial number of the units that are up.
	truth: func(d *draft) curve {
		units, rate, mend := d.whole("units", 3, 5), d.rate("shock_rate", 1, 20), d.rate("mend_rate", 100, 1e4)
		hit := d.set("hit", d.dial(1e-6, 0.7))
		return absorbed(func(s state) []move {
			all := []move{{state{a: max(s.a-1, 0)}, mend}}
			up, ways := units-s.a, 1.0
			for k := 1; k <= up; k++ {
				ways *= float64(up-k+1) / float64(k)
				chance := ways * math.Pow(hit, float64(k)) * math.Pow(1-hit, float64(up-k))
				all = append(all, move{state{a: s.a + k}.failedIf(k == up), rate * chance})
			}
			return all
		})
	},
}, {
	name:  "overflow",
	story: "the backlog of the @ overflows",
	state: []string{"$jobs: 0"},
	events: []string{
		"$arrives: {rate: $arrival_rate, then: [$jobs += 1, {if: $jobs > $room, then: $lost = true}]}",
		"$served: {when: $jobs > 0, after: exponential(rate=$service_rate), then: $jobs -= 1}",
	},
	outcome: lost,
	truth: func(d *draft) curve {
		room, service := d.whole("room", 5, 12), d.rate("service_rate", 30, 300)
		arrival := d.set("arrival_rate", service*d.dial(1e-3, 0.95))
		return absorbed(func(s state) []move {
			return []move{{state{a: s.a + 1}.failedIf(s.a == room), arrival}, {state{a: max(s.a-1, 0)}, service}}
		})
	},
}, {
	name:  "lost for good",
	story: "all @ units are out, some of them destroyed for good",
	state: []string{"$down: 0", "$gone: 0"},
	events: []string{
		"$fails: {rate: (3 - $down - $gone) * $rate, then: {if: chance($fatal), then: $gone += 1, else: $down += 1}}",
		"$mended: {when: $down + $gone < 3, rate: $down * $mend_rate, then: $down -= 1}",
	},
	outcome: "$down + $gone == 3",
	// The chance of destruction is such that in the end it matters more than three repairs at once.
	truth: func(d *draft) curve {
		mend, rate := d.rate("mend_rate", 100, 1e4), d.set("rate", d.dial(1e-3, 10)/d.span)
		fatal := d.set("fatal", d.spread(3, 30)*rate*rate/(mend*mend))
		return absorbed(func(s state) []move {
			up := 3 - s.a - s.b
			return []move{
				{state{s.a + 1, s.b}.failedIf(up == 1), float64(up) * rate * (1 - fatal)},
				{state{s.a, s.b + 1}.failedIf(up == 1), float64(up) * rate * fatal},
				{state{s.a - 1, s.b}, float64(s.a) * mend},
			}
		})
	},
}, {
	name:  "scrubbing",
	story: "two of three @ controllers are faulty, as scrubs wipe upsets but not burnouts",
	state: []string{"$upsets: 0", "$burnt: 0"},
	events: []string{
		"$upset: {rate: (3 - $upsets - $burnt) * $upset_rate, then: $upsets += 1}",
		"$burns: {rate: (3 - $upsets - $burnt) * $burn_rate, then: $burnt += 1}",
		"$scrub: {when: $upsets + $burnt < 2, after: $period, then: $upsets = 0}",
	},
	outcome: "$upsets + $burnt >= 2",
	// Burnouts come more often than two upsets in one period.
	truth: func(d *draft) curve {
		period, upset := d.time("period", 3e-3, 0.03), d.set("upset_rate", d.dial(1e-6, 3)/d.span)
		burn := d.set("burn_rate", d.spread(1, 30)*upset*upset*period)
		return inspected(func(s state) []move {
			sound := 3 - s.a - s.b
			return []move{
				{state{s.a + 1, s.b}.failedIf(sound == 2), float64(sound) * upset},
				{state{s.a, s.b + 1}.failedIf(sound == 2), float64(sound) * burn},
			}
		}, func(s state) []move { return []move{{state{0, s.b}, 1}} }, period)
	},
}, {
	name:  "proof tests",
	story: "a demand finds every channel of the @ trip failed since its last proof test",
	state: []string{"$hidden: 0"},
	events: []string{
		"$sticks: {rate: ($channels - $hidden) * $rate, then: $hidden += 1}",
		"$tested: {after: $interval, then: $hidden = 0}",
		"$demand: {rate: $demand_rate, then: {if: $hidden == $channels, then: $lost = true}}",
	},
	outcome: lost,
	truth: func(d *draft) curve {
		channels, interval := d.whole("channels", 2, 3), d.time("interval", 0.05, 0.4)
		rate, demand := d.set("rate", d.dial(1e-7, 2)/interval), d.rate("demand_rate", 0.3, 5)
		return inspected(func(s state) []move {
			if s.a == channels {
				return []move{{failed, demand}}
			}
			return []move{{state{a: s.a + 1}, float64(channels-s.a) * rate}}
		}, func(state) []move { return []move{{state{}, 1}} }, interval)
	},
}, {
	name:  "missed inspections",
	story: "too many inspections of the @ in a row are missed",
	state: []string{"$missed: 0"},
	events: []string{
		"$inspection: {when: $missed < $run, after: $interval, then: $missed = if(chance($miss), $missed + 1, 0)}",
	},
	outcome: "$missed == $run",
	truth: func(d *draft) curve {
		run, miss := d.whole("run", 3, 7), d.set("miss", d.dial(1e-5, 0.8))
		return inspected(func(state) []move { return nil }, func(s state) []move {
			return []move{{state{a: s.a + 1}.failedIf(s.a+1 == run), miss}, {state{}, 1 - miss}}
		}, d.time("interval", 0.015, 0.08))
	},
}}
