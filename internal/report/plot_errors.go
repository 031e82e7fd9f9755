package report

import (
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/report/figure"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// miss returns the point's error with the interval that was judged, and the band that it was judged by.
func (p point) miss(x float64) (miss, band figure.Datum) {
	size := p.size()
	if p.check.absolute() {
		size = 1
	}
	miss = figure.Datum{
		X:    x,
		Y:    float64(p.Claim - p.Estimate),
		Low:  float64(p.Claim - p.High - p.ErrorBound),
		High: float64(p.Claim - p.Low + p.ErrorBound),
	}
	if p.Optimum != nil { // a loss counts upwards
		miss.Y, miss.Low, miss.High = -miss.Y, -miss.High, -miss.Low
	}
	miss.Y, miss.Low, miss.High = miss.Y/size, miss.Low/size, miss.High/size
	if math.IsInf(miss.Y, 0) || p.negligible() && !p.check.absolute() {
		miss.Y, miss.Low, miss.High = math.NaN(), 0, 0
	}
	return miss, figure.Datum{X: x, Low: -float64(p.Margin) / size, High: float64(p.Margin) / size}
}

// absolute reports whether the tolerance has no relative part, so that errors are best shown as differences.
func (c *check) absolute() bool { return c.Tolerance.Relative == 0 && c.Tolerance.Absolute > 0 }

func (c *check) errorName() string {
	if c.Optimum != "" {
		return "loss"
	}
	return "error"
}

// errorAxis spans the errors that count and the narrowest band. Where they dwarf that band it turns logarithmic.
func (c *check) errorAxis(points []point) figure.Axis {
	axis := figure.Axis{Label: c.errorName(), Percent: true}
	if c.absolute() {
		axis = figure.Axis{Label: "absolute " + c.errorName()}
	}
	narrowest := math.Inf(1)
	for _, p := range points {
		miss, band := p.miss(0)
		if band.High > 0 {
			narrowest = min(narrowest, band.High)
		}
		for _, y := range []float64{miss.Y, miss.Low, miss.High} {
			if math.Abs(y) < math.Inf(1) {
				axis.Min, axis.Max = min(axis.Min, y), max(axis.Max, y)
			}
		}
	}
	lowest := axis.Min
	if !math.IsInf(narrowest, 1) {
		axis.Min, axis.Max = min(axis.Min, -1.2*narrowest), max(axis.Max, 1.2*narrowest)
		if axis.Max-axis.Min > 40*narrowest {
			axis.Knee = narrowest
		}
	}
	if c.Optimum != "" {
		axis.Min = lowest
	}
	return axis
}

// errorCaption explains what a panel of errors cannot show by itself.
func (c *check) errorCaption(axis figure.Axis, points []point) (text string) {
	if axis.Knee > 0 {
		text = " The scale of the " + axis.Label + " is linear near 0 and logarithmic beyond."
	}
	hidden := 0
	for _, p := range points {
		if miss, _ := p.miss(0); math.IsNaN(miss.Y) {
			hidden++
		}
	}
	if hidden > 0 {
		text += fmt.Sprintf(" The %s is left out at %s, where it is undefined or only the absolute tolerance counts.",
			axis.Label, words.Count(hidden, "point"))
	}
	return text
}

func zeroLine() figure.Series {
	return figure.Series{Kind: figure.Horizontals, Data: []figure.Datum{{}}}
}

func toleranceBand(data ...figure.Datum) figure.Series {
	return figure.Series{Kind: figure.Band, Name: "tolerance", Pen: figure.Blue, Data: data}
}
