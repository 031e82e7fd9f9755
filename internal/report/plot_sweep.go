package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/report/figure"
)

// sweepFigure shows curves along a key, and below them their errors.
func (c *check) sweepFigure(x key, curves []group) document.Figure {
	values := figure.Panel{Y: figure.Axis{Label: c.Quantity}}
	errors := figure.Panel{Y: c.errorAxis(c.points), Short: true}
	line, prefix := "claim", c.reference()+": "
	caption := fmt.Sprintf("Above, the claim (line) and the %s (marks, with intervals).", c.reference())
	if c.Optimum != "" {
		values.Y.Label, line, prefix = "best "+c.Optimum, c.bestKind(), "claim: "
		caption = fmt.Sprintf("Above, the %s that is best for %s: %s (line) and claimed (marks).",
			clip(c.Optimum), clip(c.Quantity), c.bestKind())
	}
	all := newMarks()
	for i, g := range curves {
		curve := figure.Series{Kind: figure.Line, Name: cmp.Or(g.label, line), Pen: figure.Blue + figure.Pen(i)}
		trend := figure.Series{Kind: figure.Line, Pen: curve.Pen}
		found, missed := newMarks(), newMarks()
		for _, p := range g.points {
			onLine, mark := p.pair(x.value(p))
			miss, _ := p.miss(x.value(p))
			curve.Data, trend.Data = append(curve.Data, onLine), append(trend.Data, miss)
			found.add(p, mark)
			missed.add(p, miss)
			all.add(p, figure.Datum{X: math.NaN(), Y: math.NaN()})
		}
		if len(curves) == 1 {
			values.Series, errors.Series = append([]figure.Series{curve}, found.named(prefix)...), missed[:]
			continue
		}
		values.Series = slices.Concat(values.Series, []figure.Series{curve}, found.inPen(curve.Pen))
		errors.Series = slices.Concat(errors.Series, []figure.Series{trend}, missed.inPen(curve.Pen))
	}
	if len(curves) > 1 { // the glyphs enter the legend once, in black
		all[2].Pen = figure.Black
		values.Series = append(values.Series, all.named(prefix)...)
	}
	values.Y.Log = spansDecades(values.Series, x.logarithmic())
	band, shared := c.narrowestBand(x, errors.Y)
	errors.Series = append([]figure.Series{band, zeroLine()}, errors.Series...)
	caption += " Below, the claim's " + errors.Y.Label + " and its tolerance band."
	if !shared {
		caption += " Where the curves' bands differ, the narrowest is shown."
	}
	return document.Figure{
		Caption: caption + c.errorCaption(errors.Y, c.points),
		Picture: figure.Figure{X: figure.Axis{Label: x.name, Log: x.logarithmic()}, Panels: []figure.Panel{values, errors}},
	}
}

// pair returns what a sweep draws of a point on its line, and as its mark.
func (p point) pair(x float64) (onLine, mark figure.Datum) {
	if p.check.Optimum != "" {
		best := p.optimum()
		return figure.Datum{X: x, Y: float64(best.ExactArgument)}, figure.Datum{X: x, Y: float64(best.ClaimedArgument)}
	}
	return figure.Datum{X: x, Y: float64(p.Claim)}, p.datum(x)
}

// narrowestBand returns the tolerance along a key, and whether all curves have much the same.
func (c *check) narrowestBand(x key, axis figure.Axis) (band figure.Series, shared bool) {
	band, shared = toleranceBand(make([]figure.Datum, len(x.levels))...), true
	seen := make([]bool, len(x.levels))
	for _, p := range c.points {
		i := x.of[p.index]
		_, margin := p.miss(x.value(p))
		if math.IsNaN(margin.High) && seen[i] {
			continue
		}
		margin.High = min(margin.High, 2*(axis.Max-axis.Min))
		margin.Low = -margin.High
		if seen[i] && math.Abs(margin.High/band.Data[i].High-1) > 0.1 {
			shared = false
		}
		if !seen[i] || !(band.Data[i].High < margin.High) {
			band.Data[i], seen[i] = margin, true
		}
	}
	return band, shared
}

// spansDecades reports whether a linear axis would flatten most of the values, which are all above 0.
func spansDecades(series []figure.Series, logarithmicSweep bool) bool {
	var ys []float64
	for _, s := range series {
		for _, d := range s.Data {
			if !math.IsNaN(d.Y) {
				ys = append(ys, d.Y)
			}
		}
	}
	if slices.Sort(ys); len(ys) == 0 || ys[0] <= 0 {
		return false
	}
	largest := ys[len(ys)-1]
	return largest > 50*ys[len(ys)/2] || logarithmicSweep && largest > 30*ys[0]
}
