package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/report/figure"
	"github.com/mcvalidate/mcvalidate/internal/results"
)

const (
	mostFacets        = 4
	mostColumns       = 40
	mostHeatRows      = 40
	mostNumberColumns = 11 // with more, a number does not fit its cell
	mostNumberRows    = 20
)

// The shades are the same in every map, so that maps can be compared.
var (
	shadeLimits = []float64{0.001, 0.01, 0.05, 0.2}
	shadeNames  = [figure.Shades + 1]string{
		"undefined, or within the absolute tolerance", "< 0.1%", "0.1–1%", "1–5%", "5–20%", "> 20%",
	}
)

// heatMap shows the errors over two keys. Further keys give a panel for each of
// their settings, or if those are many, the worst over them.
func (c *check) heatMap(x, y key, rest []key) document.Figure {
	caption := fmt.Sprintf("The claim's %s in %s against the %s, in percent.",
		c.errorName(), clip(c.Quantity), c.reference())
	facets := groupBy(c.points, rest, mostFacets)
	if facets == nil {
		facets = []group{{"worst over " + names(rest), c.points}}
	}
	columns, rows := newBins(x, mostColumns), newBins(y, mostHeatRows)
	if columns.width > 1 || rows.width > 1 {
		caption += " A cell shows the worst of the points from its label up to the next."
	}
	f := figure.Figure{X: columns.axis()}
	for _, facet := range facets {
		panel := figure.Panel{Title: facet.label, Y: rows.axis(), Series: cells(facet.points, columns, rows)}
		f.Panels = append(f.Panels, panel)
	}
	caption += " Cells with no mark agree, at a tolerance of " + tolerance(c.Tolerance) + "."
	return document.Figure{Picture: f, Caption: caption}
}

// bins gathers a key's levels into few enough cells.
type bins struct {
	key
	width, count int
}

func newBins(k key, most int) bins {
	width := (len(k.levels) + most - 1) / most
	return bins{k, width, (len(k.levels) + width - 1) / width}
}

func (b bins) place(p point) int { return b.of[p.index] / b.width }

func (b bins) axis() figure.Axis {
	axis := figure.Axis{Label: b.name}
	brief := b.numeric && b.distinctAt(3)
	for i := range b.count {
		l := b.levels[i*b.width]
		if brief {
			l.label = short(results.Number(l.value), 3)
		}
		axis.Categories = append(axis.Categories, l.label)
	}
	return axis
}

// distinctAt reports whether so many digits tell the cells apart.
func (b bins) distinctAt(digits int) bool {
	for i := b.width; i < len(b.levels); i += b.width {
		if short(results.Number(b.levels[i].value), digits) == short(results.Number(b.levels[i-b.width].value), digits) {
			return false
		}
	}
	return true
}

// cells returns a series for each shade, then the marks of the cells that do not agree.
func cells(points []point, columns, rows bins) []figure.Series {
	worst := make([]point, columns.count*rows.count)
	for _, p := range points {
		if cell := &worst[rows.place(p)*columns.count+columns.place(p)]; cell.Point == nil || byConcern(p, *cell) > 0 {
			*cell = p
		}
	}
	series := make([]figure.Series, len(shadeNames))
	for i, name := range shadeNames {
		series[i] = figure.Series{Kind: figure.Cells, Name: name, Pen: figure.Pen(i)}
	}
	found := newMarks()
	found[2].Pen = figure.Black
	for _, p := range slices.DeleteFunc(worst, func(p point) bool { return p.Point == nil }) {
		cell, shade := figure.Datum{X: float64(columns.place(p)), Y: float64(rows.place(p))}, p.shade()
		mark := cell
		if columns.count <= mostNumberColumns && rows.count <= mostNumberRows {
			mark.X += 0.48 - 0.012*float64(columns.count)
			mark.Y += 0.2
			if shade > 0 {
				cell.Text = cellNumber(100 * p.RelativeError)
			}
		}
		series[shade].Data = append(series[shade].Data, cell)
		if p.Verdict != compare.Agrees {
			found.add(p, mark)
		}
	}
	series[1].Name = points[0].check.errorName() + " " + series[1].Name
	if len(series[0].Data) == 0 {
		series[0].Name = ""
	}
	return slices.Concat(series[1:], series[:1], found.named(""))
}

func (p point) shade() int {
	if p.negligible() || !p.RelativeError.Defined() {
		return 0
	}
	shade, _ := slices.BinarySearch(shadeLimits, p.errorSize())
	return shade + 1
}

// cellNumber writes a percentage in about four characters.
func cellNumber(x results.Number) string {
	var text string
	switch size := math.Abs(float64(x)); {
	case !x.Defined():
		return ""
	case size < 0.005:
		return "0"
	case size < 0.995:
		text = fmt.Sprintf("%.2f", x)
	case size < 9.95:
		text = fmt.Sprintf("%.1f", x)
	case size < 1e4:
		text = fmt.Sprintf("%.0f", x)
	default:
		text = shortExponent.Replace(fmt.Sprintf("%.0e", x))
	}
	return strings.Replace(text, "-", "−", 1)
}
