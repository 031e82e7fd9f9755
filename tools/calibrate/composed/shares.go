package composed

import "math"

func constant(share float64) curve { return func(float64) float64 { return share } }

// alternating is the share of time down, which by the renewal-reward theorem needs only the two mean times.
func alternating(up, down float64) float64 { return down / (up + down) }

// shares are the parts of a long run. Each outcome holds while its part is down, and each cycle takes about a span.
var shares = []mechanism{{
	name:  "stoppages",
	story: "too many @ units are stopped at once",
	state: []string{"$up[$units]: true"},
	events: []string{
		"$stops: {for: i in 1..$units, when: $up[i], after: $run, then: $up[i] = false}",
		"$resumes: {for: i in 1..$units, when: not $up[i], after: $stoppage, then: $up[i] = true}",
	},
	outcome: "sum(j, 1, $units, not $up[j]) >= $too_many",
	// A binomial tail, as the units are independent.
	truth: func(d *draft) curve {
		down := alternating(d.law("run", d.span).mean, d.law("stoppage", d.span*d.dial(1e-7, 1)).mean)
		return constant(atLeast(d.whole("too_many", 2, 3), d.whole("units", 3, 4), down))
	},
}, {
	name:  "long outage",
	story: "the @ is out, most of all after the rare trip that wrecks it",
	state: []string{"$out: false"},
	events: []string{
		"$trips: {when: not $out, after: $run, then: $out = true}",
		"$returns: {when: $out, after: if(chance($wrecks), $rebuilding, $reset), then: $out = false}",
	},
	outcome: "$out",
	truth: func(d *draft) curve {
		wrecks, rebuilding := d.set("wrecks", d.dial(1e-12, 0.2)), d.law("rebuilding", d.span*d.spread(0.3, 30))
		reset := d.set("reset", wrecks*rebuilding.mean/10)
		return constant(alternating(d.law("run", d.span).mean, wrecks*rebuilding.mean+(1-wrecks)*reset))
	},
}, {
	name:  "wear stages",
	story: "the @, worn through its stages, is being replaced",
	state: []string{"$stage: 0"},
	events: []string{
		"$wears: {when: $stage < $stages, rate: $wear_rate, then: $stage += 1}",
		"$replaced: {when: $stage == $stages, rate: 1 / $wait, then: $stage = 0}",
	},
	outcome: "$stage == $stages",
	truth: func(d *draft) curve {
		life := float64(d.whole("stages", 2, 6)) / d.rate("wear_rate", 2, 6)
		return constant(alternating(life, d.set("wait", d.span*d.dial(1e-11, 1))))
	},
}, {
	name:  "harsh regime",
	story: "both @ units are down, most likely in a long spell of bad weather",
	state: []string{"$down: 0", "$harsh: false"},
	events: []string{
		"$fails: {rate: (2 - $down) * $rate * if($harsh, $harshness, 1), then: $down += 1}",
		"$mended: {rate: $down * $mend_rate, then: $down -= 1}",
		"$weather: {rate: if($harsh, $clear_rate, $worsen_rate), then: $harsh = not $harsh}",
	},
	outcome: "$down == 2",
	// A Markov chain of the units down and the weather.
	truth: func(d *draft) curve {
		mend, harshness := d.rate("mend_rate", 30, 300), d.between("harshness", 5, 30)
		rate := d.set("rate", mend*d.dial(1e-7, 0.3))
		stress := [2]float64{1, harshness}
		change := [2]float64{d.rate("worsen_rate", 0.5, 1), d.rate("clear_rate", 3, 20)}
		return constant(settled(func(s state) []move {
			return []move{
				{state{s.a + 1, s.b}, float64(2-s.a) * rate * stress[s.b]},
				{state{s.a - 1, s.b}, float64(s.a) * mend},
				{state{s.a, 1 - s.b}, change[s.b]},
			}
		}, func(s state) bool { return s.a == 2 }))
	},
}, {
	name:  "hidden failures",
	story: "every channel of the @ has failed since its last proof test",
	state: []string{"$stuck: 0"},
	events: []string{
		"$sticks: {rate: ($channels - $stuck) * $rate, then: $stuck += 1}",
		"$tested: {after: $interval, then: $stuck = 0}",
	},
	outcome: "$stuck == $channels",
	// A power of one channel's chance, averaged over the interval.
	truth: func(d *draft) curve {
		channels, interval := float64(d.whole("channels", 1, 3)), d.time("interval", 0.5, 1)
		rate := d.set("rate", d.dial(1e-11, 3)/interval)
		all := func(t float64) float64 { return math.Pow(some(rate*t), channels) }
		return constant(integrate(all, 0, interval) / interval)
	},
}, {
	name:  "empty shelf",
	story: "every spare @ is away for repair",
	state: []string{"$away[$spares]: false", "$wanted: false"},
	events: []string{
		"$needed: {rate: $need_rate, then: [$wanted = true, {for: j in 1..$spares, " +
			"then: {if: $wanted and not $away[j], then: [$away[j] = true, $wanted = false]}}]}",
		"$back: {for: i in 1..$spares, when: $away[i], after: $turnaround, then: $away[i] = false}",
	},
	outcome: "sum(j, 1, $spares, $away[j]) == $spares",
	// Erlang's loss formula, which holds for any law of the turnaround.
	truth: func(d *draft) curve {
		load := d.rate("need_rate", 1, 3) * d.law("turnaround", d.span*d.dial(1e-6, 3)).mean
		empty := 1.0
		for n := range d.whole("spares", 2, 5) {
			empty = load * empty / (float64(n+1) + load*empty)
		}
		return constant(empty)
	},
}, {
	name:  "starved line",
	story: "an outage of the @ has outlasted the buffer behind it",
	state: []string{"$out: false", "$since: 0"},
	events: []string{
		"$stops: {when: not $out, rate: $stop_rate, then: [$out = true, $since = now]}",
		"$starts: {when: $out, after: $outage, then: $out = false}",
	},
	outcome: "$out and now - $since > $buffer",
	// The mean excess of an outage over the buffer, divided by the mean cycle.
	truth: func(d *draft) curve {
		outage := d.law("outage", d.span*d.spread(0.01, 0.5))
		buffer := d.set("buffer", outage.mean*d.dial(500, 0.1))
		return constant(outage.excess(buffer) / (1/d.rate("stop_rate", 1, 2) + outage.mean))
	},
}, {
	name:  "tool wear",
	story: "the tool of the @, which wears only while it cuts, is being changed",
	state: []string{"$cutting: true", "$changing: false"},
	events: []string{
		"$switches: {when: not $changing, rate: if($cutting, $end_rate, $job_rate), then: $cutting = not $cutting}",
		"$blunt: {when: not $changing, after: $life, speed: $cutting, then: $changing = true}",
		"$changed: {when: $changing, after: $change, then: $changing = false}",
	},
	outcome: "$changing",
	// Between changes a life is stretched by the idle time that goes with it.
	truth: func(d *draft) curve {
		stretch := 1 + d.rate("end_rate", 5, 30)/d.rate("job_rate", 5, 30)
		life := d.law("life", d.span/stretch)
		return constant(alternating(life.mean*stretch, d.law("change", d.span*d.dial(1e-9, 1)).mean))
	},
}, {
	name:  "age replacement",
	story: "the @ has failed before its planned renewal",
	state: []string{"$broken: false"},
	events: []string{
		"$breaks: {when: not $broken, after: $life, then: $broken = true}",
		"$renewed: {when: not $broken, after: $age, then: restart $breaks}",
		"$rebuilt: {when: $broken, after: $rebuilding, then: $broken = false}",
	},
	outcome: "$broken",
	// A cycle is up for the integral of the survival to that age, and ends in rebuilding if the life is shorter.
	truth: func(d *draft) curve {
		age, life := d.time("age", 0.5, 1), d.weibull("life", d.span*d.dial(1e8, 0.5))
		rebuilding := d.law("rebuilding", d.span*d.spread(0.02, 1))
		return constant(alternating(integrate(life.survival, 0, age), life.cdf(age)*rebuilding.mean))
	},
}, {
	name:  "block renewal",
	story: "the @ has worn out since its last scheduled renewal",
	state: []string{"$worn: false"},
	events: []string{
		"$wears_out: {when: not $worn, after: $life, then: $worn = true}",
		"$renewed: {after: $interval, then: [$worn = false, restart $wears_out]}",
	},
	outcome: "$worn",
	// The law of the life, averaged over the interval.
	truth: func(d *draft) curve {
		interval, life := d.time("interval", 0.5, 1), d.weibull("life", d.span*d.dial(1e8, 0.3))
		return constant(integrate(life.cdf, 0, interval) / interval)
	},
}, {
	name:  "day shift",
	story: "the @ waits for a crew that works only by day",
	state: []string{"$down: false"},
	events: []string{
		"$fails: {when: not $down, rate: $rate, then: $down = true}",
		"$mended: {when: $down and mod(now, $day) < $shift, rate: $mend_rate, then: $down = false}",
	},
	outcome: "$down",
	// The chance of being down relaxes towards one limit by day and towards 1 by night, and repeats each day.
	truth: func(d *draft) curve {
		day := d.time("day", 0.1, 0.5)
		shift, mend := d.between("shift", day/5, day/2), d.between("mend_rate", 2/day, 20/day)
		rate := d.set("rate", d.dial(1e-11, 3)/day)
		night, pace := day-shift, rate+mend
		byDay, byNight, limit := some(pace*shift), some(rate*night), rate/pace
		dawn := (byNight + (1-byNight)*byDay*limit) / either(byDay, byNight)
		dusk := dawn + (limit-dawn)*byDay
		overnight := integrate(func(t float64) float64 { return either(dusk, some(rate*t)) }, 0, night)
		return constant((limit*shift + (dawn-limit)*byDay/pace + overnight) / day)
	},
}, {
	name:  "spare gone for good",
	story: "the @ is down, once its spare has been taken away for good",
	state: []string{"$spare: true", "$down: false"},
	events: []string{
		"$taken: {when: $spare, rate: $take_rate, then: $spare = false}",
		"$fails: {when: not $down, rate: $rate, then: $down = not $spare}",
		"$mended: {when: $down, after: $repair, then: $down = false}",
	},
	outcome: "$down",
	// The time with a spare is finite, and so counts for nothing.
	truth: func(d *draft) curve {
		d.rate("take_rate", 0.3, 1)
		return constant(alternating(1/d.rate("rate", 3, 30), d.law("repair", d.span*d.dial(1e-12, 1)).mean))
	},
}, {
	name:    "high water",
	story:   "the water at the @, drawn anew for each spell, stands above the sill",
	state:   []string{"$level: 0"},
	events:  []string{"$spell: {after: $spell_time, then: $level = $water}"},
	outcome: "$level > $sill",
	// The level is independent of the length of its spell.
	truth: func(d *draft) curve {
		d.law("spell_time", d.span)
		return constant(d.law("water", 1).survival(d.set("sill", d.dial(500, 0.5))))
	},
}}
