package composed

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// brief is the longest that a fatal episode takes, as a share of the span.
const brief = 8e-4

// episodic is the curve of episodes that begin at a rate while none is under way, last a mean length, and are fatal
// by some chance. By renewal theory the failure rate is that chance over the mean time from one to the next.
// This overlooks that an episode may be under way at the end, so at a span it is too high by up to brief.
func episodic(rate, length, fatal float64) curve { return steady(fatal / (1/rate + length)) }

// episodes are ways to fail in which a short spell of trouble takes a bad turn.
var episodes = []mechanism{{
	name:  "fixed grace",
	story: "a repair of the @ outlasts a fixed grace time",
	state: []string{"$out: false"},
	events: []string{
		"$trips: {when: not $out, rate: $trip_rate, then: $out = true}",
		"$returns: {when: $out, after: $repair, then: $out = false}",
		"$overdue: {when: $out, after: $grace, then: $lost = true}",
	},
	outcome: lost,
	truth: func(d *draft) curve {
		grace := d.time("grace", brief/8, brief)
		repair := d.law("repair", grace*d.dial(1e-3, 0.5))
		return episodic(d.rate("trip_rate", 0.5, 10), repair.mean-repair.excess(grace), repair.survival(grace))
	},
}, {
	name:  "random reserve",
	story: "an outage of the @ outlasts a battery of random endurance",
	state: []string{"$supply: [mains, battery]"},
	events: []string{
		"$cut: {when: $supply == mains, rate: $cut_rate, then: $supply = battery}",
		"$restored: {when: $supply == battery, rate: 1 / $outage, then: $supply = mains}",
		"$flat: {when: $supply == battery, after: gamma(shape=$cells, mean=$endurance), then: $lost = true}",
	},
	outcome: lost,
	// The battery loses the race with the chance that its Laplace transform has at the rate of restoring.
	truth: func(d *draft) curve {
		cells, endurance := float64(d.whole("cells", 6, 40)), d.time("endurance", brief/8, brief)
		outage := d.set("outage", endurance*d.dial(1e-3, 0.5))
		fatal := math.Pow(1+endurance/cells/outage, -cells)
		return episodic(d.rate("cut_rate", 0.5, 10), outage*(1-fatal), fatal)
	},
}, {
	name:  "tank runs dry",
	story: "the tank behind the @ runs dry in a long outage",
	state: []string{"$off: false", "$level: $capacity", "$draw: 0"},
	flow:  []string{"$level: -$draw"},
	events: []string{
		"$stops: {when: not $off, rate: $stop_rate, then: [$off = true, $draw = uniform(low=1, high=$peak)]}",
		"$starts: {when: $off, after: $outage, then: [$off = false, $draw = 0, $level = $capacity]}",
		"$dry: {when: $draw > 0 and $level <= 0, then: [$draw = 0, $lost = true]}",
	},
	outcome: lost,
	// The chance that the outage outlasts capacity / draw, averaged over the draw.
	truth: func(d *draft) curve {
		capacity, peak := d.time("capacity", brief/8, brief), d.between("peak", 1.2, 3)
		outage := d.law("outage", capacity*d.dial(1e-3, 0.3))
		fatal := integrate(func(draw float64) float64 { return outage.survival(capacity / draw) }, 1, peak)
		return episodic(d.rate("stop_rate", 0.5, 10), outage.mean, fatal/(peak-1))
	},
}, {
	name:  "deadline",
	story: "the steps that restore the @ miss their deadline",
	state: []string{"$left: 0"},
	events: []string{
		"$upset: {when: $left == 0, rate: $upset_rate, then: $left = $steps}",
		"$step: {when: $left > 0, rate: 1 / $step_time, then: $left -= 1}",
		"$expires: {when: $left > 0, after: $deadline, then: $lost = true}",
	},
	outcome: lost,
	// The steps add up to a gamma variable.
	truth: func(d *draft) curve {
		steps, deadline := float64(d.whole("steps", 2, 5)), d.time("deadline", brief/8, brief)
		step := d.set("step_time", deadline/steps*d.dial(1e-2, 0.7))
		return episodic(d.rate("upset_rate", 0.5, 10), steps*step, mathext.GammaIncRegComp(steps, deadline/step))
	},
}, {
	name:  "slowed repair",
	story: "a repair of the @, slowed when the crew is short, ends too late",
	state: []string{"$down: false", "$short: false"},
	events: []string{
		"$fails: {when: not $down, rate: $rate, then: [$down = true, $short = chance($short_share)]}",
		"$fixed: {when: $down, after: $work, speed: if($short, $pace, 1), then: $down = false}",
		"$spoils: {when: $down, after: $limit, then: $lost = true}",
	},
	outcome: lost,
	// A short crew gets through only pace × limit of the work in time.
	truth: func(d *draft) curve {
		limit, pace := d.time("limit", brief/8, brief), d.between("pace", 0.2, 0.6)
		short, work := d.between("short_share", 1e-4, 0.1), d.law("work", limit*d.dial(1e-3, 0.5))
		fatal := short*work.survival(pace*limit) + (1-short)*work.survival(limit)
		return episodic(d.rate("rate", 0.5, 10), work.mean, fatal)
	},
}, {
	name:  "close pair",
	story: "two surges hit the @ within a short window",
	state: []string{"$last: -2 * $window"},
	events: []string{
		"$surge: {rate: $surge_rate, then: [{if: now - $last < $window, then: $lost = true}, $last = now]}",
	},
	outcome: lost,
	// The window is an episode, which the next surge cuts short.
	truth: func(d *draft) curve {
		window, rate := d.time("window", 1e-7, brief), d.set("surge_rate", d.dial(1e-3, 50)/d.span)
		fatal := some(rate * window)
		return episodic(rate, fatal/rate, fatal)
	},
}}
