// Package words reads numbers and names as people type or paste them, and
// writes them as people read them.
package words

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

var pasted = strings.NewReplacer(
	"−", "-", "–", "-", "‐", "-", "‑", "-", "—", "-",
	"“", `"`, "”", `"`, "„", `"`, "‘", "'", "’", "'",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u200b", "", "\ufeff", "",
)

// Plain replaces the typographic dashes, quotes, spaces and wide letters of pasted text by ASCII.
func Plain(text string) string { return strings.TrimSpace(pasted.Replace(width.Fold.String(text))) }

var (
	decimal        = regexp.MustCompile(`^[+-]?(?:\d+\.?(\d*)|\.(\d+))(?:[eE]([+-]?\d{1,4}))?$`)
	oneGroup       = regexp.MustCompile(`^[+-]?[1-9]\d{0,2},\d{3}$`)
	manyGroups     = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:[ _,]\d{3})+(?:\.\d*)?$`)
	severalNumbers = regexp.MustCompile(`\d[ ,]\d`)
	errNotANumber  = errors.New("it must be a number, such as 0.6 or 1e-3")
)

// ErrTwoReadings ends the error for a number such as 1,500.
var ErrTwoReadings = errors.New("so write one of those")

// ParseNumber reads a finite number. It takes a decimal comma, a percentage, a
// fraction such as 2/3, and grouped digits, unless that could be read two
// ways. Its error is the broken rule, fit to follow "x is 1,000; ".
func ParseNumber(text string) (float64, error) {
	top, bottom, fraction := strings.Cut(text, "/")
	x, _, err := ParsePrinted(top)
	if err != nil || !fraction {
		return x, err
	}
	divisor, _, err := ParsePrinted(bottom)
	if err != nil || divisor == 0 || math.IsInf(x/divisor, 0) {
		return 0, errNotANumber
	}
	return x / divisor, nil
}

// ParsePrinted reads a rounded number, and returns half a unit of its last typed digit too.
func ParsePrinted(text string) (x, rounding float64, err error) {
	text, percent := strings.CutSuffix(strings.Trim(Plain(text), `"'`), "%")
	text = strings.TrimSpace(text)
	switch {
	case oneGroup.MatchString(text):
		return 0, 0, fmt.Errorf("it could mean %s or %s, %w",
			strings.Replace(text, ",", ".", 1), strings.Replace(text, ",", "", 1), ErrTwoReadings)
	case manyGroups.MatchString(text):
		text = strings.NewReplacer(" ", "", "_", "", ",", "").Replace(text)
	default:
		text = strings.Replace(text, ",", ".", 1)
	}
	parts := decimal.FindStringSubmatch(text)
	if parts == nil {
		return 0, 0, errNotANumber
	}
	exponent, _ := strconv.Atoi(parts[3]) // 0 when there is none
	if percent {
		exponent -= 2
	}
	digits, _, _ := strings.Cut(strings.ToLower(text), "e")
	if x, err = strconv.ParseFloat(fmt.Sprintf("%se%d", digits, exponent), 64); err != nil {
		return 0, 0, errNotANumber
	}
	return x, math.Pow10(exponent-len(parts[1])-len(parts[2])) / 2, nil
}

// ParseCount reads a whole number that is 0 or more, such as 50 or 1e7.
func ParseCount(text string) (int64, error) {
	if oneGroup.MatchString(text) { // a count has no decimals
		text = strings.Replace(text, ",", "", 1)
	}
	x, err := ParseNumber(text)
	if err != nil || x != math.Floor(x) || x < 0 || x > 1e15 {
		return 0, errors.New("it must be a whole number from 0 to 1e15, such as 50 or 1e7")
	}
	return int64(x), nil
}

// Exact writes x in the shortest form that reads back as x.
func Exact(x float64) string {
	if size := math.Abs(x); size == 0 || size >= 1e-4 && size < 1e9 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Rounded returns x with at most the given number of significant digits.
func Rounded(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // FormatFloat's output parses
	return rounded
}

// Short writes x with at most the given number of significant digits.
func Short(x float64, digits int) string { return Exact(Rounded(x, digits)) }

// Percent writes a share as a percentage with three significant digits.
func Percent(share float64) string { return Short(100*share, 3) + "%" }

// Count writes n with its noun, in the plural unless n is 1.
func Count[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// ToPrecision writes x with the digits that an uncertainty leaves meaningful, and one more.
func ToPrecision(x, uncertainty float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return strings.NewReplacer("NaN", "undefined", "+Inf", "∞", "-Inf", "-∞").Replace(strconv.FormatFloat(x, 'g', -1, 64))
	}
	digits := 15.0
	if uncertainty > 0 && x != 0 {
		digits = min(max(math.Floor(math.Log10(math.Abs(x)))-math.Floor(math.Log10(uncertainty))+2, 3), digits)
	}
	return Short(x, int(digits))
}

// Joined says how a text was read that is one number, though it could be several. For any other it is empty.
func Joined(text string) string {
	if text = Plain(text); !strings.Contains(text, ",") { // a list with commas is read as one
		text = strings.Trim(text, "[] ")
	}
	x, err := ParseNumber(text)
	if err != nil || !severalNumbers.MatchString(text) {
		return ""
	}
	return fmt.Sprintf("%s is read as the one number %s", Quote(text), Exact(x))
}
