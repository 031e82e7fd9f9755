// Package compare judges claims against simulation. It knows no model: bring a
// [sim.Experiment] of your own, or one that [sim.New] builds.
//
// A band goes round each claim. The verdict is [Agrees] when the estimate's
// interval lies inside the band and [Differs] when it lies clear of it. So too
// little data never passes, and much data never fails a claim that is within
// its tolerance.
package compare

import (
	"fmt"
	"math"
)

// A Verdict is the judgement on one claim.
type Verdict string

// The verdicts.
const (
	Agrees       Verdict = "agrees"
	Differs      Verdict = "differs"
	Inconclusive Verdict = "inconclusive"
)

// DefaultTolerance is the relative tolerance of a claim that states none.
const DefaultTolerance = 0.01

// A Tolerance is how far the truth may lie from a claim. The wider of its two
// parts counts. The zero Tolerance stands for [DefaultTolerance].
type Tolerance struct {
	// Relative is a share of the claim v, and for a probability of the smaller of v and 1 − v.
	Relative float64 `json:"relative"`
	Absolute float64 `json:"absolute"`
}

// Width returns the tolerance round a value of the given size.
func (t Tolerance) Width(size float64) float64 {
	if t == (Tolerance{}) {
		t.Relative = DefaultTolerance
	}
	return max(t.Relative*size, t.Absolute)
}

// A Range holds the values that a quantity can take. The zero Range is unbounded.
type Range struct {
	Low, High float64
	// Probability makes relative tolerances refer to the smaller of v and 1 − v.
	Probability bool
}

// Size returns what a relative tolerance or error at v is a share of.
func (r Range) Size(v float64) float64 {
	if r.Probability {
		return min(math.Abs(v), math.Abs(1-v))
	}
	return math.Abs(v)
}

// A Claim is what someone says a quantity is.
type Claim struct {
	Value     float64
	Tolerance Tolerance
	// Rounding is half a unit of a printed number's last digit. It widens the band.
	Rounding float64
	// ErrorBound is a formula's numerical error. It counts against both verdicts.
	ErrorBound float64
	// Range is the quantity's. A claim outside it differs.
	Range Range
}

// Margin is the half-width of the claim's band.
func (c Claim) Margin() float64 { return c.Tolerance.Width(c.Range.Size(c.Value)) + c.Rounding }

// A Result is a claim's verdict, with the estimate behind it.
type Result struct {
	Claim    Claim
	Estimate Estimate
	Verdict  Verdict
	// Reason explains a verdict that the numbers alone do not.
	Reason string
	// ReplicationsNeeded is about how many would settle an inconclusive verdict; 0 if unknown.
	ReplicationsNeeded float64
	// MarginInReach is 0 unless the budget plainly cannot show agreement. It is then about the least margin
	// for which it could.
	MarginInReach float64
}

func (r Result) String() string {
	text := fmt.Sprintf("%s: claim %.6g ± %.2g, estimate %.6g in [%.6g, %.6g] from %d replications",
		r.Verdict, r.Claim.Value, r.Claim.Margin(),
		r.Estimate.Value, r.Estimate.Low, r.Estimate.High, r.Estimate.Replications)
	if r.Reason != "" {
		text += "; " + r.Reason
	}
	return text
}

// Judge holds a claim against one estimate.
func Judge(c Claim, e Estimate) Result {
	r := Result{Claim: c, Estimate: e, Verdict: Differs, Reason: c.impossible()}
	if r.Reason != "" {
		return r
	}
	low, high, margin := e.Low-c.Value-c.ErrorBound, e.High-c.Value+c.ErrorBound, c.Margin()
	switch {
	case e.Doubt != "":
		r.Verdict, r.Reason = Inconclusive, e.Doubt
	case low > margin || high < -margin:
	case low >= -margin && high <= margin:
		r.Verdict = Agrees
	case e.Open != "":
		r.Verdict, r.Reason = Inconclusive, e.Open
	default:
		r.Verdict = Inconclusive
		r.Reason, r.ReplicationsNeeded = c.remedy(e)
	}
	return r
}

func (c Claim) impossible() string {
	slack := c.Rounding + c.ErrorBound
	switch {
	case math.IsNaN(c.Value):
		return "the claim is not a number"
	case math.IsInf(c.Value, 0):
		return "the claim is infinite"
	case c.Range.Low < c.Range.High && (c.Value+slack < c.Range.Low || c.Value-slack > c.Range.High):
		return fmt.Sprintf("the claim %.6g is outside the quantity's range, %g to %g", c.Value, c.Range.Low, c.Range.High)
	}
	return ""
}

// remedy says what would settle a claim whose interval straddles the edge of its band.
func (c Claim) remedy(e Estimate) (reason string, replications float64) {
	offset := e.Value - c.Value
	if e.Replications > 0 && e.Low <= c.Value && c.Value <= e.High { // the offset may be all noise
		offset = c.Margin() / 4
	}
	room := math.Abs(math.Abs(offset)-c.Margin()) - c.ErrorBound
	switch {
	case c.Margin() == 0:
		return "a relative tolerance leaves no room round this value; add an absolute one, as in tolerance: [1%, 1e-4]", 0
	case room <= 0 || e.Replications == 0:
		return "the formula's error bound reaches across the edge of the tolerance", 0
	case math.IsInf(e.High-e.Low, 0) || math.IsNaN(room):
		return "the sample is too small to bound the estimate", 0
	}
	excess := max(e.High-e.Value, e.Value-e.Low) / room
	if e.StdError > 0 { // with no spread an interval shrinks as 1/n, not 1/√n
		excess *= excess
	}
	replications = math.Ceil(float64(e.Replications) * max(excess, 1.5))
	if replications > math.MaxInt64 {
		return "the interval allows for outcomes so large that no sample would settle it", 0
	}
	return fmt.Sprintf("about %.1g replications would settle it", replications), replications
}

// An Estimate is what a simulation found.
type Estimate struct {
	// Value is NaN if the sample holds nothing to estimate from, and Doubt then says so.
	Value, StdError float64
	// Low and High bound the interval. They are infinite where the sample gives no bound.
	Low, High float64
	// Replications counts histories, or renewal cycles. Events counts their steps.
	Replications, Events int64
	// Technique is "plain", or names the variance reduction that was used.
	Technique string
	// Doubt, unless empty, says why the interval cannot be trusted. No verdict rests on it then.
	Doubt    string
	Warnings []string
	// Open, unless empty, says why no sample can bound one side of the interval, or both. A claim can then still
	// differ on the other side.
	Open string
	// RestsOn sums up the evidence behind the interval of a described system.
	RestsOn string
}

// Within returns the estimate with its interval cut to what a quantity can be.
func (e Estimate) Within(r Range) Estimate {
	if r.Low < r.High && !math.IsNaN(e.Value) {
		e.Low, e.High = max(e.Low, min(r.Low, e.Value)), min(e.High, max(r.High, e.Value))
	}
	return e
}
