package results

import (
	"iter"

	"github.com/mcvalidate/mcvalidate/compare"
)

// An Outcome is how a check, or a whole run, ended against its expectation.
type Outcome string

// The outcomes.
const (
	AsExpected Outcome = "as_expected"
	Unexpected Outcome = "unexpected"
	Unsettled  Outcome = "inconclusive"
)

// Conclude sets the check's verdict and outcome from its points.
func (c *Check) Conclude() {
	switch counts := c.Verdicts(); {
	case counts.Differ > 0:
		c.Verdict = compare.Differs
	case counts.Inconclusive > 0:
		c.Verdict = compare.Inconclusive
	default:
		c.Verdict = compare.Agrees
	}
	switch {
	case c.Expect == ExpectAny || string(c.Expect) == string(c.Verdict):
		c.Outcome = AsExpected
	case c.Verdict == compare.Inconclusive:
		c.Outcome = Unsettled
	default:
		c.Outcome = Unexpected
	}
}

// Counts tallies verdicts.
type Counts struct{ Agree, Differ, Inconclusive int }

// Add counts one more verdict.
func (n *Counts) Add(v compare.Verdict) {
	switch v {
	case compare.Agrees:
		n.Agree++
	case compare.Differs:
		n.Differ++
	default:
		n.Inconclusive++
	}
}

// Verdicts counts the verdicts of the check's points.
func (c *Check) Verdicts() (counts Counts) {
	for i := range c.Points {
		counts.Add(c.Points[i].Verdict)
	}
	return counts
}

// Checks yields every check with its scenario.
func (r *Results) Checks() iter.Seq2[*Scenario, *Check] {
	return func(yield func(*Scenario, *Check) bool) {
		for i := range r.Scenarios {
			for j := range r.Scenarios[i].Checks {
				if !yield(&r.Scenarios[i], &r.Scenarios[i].Checks[j]) {
					return
				}
			}
		}
	}
}

// Outcome is the worst of the checks' outcomes.
func (r *Results) Outcome() Outcome {
	outcome := AsExpected
	for _, check := range r.Checks() {
		if check.Outcome != AsExpected && outcome != Unexpected {
			outcome = check.Outcome
		}
	}
	return outcome
}
