package verify

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study"
)

// With another engine or arithmetic, what was typed must be the same, what was
// computed must be near, and the stored intervals must meet the new ones. Each
// run's intervals hold together at its confidence, so a sound file fails with
// at most twice the chance that the confidence leaves.
//
// All that follows from those numbers must follow from them in the file too.
// Otherwise an edited file could pass by naming another engine.

const (
	// slack is the share by which rounding may move a computed number.
	slack = 1e-9
	// searchSlack is the share by which two searches for an optimum may end apart.
	searchSlack = 1e-3
	// gridSlack is the share of the tolerance by which the best values of two pilots' grids may lie apart.
	gridSlack = 0.25
)

func (c *Comparison) likeCheck(place Place, was, now results.Check) {
	c.same(place, was, now, "points", "parameters", "verdict", "outcome", "errors", "argument_errors")
	c.likeParameters(place, was.Parameters, now.Parameters)
	follows := was
	follows.Conclude()
	if follows.Verdict != was.Verdict || follows.Outcome != was.Outcome {
		c.add(place, "verdict", fmt.Sprintf("is %s (%s), but its points make it %s (%s)",
			was.Verdict, was.Outcome, follows.Verdict, follows.Outcome))
	}
	study.Summarize(&follows)
	c.soundSummary(place, "errors", was.Errors, follows.Errors)
	c.soundSummary(place, "argument_errors", was.ArgumentErrors, follows.ArgumentErrors)
}

func (c *Comparison) soundSummary(place Place, field string, was, follows *results.ErrorSummary) {
	if was != nil && follows != nil && near(results.Number(was.Percentile95), results.Number(follows.Percentile95), 0) {
		follows.Percentile95 = was.Percentile95 // it is interpolated, so the arithmetic shows in it
	}
	if a, b := stored(reflect.ValueOf(was)), stored(reflect.ValueOf(follows)); a != b {
		c.add(place, field, fmt.Sprintf("is %s, but the points make it %s", a, b))
	}
}

func (c *Comparison) likeParameters(place Place, was, now results.Parameters) {
	if !slices.EqualFunc(was, now, func(a, b results.Parameter) bool {
		x, isNumber := a.Number()
		y, _ := b.Number()
		return a == b || a.Name == b.Name && isNumber && near(results.Number(x), results.Number(y), 0)
	}) {
		c.add(place, "parameters", changed(was.String(), now.String()))
	}
}

// likePoint is told which withdrawn estimator the stored point rests on, if any.
func (c *Comparison) likePoint(place Place, probability bool, withdrawn string, was, now results.Point) {
	if withdrawn != "" {
		c.Withdrawn++
	}
	c.likeParameters(place, was.Parameters, now.Parameters)
	// A file cannot buy room with its own bound.
	bounds := min(defined(was.ErrorBound), defined(now.Margin)) + defined(now.ErrorBound)
	c.near(place, "claim", was.Claim, now.Claim, bounds)
	onGrid := now.Optimum != nil && now.Optimum.Grid != nil
	if !onGrid || was.Verdict != compare.Inconclusive && now.Verdict != compare.Inconclusive { // a grid's is simulated
		c.near(place, "margin", was.Margin, now.Margin, bounds+searchSlack*defined(now.Margin))
	}
	c.likeOptimum(place, was.Optimum, now.Optimum)

	low, high := interval(was)
	newLow, newHigh := interval(now)
	room := slack * math.Abs(defined(now.Estimate))
	if now.Optimum != nil { // the two losses are of slightly different arguments
		room += searchSlack * (math.Abs(defined(now.Estimate)) + defined(now.Margin))
	}
	if onGrid {
		room += gridSlack * defined(now.Margin)
	}
	switch estimate := float64(was.Estimate); {
	case withdrawn == "" && (low > newHigh+room || high < newLow-room):
		c.add(place, "estimate", fmt.Sprintf("is %.6g in [%.6g, %.6g] in the file, and %.6g in [%.6g, %.6g] when run again",
			estimate, low, high, now.Estimate, newLow, newHigh))
	case estimate < low-room || estimate > high+room:
		c.add(place, "estimate", fmt.Sprintf("is %.6g, outside its own interval [%.6g, %.6g]", estimate, low, high))
	default:
		c.soundError(place, probability, was)
	}
	c.likeVerdict(place, withdrawn, was, now)
}

