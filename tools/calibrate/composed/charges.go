package composed

import "math"

// routines are charges that every history pays many times, each of about 1. The knob sets how often.
var routines = []mechanism{{
	name:    "call-outs",
	story:   "call-outs to the @",
	clock:   "rate: $rate",
	outcome: "$bill",
	truth: func(d *draft) curve {
		return linear(d.set("rate", d.dial(1, 100)/d.span) * d.law("bill", 1).mean)
	},
}, {
	name:    "renewals",
	story:   "renewals of the @",
	clock:   "after: gamma(shape=2, mean=$life)",
	outcome: "1",
	// The renewal function of two exponential stages.
	truth: func(d *draft) curve {
		life := d.set("life", d.span/d.dial(1, 100))
		return func(t float64) float64 { return t/life - some(4*t/life)/4 }
	},
}, {
	name:    "services",
	story:   "regular services of the @",
	clock:   "after: $interval",
	outcome: "1 + chance($parts)",
	truth: func(d *draft) curve {
		interval, parts := d.set("interval", d.span/d.dial(1, 100)), d.between("parts", 0.05, 0.5)
		return func(t float64) float64 { return periods(t, interval) * (1 + parts) }
	},
}}

// claims are charges whose amount is nearly always 0. Otherwise its mean is 1 or more, so the mean sum that is paid
// bounds the chance of paying at all.
var claims = []mechanism{{
	name:    "excess of loss",
	story:   "a claim on the @ exceeds its cover",
	clock:   "rate: $claim_rate",
	outcome: "max(lognormal(mu=0, sigma=$sigma) - $cover, 0)",
	truth: func(d *draft) curve {
		size := lognormal{0, d.between("sigma", 0.9, 1.3)}
		excess := law{1, size.survival}.excess(d.set("cover", d.dial(1e5, 2)))
		return linear(d.rate("claim_rate", 1, 20) * excess)
	},
}, {
	name:    "table of fines",
	story:   "a spill from the @ passes enough barriers to be fined",
	clock:   "rate: $spill_rate",
	outcome: "$fines[1 + chance($passes) + chance($passes) + chance($passes)]",
	// Two barriers are passed, or all three. The fine for three is so high that both count.
	truth: func(d *draft) curve {
		passes := d.set("passes", d.dial(1e-7, 0.3))
		worst := rounded(d.spread(1, 10) / passes)
		d.write("fines", "[0, 0, 1, %v]", worst)
		return linear(d.rate("spill_rate", 1, 20) * passes * passes * (3*(1-passes) + worst*passes))
	},
}, {
	name:    "late penalty",
	story:   "a delivery of the @ is late, at a penalty that grows with the square of the delay",
	clock:   "rate: $order_rate",
	outcome: "(min($allowed - exponential(mean=1), 0))^2",
	// An exponential time forgets what has passed, so a delay has the mean square 2.
	truth: func(d *draft) curve {
		return linear(d.rate("order_rate", 1, 20) * 2 * math.Exp(-d.set("allowed", d.dial(40, 1))))
	},
}}

func linear(rate float64) curve { return func(t float64) float64 { return rate * t } }
