package solvable

import "fmt"

// units adds some like units, of which n@ are down.
func (s *sheet) units(name, stress string) block {
	count := 1 + s.IntN(3)
	add(&s.state, name, "n@: %s", s.pick("0", "0", "0", "1 * chance(0.05)"))
	working := s.pick(fmt.Sprintf("(%d - n@)", count), fmt.Sprintf("(n@ < %d)", count)) // or cold spares
	add(&s.events, name, "fail@: {rate: '%s * %s', then: n@ += 1}", working, stress)
	if s.IntN(4) == 0 {
		add(&s.events, name, "common@: {rate: %.3g, then: n@ = %d}", s.failure*s.between(1e-3, 0.1), count)
	}
	return block{fmt.Sprintf("n%s >= %d", name, max(count-s.IntN(2), 1)), "fail" + name, true}
}

func (s *sheet) repairable(name string) block {
	b := s.units(name, s.rate())
	add(&s.events, name, "mend@: {rate: '%s * %v', then: n@ -= 1}", s.pick("n@", "(n@ > 0)"), s.between(0.5, 2))
	return b
}

func (s *sheet) period() string { return s.pick("2", "3", "4", "6", "12", "0.3", "1.2") }

// tested has failures that only tests on a calendar reveal.
func (s *sheet) tested(name string) block {
	stress := s.rate()
	if s.IntN(4) == 0 {
		add(&s.state, name, "phase@: 0")
		add(&s.events, name, "shift@: {after: 'if(phase@ == 0, %s, 1)', then: 'phase@ = mod(phase@ + 1, 3)'}", s.period())
		stress += " * (1 + 4 * phase@)"
	}
	b := s.units(name, stress)
	reveal := s.pick("n@ = 0", "'n@ = max(n@ - 1, 0)'", "{if: chance(0.8), then: n@ = 0}",
		"{for: j in 1..n@, then: {if: chance(0.7), then: n@ -= 1}}")
	switch s.IntN(4) {
	case 0:
		add(&s.events, name, "test@: {when: now >= %s, after: %s, then: %s}", s.pick("1", "0.5"), s.period(), reveal)
	case 1:
		add(&s.state, name, "since@: 0")
		add(&s.flows, name, "since@: 1")
		add(&s.events, name, "test@: {when: since@ >= %s, then: [since@ = 0, %s]}", s.period(), reveal)
	default:
		add(&s.events, name, "test@: {after: %s, then: %s}", s.period(), reveal)
		if s.coin() {
			add(&s.events, name, "proof@: {after: %s, then: [n@ = 0%s]}", s.period(), s.pick("", ", restart test@"))
		}
	}
	if s.coin() {
		add(&s.events, name, "notice@: {rate: n@ * %v, then: n@ -= 1}", s.between(0.1, 3))
	}
	return b
}

func (s *sheet) delay() string {
	return s.pick("1", "0.5", "lognormal(mean=1, sd=1.5)", "weibull(shape=0.7, scale=1)", "weibull(shape=3, scale=1.5)",
		"gamma(shape=2.5, mean=1)", "uniform(low=0.5, high=2)", "triangular(low=0, mode=0.5, high=2)",
		"0.25 + exponential(mean=1)", "min(weibull(shape=2, scale=1), 1)", "max(exponential(mean=1), 0.5)",
		"if(chance(0.3), 0, gamma(shape=2, mean=1))", "if(chance(0.5), 1, 2)", "lognormal(mean=1, sd=0.3) * (1 + n@)")
}

// withOneClock has delays of any law, of which one runs at a time.
func (s *sheet) withOneClock(name string) block {
	switch s.IntN(4) {
	case 0: // a unit that lives and is repaired by any laws
		add(&s.state, name, "n@: 0")
		add(&s.events, name, "fail@: {when: n@ == 0, after: '(%s) / %s', then: n@ = 1}",
			s.pick("weibull(shape=2, scale=1)", "gamma(shape=0.8, mean=1)", "lognormal(mean=1, sd=2)"), s.rate())
		add(&s.events, name, "mend@: {when: n@ == 1, after: '%s', then: n@ = 0}", s.delay())
		return block{"n" + name + " == 1", "fail" + name, true}
	case 1: // a grace time, which a repair cancels
		b := s.repairable(name)
		add(&s.state, name, "out@: false")
		add(&s.events, name, "drain@: {when: n@ > 0 and not out@, after: '3 * (%s)', then: out@ = true}", s.delay())
		add(&s.events, name, "reset@: {when: out@ and n@ == 0, %sthen: out@ = false}", s.pick("", "rate: 1, "))
		return block{"out" + name, b.fails, true}
	}
	b := s.units(name, s.rate())
	add(&s.events, name, "mend@: {when: n@ > 0, after: '%s', then: %s}", s.delay(), s.pick("n@ -= 1", "n@ = 0"))
	if s.coin() {
		add(&s.events, name, "upset@: {rate: %v, then: restart mend@}", s.between(0.05, 0.5))
	}
	return b
}

// ageing has rates that follow the time, or an age that a calendar may reset.
func (s *sheet) ageing(name string) block {
	add(&s.state, name, "age@: %s", s.pick("0", "0", "2"))
	add(&s.flows, name, "age@: %s", s.pick("1", "1", "0.5"))
	b := s.units(name, s.rate()+" * "+s.pick(
		"weibull(shape=2.5, scale=4).hazard(age@)", "weibull(shape=0.6, scale=2).hazard(age@)",
		"weibull(shape=1.5, scale=2, location=1).hazard(age@)", "lognormal(mean=3, sd=2).hazard(age@)",
		"(1 + 0.9 * sin(age@))", "if(age@ < 1.5, 4, 0.5)", "min(age@, 3)", "max(0, cos(age@))",
		"(0.1 + 50 * exp(-((age@ - 2.5) / 0.02)^2))"))
	if s.IntN(4) > 0 {
		add(&s.events, name, "mend@: {rate: n@ * %v, then: n@ -= 1}", s.between(0.5, 20))
	}
	if b.timeless = s.coin(); b.timeless {
		add(&s.events, name, "renew@: {after: %s, then: [age@ = 0, %s]}", s.pick("4", "6", "12"),
			s.pick("n@ = 0", "'n@ = max(n@ - 1, 0)'"))
	}
	return b
}
