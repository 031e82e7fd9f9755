package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A view is the results as every form tells them.
type view struct {
	*results.Results
	scenarios []scenario
	checks    []*check
}

type scenario struct {
	*results.Scenario
	checks []*check
}

type check struct {
	*results.Check
	scenario *results.Scenario
	origin   results.Origin // of the file
	id       string         // as in "03-12", for the twelfth check of the third scenario
	counts   results.Counts
	points   []point
}

type point struct {
	*results.Point
	check *check
	index int
}

func newView(r *results.Results) view {
	v := view{Results: r}
	for i := range r.Scenarios {
		s := scenario{Scenario: &r.Scenarios[i]}
		for j := range s.Checks {
			c := &check{
				Check: &s.Checks[j], scenario: s.Scenario, origin: r.Origin(),
				id: fmt.Sprintf("%02d-%02d", i+1, j+1), counts: s.Checks[j].Verdicts(),
			}
			for k := range c.Points {
				c.points = append(c.points, point{&c.Points[k], c, k})
			}
			s.checks = append(s.checks, c)
		}
		v.scenarios, v.checks = append(v.scenarios, s), append(v.checks, s.checks...)
	}
	return v
}

func (s scenario) title() string { return clip(cmp.Or(s.Title, s.Input.Name)) }

func (c *check) name() string { return clip(c.Name) }

// fullName tells the check from those of other scenarios.
func (c *check) fullName() string { return clip(c.scenario.Input.Name) + ": " + c.name() }

func (c *check) simulated() bool { return c.Against != results.ExactFormula }

func (p point) judge() results.Reference { return cmp.Or(p.Against, p.check.Against) }

// reference names what the claim is held against.
func (c *check) reference() string {
	if c.simulated() {
		return "simulation"
	}
	return "exact formula"
}

// onGrid reports whether simulation sought the best argument, at any point.
func (c *check) onGrid() bool { return slices.ContainsFunc(c.points, point.onGrid) }

func (p point) onGrid() bool { return p.Optimum != nil && p.Optimum.Grid != nil }

// bestKind says where the best argument comes from.
func (c *check) bestKind() string {
	if c.onGrid() {
		return "simulated"
	}
	return "exact"
}

// verdict adds the expectation where that is not the usual one.
func (c *check) verdict() string {
	switch {
	case c.Outcome == results.Unexpected:
		return string(c.Verdict) + ", unexpected"
	case c.Expect == results.ExpectAny:
		return string(c.Verdict) + ", measured"
	case c.Verdict == compare.Differs:
		return "differs, expected"
	}
	return string(c.Verdict)
}

func (c *check) tone() document.Tone {
	switch {
	case c.Outcome == results.Unexpected:
		return document.Bad
	case c.Outcome == results.Unsettled:
		return document.Doubtful
	case c.Verdict == compare.Agrees:
		return document.Good
	}
	return ""
}

var verdictTones = map[compare.Verdict]document.Tone{
	compare.Differs:      document.Bad,
	compare.Inconclusive: document.Doubtful,
}

// worst returns the point that stands for the check. It has the check's verdict.
func (c *check) worst() point {
	if c.Errors != nil && c.points[c.Errors.WorstPoint].Verdict == c.Verdict {
		return c.points[c.Errors.WorstPoint]
	}
	return slices.MaxFunc(c.points, byConcern)
}

// gravest returns at most n of the check's points, in their own order.
func (c *check) gravest(n int) []point {
	if len(c.points) <= n {
		return c.points
	}
	points := slices.SortedFunc(slices.Values(c.points), func(a, b point) int {
		return cmp.Or(byConcern(b, a), a.index-b.index)
	})[:n]
	slices.SortFunc(points, func(a, b point) int { return a.index - b.index })
	return points
}

// byConcern orders points by their verdict, and then by their error.
func byConcern(a, b point) int {
	return cmp.Or(a.gravity()-b.gravity(), cmp.Compare(a.errorSize(), b.errorSize()))
}

func (p point) gravity() int {
	switch {
	case p.Verdict == compare.Differs:
		return 3
	case p.Verdict == compare.Inconclusive:
		return 2
	case p.negligible():
		return 0
	}
	return 1
}

func (p point) errorSize() float64 {
	if !p.RelativeError.Defined() {
		return math.Inf(1)
	}
	return math.Abs(float64(p.RelativeError))
}

// negligible reports whether the point agrees only thanks to the absolute
// tolerance beside a relative one, so that its relative error says little.
func (p point) negligible() bool {
	t := p.check.Tolerance
	floored := t.Relative > 0 && t.Absolute > t.Relative*p.size() && p.errorSize() > t.Relative
	return p.Verdict == compare.Agrees && (floored || !p.RelativeError.Defined())
}

// rounding reports whether the claim's band is widened by its being a printed number.
func (p point) rounding() bool {
	return p.Optimum == nil && float64(p.Margin) > 1.001*p.check.Tolerance.Width(p.bandBase())
}

// borderline reports whether the error seems to belie the verdict, as it is a
// share of the estimate while the tolerance is one of the claim.
func (p point) borderline() bool {
	t, size := p.check.Tolerance, p.errorSize()
	return p.Optimum == nil && t.Absolute == 0 &&
		(p.Verdict == compare.Agrees && size > t.Width(1) ||
			p.Verdict == compare.Differs && size < t.Width(1) && p.Reason == "")
}

// size returns what the point's relative error is a share of.
func (p point) size() float64 {
	value := p.Estimate
	if p.Optimum != nil {
		value = p.Optimum.ExactValue
	}
	return compare.Range{Probability: p.check.Probability}.Size(float64(value))
}

// at places the point in a sentence, unless it is the check's only one.
func (p point) at() string {
	if len(p.Parameters) == 0 {
		return ""
	}
	return " at " + clip(p.Parameters.String())
}

// clip makes a user's text one line of a length that a page can bear.
func clip(text string) string {
	const longest = 1000
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return words.Line(text)
}

// optimum returns the point's optimum, or one with nothing defined.
func (p point) optimum() results.Optimum {
	if p.Optimum != nil {
		return *p.Optimum
	}
	nan := results.Number(math.NaN())
	return results.Optimum{
		ClaimedArgument: nan, ExactArgument: nan, ArgumentError: nan, ValueAtClaimed: nan, ExactValue: nan, ClaimedValue: nan,
	}
}
