package report

import (
	"fmt"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
)

// mostAdvisable replications take days at the few million a second of a simple model.
const mostAdvisable = 1e12

// advice says what to do about a check that did not end as expected.
func (c *check) advice() string {
	switch {
	case c.Verdict == compare.Agrees:
		return `Remove "expect: differs", or tighten the tolerance if the difference you have in mind is smaller.`
	case c.Verdict == compare.Differs:
		return `Correct the claim or its parameters. If this error is acceptable, widen the tolerance; ` +
			`if it is known, write "expect: differs" with a reason.`
	case !c.simulated():
		return `Widen the tolerance, or try "against: simulation".`
	}
	needed, bandTooNarrow, doubted := 0.0, false, false
	for _, p := range c.points {
		if p.Verdict == compare.Inconclusive {
			needed, doubted = max(needed, p.ReplicationsNeeded), doubted || p.Reason != ""
			bandTooNarrow = bandTooNarrow || p.Margin <= p.ErrorBound
		}
	}
	switch {
	case needed > mostAdvisable:
		return "That is beyond simulation. " + c.withoutSimulation()
	case bandTooNarrow:
		return "No simulation can show agreement within so narrow a band. Widen the tolerance, or add an absolute one."
	case needed > 0:
		budget := shortExponent.Replace(fmt.Sprintf("%.0e", 2*needed)) // twice, as the need is a rough estimate
		return "Run again with --max-replications " + budget + ", or widen the tolerance."
	}
	if doubted { // such as an average that does not settle, which no budget mends
		return "If that is for want of data, a higher --max-replications may settle it. " + c.withoutSimulation()
	}
	return "A higher --max-replications may settle it. " + c.withoutSimulation()
}

func (c *check) withoutSimulation() string {
	if c.Claim == (results.Claim{Kind: results.FormulaClaim, Text: string(analytic.Exact)}) {
		return `The claim is the exact formula: try it at milder parameters, ` +
			`and judge your own claims here with "against: exact".`
	}
	return `Write "against: exact" if these parameters have an exact formula, or add an absolute tolerance.`
}
