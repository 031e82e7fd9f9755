package main

import (
	"fmt"
	"math"
)

// The system is down while one very reliable unit is, or all of three others. Each has a repairer of its own.
// By insensitivity the share of time that a unit is down depends on the repairs through their mean alone.
func twoWays(repair string) string {
	return fmt.Sprintf(`
model:
  state: {a: 0, b: 0}
  events:
    fail_a: {when: a < 1, rate: 1e-9, then: a += 1}
    mend_a: {when: a > 0, after: %s, then: a -= 1}
    fail_b: {when: b < 3, rate: (3 - b) * 1e-3, then: b += 1}
    mend_b: {when: b > 0, rate: b, then: b -= 1}
  quantities: {q: {average: a == 1 or b == 3}}`, repair)
}

func downShare(rate float64) float64 { return rate / (1 + rate) }

var twoWaysTruth = downShare(1e-9) + math.Pow(downShare(1e-3), 3)

// Two of three units must work. Their rates lie far apart, and each repair has a mean of 1.
const unequalRates = `
parameters: {rates: [1e-2, 1e-4, 1e-6], repairs: [1, "lognormal(mean=1, sd=4)", "weibull(shape=0.5, scale=0.5)"]}
model:
  state: {"up[3]": true}
  events:
    fail: {for: i in 1..3, when: "up[i]", rate: "rates[i]", then: "up[i] = false"}
    repair: {for: i in 1..3, when: "not up[i]", after: "repairs[i]", then: "up[i] = true"}
  quantities: {q: {average: "sum(i, 1, 3, up[i]) < 2"}}`

func twoOfThree(a, b, c float64) float64 { return a*b + a*c + b*c - 2*a*b*c }

// A cold standby pair fails when a life ends before the other's repair.
const standby = `
model:
  state: {failed: 0}
  events:
    fail: {when: failed < 2, after: weibull(shape=2, scale=1e4), then: failed += 1}
    repair: {when: failed > 0, after: 1, then: failed -= 1}
  quantities: {q: {total: 1, until: failed == 2}}`

// An M/M/1 queue at a load of one half fills by a long climb, with many services on the way.
const overflow = `
model:
  state: {present: 0}
  events:
    arrive: {when: present < 14, rate: 0.5, then: present += 1}
    depart: {when: present > 0, rate: 1, then: present -= 1}
  quantities: {q: {average: present == 14}}`

func rare(name string, replications int64, text string, truth float64) trial {
	t := described(name, "splitting", replications, int(replications)/10, text, truth)
	t.estimator, t.tolerance = "weighted", 0.1
	return t
}

var rareCases = []trial{
	rare("two ways to fail, 2e-9", 512, twoWays("1"), twoWaysTruth),
	rare("two ways, one with a heavy tail", 512, twoWays("lognormal(mean=1, sd=7)"), twoWaysTruth),
	rare("unequal rates and laws, 1e-6", 512, unequalRates,
		twoOfThree(downShare(1e-2), downShare(1e-4), downShare(1e-6))),
	rare("a standby pair's MTTF, 9e11", 512, standby, 1e4*math.Gamma(1.5)*(1-1/math.Expm1(-1e-8))),
	rare("a mission with ageing, 2e-13", 512, minimalRepair("{final: count >= 3, at: 0.1}"), 1e-12/6*(1-0.75e-4)),
	rare("a queue that overflows, 3e-5", 4096, overflow, 1/(math.Exp2(15)-1)),
}
