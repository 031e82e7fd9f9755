package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/report/figure"
)

const (
	mostCurves     = 5
	mostListedRows = 40
)

// figures chooses the plots that suit the check's points.
func (c *check) figures() (figures []document.Figure) {
	if len(c.points) == 1 {
		if p := c.points[0]; len(p.optimum().Curve) > 0 {
			return []document.Figure{optimumFigure(p)}
		} else if c.Optimum == "" {
			return []document.Figure{pointFigure(p)}
		}
	}
	varied := slices.DeleteFunc(c.keys(), func(k key) bool { return len(k.levels) == 1 })
	// The key with the most numbers goes along the X axis; of equals, the fastest.
	keys := slices.Clone(varied)
	slices.Reverse(keys)
	slices.SortStableFunc(keys, func(a, b key) int { return cmp.Compare(b.claimToAxis(), a.claimToAxis()) })
	if curves := c.curves(keys); curves != nil {
		figures = append(figures, c.sweepFigure(keys[0], curves))
	}
	if len(keys) >= 2 && c.fills(keys[0], keys[1]) && (figures == nil || len(keys) == 2 && keys[1].numeric) {
		figures = append(figures, c.heatMap(keys[0], keys[1], keys[2:]))
	}
	if figures == nil {
		figures = append(figures, c.listFigure(varied))
	}
	return figures
}

func (k key) claimToAxis() float64 {
	if k.numeric {
		return float64(len(k.levels))
	}
	return 1 - 1/float64(len(k.levels))
}

// curves splits the points into a few curves along the first key, or returns nil.
func (c *check) curves(keys []key) []group {
	if len(keys) == 0 || !keys[0].numeric || len(keys[0].levels) < 3 {
		return nil
	}
	x, rest := keys[0], keys[1:]
	if len(x.levels) == len(c.points) && !slices.ContainsFunc(rest, func(k key) bool { return !k.follows(x) }) {
		rest = nil // they move with the first key, as in a table of optima
	}
	groups := groupBy(c.points, rest, mostCurves)
	if len(c.points) < 3*len(groups) {
		return nil
	}
	for _, g := range groups {
		slices.SortStableFunc(g.points, func(a, b point) int { return x.of[a.index] - x.of[b.index] })
	}
	return groups
}

// fills reports whether the points cover half the grid of two keys, and are too many for a list.
func (c *check) fills(x, y key) bool {
	cells := map[[2]int]bool{}
	for _, p := range c.points {
		cells[[2]int{x.of[p.index], y.of[p.index]}] = true
	}
	grid := len(x.levels) * len(y.levels)
	return x.numeric && y.numeric && len(cells) == grid || len(c.points) > mostListedRows && 2*len(cells) >= grid
}

// marks holds the series of the three verdicts, each with a glyph of its own.
type marks [3]figure.Series

var verdicts = []compare.Verdict{compare.Agrees, compare.Inconclusive, compare.Differs}

func newMarks() marks {
	return marks{{Kind: figure.Dots}, {Kind: figure.Rings}, {Kind: figure.Crosses, Pen: figure.Red}}
}

func (m *marks) add(p point, d figure.Datum) {
	i := slices.Index(verdicts, p.Verdict)
	m[i].Data = append(m[i].Data, d)
}

// named puts the verdicts that occur into the legend, the first with a prefix.
func (m marks) named(prefix string) []figure.Series {
	for i := range m {
		if len(m[i].Data) > 0 {
			m[i].Name, prefix = prefix+string(verdicts[i]), ""
		}
	}
	return m[:]
}

func (m marks) inPen(pen figure.Pen) []figure.Series {
	for i := range m {
		m[i].Pen = pen
	}
	return m[:]
}

// listFigure has a row for each point. It suits words, laws and scattered points.
func (c *check) listFigure(keys []key) document.Figure {
	points, found, band := c.gravest(mostListedRows), newMarks(), toleranceBand()
	var rows figure.Axis
	for i, p := range points {
		miss, margin := p.miss(float64(i))
		found.add(p, miss)
		band.Data = append(band.Data, margin)
		rows.Categories = append(rows.Categories, join(keys, func(k key) string {
			if k.numeric && len(keys) <= 3 {
				return k.name + " = " + k.label(p)
			}
			return k.label(p)
		}))
	}
	axis := c.errorAxis(points)
	caption := fmt.Sprintf("The claim's %s in %s against the %s, with its interval and tolerance band.",
		axis.Label, clip(c.Quantity), c.reference())
	if len(points) < len(c.points) {
		caption += fmt.Sprintf(" These are the %d worst of %d points.", len(points), len(c.points))
	}
	if len(keys) > 0 {
		caption += " Rows show " + names(keys) + "."
	}
	return document.Figure{Caption: caption + c.errorCaption(axis, points), Picture: figure.Figure{
		X: rows, Sideways: true,
		Panels: []figure.Panel{{Y: axis, Series: append([]figure.Series{band, zeroLine()}, found.named("")...)}},
	}}
}

// pointFigure shows one estimate beside its claim's band.
func pointFigure(p point) document.Figure {
	found, claim := newMarks(), float64(p.Claim)
	found.add(p, p.datum(0))
	series := []figure.Series{
		{Kind: figure.Horizontals, Name: "claim", Pen: figure.Blue, Data: []figure.Datum{{Y: claim}}},
		toleranceBand(figure.Datum{Low: claim - float64(p.Margin), High: claim + float64(p.Margin)}),
	}
	return document.Figure{
		Caption: "The claim in its tolerance band, and the " + p.check.reference() + " with its interval.",
		Picture: figure.Figure{X: figure.Axis{Categories: []string{""}}, Sideways: true, Panels: []figure.Panel{{
			Y: figure.Axis{Label: p.check.Quantity}, Series: append(series, found.named(p.check.reference()+": ")...),
		}}},
	}
}

// datum returns the estimate with its interval.
func (p point) datum(x float64) figure.Datum {
	return figure.Datum{X: x, Y: float64(p.Estimate), Low: float64(p.Low), High: float64(p.High)}
}