func (c *Comparison) likeOptimum(place Place, was, now *results.Optimum) {
	if was == nil || now == nil {
		if was != now {
			c.add(place, "optimum", "is in only one of the file and the new run")
		}
		return
	}
	like := func(field string, was, now results.Number) {
		c.near(place, "optimum."+field, was, now, searchSlack*math.Abs(defined(now)))
	}
	like("claimed_argument", was.ClaimedArgument, now.ClaimedArgument)
	like("claimed_value", was.ClaimedValue, now.ClaimedValue)
	if now.Grid != nil { // the rest is simulated, and is compared through the loss and the margin
		return
	}
	like("exact_argument", was.ExactArgument, now.ExactArgument)
	like("argument_error", 1+was.ArgumentError, 1+now.ArgumentError)
	like("value_at_claimed", was.ValueAtClaimed, now.ValueAtClaimed)
	like("exact_value", was.ExactValue, now.ExactValue)
}

// soundError checks that the stored relative error is that of the stored numbers.
func (c *Comparison) soundError(place Place, probability bool, p results.Point) {
	miss, base := p.Claim-p.Estimate, p.Estimate
	if p.Optimum != nil {
		miss, base = p.Estimate, p.Optimum.ExactValue
	}
	follows := miss / results.Number(compare.Range{Probability: probability}.Size(float64(base)))
	if follows.Defined() && !near(p.RelativeError, follows, slack) {
		c.add(place, "relative_error", fmt.Sprintf("is %.6g, but the stored claim and estimate make it %.6g",
			p.RelativeError, follows))
	}
}

// likeVerdict lets a verdict change only to or from inconclusive, and only if the stored numbers bear it out.
func (c *Comparison) likeVerdict(place Place, withdrawn string, was, now results.Point) {
	// The file holds null for infinity and NaN alike, so its numbers cannot bear this verdict out.
	// But no chance is involved, and so the new run's must be the same.
	if !was.Estimate.Defined() && !now.Estimate.Defined() && now.Replications == 0 {
		if was.Verdict != now.Verdict {
			c.add(place, "verdict", changed(string(was.Verdict), string(now.Verdict)))
		}
		return
	}
	low, high := interval(was)
	margin := compare.Tolerance{Absolute: max(defined(was.Margin), math.SmallestNonzeroFloat64)} // 0 would stand for 1%
	follows := compare.Judge(
		compare.Claim{Value: float64(was.Claim), Tolerance: margin, ErrorBound: defined(was.ErrorBound)},
		compare.Estimate{Value: float64(was.Estimate), Low: low, High: high},
	).Verdict
	switch {
	case was.Verdict != follows && (was.Verdict == compare.Agrees || was.Reason == ""):
		c.add(place, "verdict", fmt.Sprintf("is %s, but the stored numbers make it %s", was.Verdict, follows))
	case was.Verdict == now.Verdict || was.Verdict == compare.Inconclusive:
	case withdrawn != "":
		c.add(place, "verdict", fmt.Sprintf("no longer holds: it %s, and the file's estimator is withdrawn (%s)",
			changed(string(was.Verdict), string(now.Verdict)), withdrawn))
	case now.Verdict == compare.Inconclusive && was.Verdict == follows:
		c.Unconfirmed++
	default:
		c.add(place, "verdict", changed(string(was.Verdict), string(now.Verdict)))
	}
}

func (c *Comparison) near(place Place, field string, was, now results.Number, allowance float64) {
	if !near(was, now, allowance) {
		c.add(place, field, changed(stored(reflect.ValueOf(was)), stored(reflect.ValueOf(now))))
	}
}

func near(a, b results.Number, allowance float64) bool {
	if !a.Defined() || !b.Defined() {
		return a.Defined() == b.Defined()
	}
	return math.Abs(float64(a-b)) <= allowance+slack*math.Abs(float64(b))
}

// interval reads an undefined end as no bound.
func interval(p results.Point) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	if p.Low.Defined() {
		low = float64(p.Low)
	}
	if p.High.Defined() {
		high = float64(p.High)
	}
	return low, high
}

// defined returns 0 for an undefined number.
func defined(x results.Number) float64 {
	if !x.Defined() {
		return 0
	}
	return float64(x)
}
