package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const undefined = "n/a"

var shortExponent = strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e")

// short writes at most the given number of significant digits.
func short(x results.Number, digits int) string {
	if !(2 * x).Defined() { // rounding the very largest would overflow
		return undefined
	}
	return shortExponent.Replace(words.Short(float64(x)+0, digits)) // adding 0 turns −0 into 0
}

// percent writes a share with two or three digits.
func percent(share results.Number) string {
	switch size := math.Abs(float64(share)); {
	case !(100 * share).Defined():
		return undefined
	case size >= 1e3 || size > 0 && size < 1e-5:
		return shortExponent.Replace(strconv.FormatFloat(100*float64(share), 'e', 0, 64)) + "%"
	case size < 0.01:
		return short(100*share, 2) + "%"
	}
	return short(100*share, 3) + "%"
}

func signedPercent(share results.Number) string {
	if share > 0 && (100 * share).Defined() {
		return "+" + percent(share)
	}
	return percent(share)
}

// halfWidth is the longer arm of the point's interval.
func (p point) halfWidth() results.Number { return max(p.High-p.Estimate, p.Estimate-p.Low) }

// rounded writes a value down to the digit that the point's interval, its
// tolerance and its size make worth reading.
func (p point) rounded(x results.Number) string {
	if !x.Defined() && p.Infinite != 0 && p.Verdict == compare.Agrees {
		return words.Exact(math.Inf(p.Infinite))
	}
	if !x.Defined() || x == 0 {
		return short(x, 1)
	}
	unit := 1e-4 * compare.Range{Probability: p.check.Probability}.Size(float64(x))
	if half := float64(p.halfWidth()); half > unit && p.halfWidth().Defined() {
		unit = half / 10
	}
	if p.Margin > 0 {
		unit = min(unit, float64(p.Margin))
	}
	magnitude := math.Floor(math.Log10(math.Abs(float64(x))))
	most := 10.0
	if p.check.Probability && x > 1-1e-7 && x < 1 { // what matters comes after the nines
		most = 16
	}
	digits := int(max(2, min(magnitude-math.Floor(math.Log10(unit))+1, most)))
	if unit == 0 || magnitude < -4 || magnitude > 8 {
		return short(x, min(digits, 5))
	}
	return strconv.FormatFloat(float64(x), 'f', max(0, digits-1-int(magnitude)), 64)
}

// claimed keeps all the digits of a number that was typed.
func (p point) claimed() string {
	shown, kind := p.rounded(p.Claim), p.check.Claim.Kind
	isTyped := kind == results.PrintedClaim || kind != results.FormulaClaim && kind != results.ExpressionClaim &&
		float64(p.Claim) == words.Rounded(float64(p.Claim), 6)
	if x, err := strconv.ParseFloat(shown, 64); err == nil && isTyped && x != float64(p.Claim) {
		return short(p.Claim, 15)
	}
	return shown
}

// interval writes the estimate's interval by its ends.
func (p point) interval() string { return "[" + p.rounded(p.Low) + ", " + p.rounded(p.High) + "]" }

// estimate writes the estimate with its interval, by ± where that is near enough to symmetric.
func (p point) estimate() string {
	value := p.rounded(p.Estimate)
	switch {
	case p.Infinite != 0:
		return words.Exact(math.Inf(p.Infinite)) + " (exact)"
	case !p.Estimate.Defined():
		return value
	case p.judge() == results.ExactFormula:
		return value + " (exact)"
	case p.halfWidth().Defined() && p.High-p.Low >= 1.5*p.halfWidth():
		return value + " ± " + short(p.halfWidth(), 2)
	}
	return value + " " + p.interval()
}

// argument writes a best argument, which is undefined where no PM is best.
func argument(x results.Number) string {
	if !x.Defined() {
		return "none"
	}
	return short(x, 4)
}

// shownError is the relative error, or 0 if that is only the rounding of two exact values, or of a search.
func (p point) shownError() results.Number {
	const noise = 1e-5
	if p.Replications == 0 && math.Abs(float64(p.RelativeError)) < min(noise, p.check.Tolerance.Relative/1000) {
		return 0
	}
	return p.RelativeError
}

// glance returns the claim, what it is held against, and the error.
func (p point) glance() (claim, estimate, miss string) {
	if o := p.Optimum; o != nil {
		return argument(o.ClaimedArgument), argument(o.ExactArgument) + " is best", "loss " + percent(p.shownError())
	}
	return p.claimed(), p.estimate(), signedPercent(p.shownError())
}

// band says how far the claim may be off. Where that is no plain share of the claim, it gives the
// distance, and then the distance as the same kind of share as the error.
func (p point) band() string {
	sign, t := "±", p.check.Tolerance
	if p.Optimum != nil {
		sign = "≤ "
	}
	relative := t.Absolute == 0 || t.Relative*p.bandBase() >= t.Absolute
	switch share := p.Margin / results.Number(p.size()); {
	case !p.Margin.Defined():
		return sign + tolerance(t)
	case relative && !p.rounding():
		return sign + tolerance(compare.Tolerance{Relative: t.Relative})
	case share.Defined():
		return sign + short(p.Margin, 3) + " (" + percent(share) + ")"
	}
	return sign + short(p.Margin, 3)
}

// bandBase returns what a relative tolerance is a share of.
func (p point) bandBase() float64 {
	if p.Optimum != nil {
		return p.size()
	}
	return compare.Range{Probability: p.check.Probability}.Size(float64(p.Claim))
}

func tolerance(t compare.Tolerance) string {
	relative, absolute := percent(results.Number(t.Relative)), short(results.Number(t.Absolute), 6)
	switch {
	case t.Absolute == 0:
		return percent(results.Number(t.Width(1)))
	case t.Relative == 0:
		return absolute
	}
	return relative + " or " + absolute
}

// confidence keeps every digit, so that 99.9999% is not shown as 100%.
func confidence(level float64) string { return short(results.Number(100*level), 12) + "%" }
