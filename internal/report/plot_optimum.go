package report

import (
	"fmt"

	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/report/figure"
	"github.com/mcvalidate/mcvalidate/internal/results"
)

// optimumFigure shows the quantity round the best argument and the claimed one.
func optimumFigure(p point) document.Figure {
	o, c := p.Optimum, p.check
	series := []figure.Series{curve(c.bestKind(), figure.Blue, o.Curve)}
	if len(o.ClaimedCurve) > 0 {
		series = append(series, curve(c.Claim.Text, figure.Red, o.ClaimedCurve))
	}
	mark := func(kind figure.Kind, pen figure.Pen, name string, at, value results.Number) {
		if data := []figure.Datum{{X: float64(at), Y: float64(value)}}; at.Defined() {
			series = append(series,
				figure.Series{Kind: figure.Verticals, Pen: pen, Data: data},
				figure.Series{Kind: kind, Pen: pen, Data: data, Name: name + argument(at)})
		}
	}
	mark(figure.Dots, figure.Blue, "best: ", o.ExactArgument, o.ExactValue)
	mark(figure.Rings, figure.Red, "claimed: ", o.ClaimedArgument, o.ValueAtClaimed)

	along := key{}
	for _, at := range o.Curve {
		along.levels = append(along.levels, level{value: at.Argument})
	}
	caption := fmt.Sprintf("The %s %s against %s. The claimed optimum loses %s.",
		c.bestKind(), clip(c.Quantity), clip(c.Optimum), percent(p.shownError()))
	if !o.ExactArgument.Defined() {
		caption += " There is no finite optimum."
	}
	return document.Figure{Caption: caption, Picture: figure.Figure{
		X:      figure.Axis{Label: c.Optimum, Log: along.logarithmic()},
		Panels: []figure.Panel{{Y: figure.Axis{Label: c.Quantity}, Series: series}},
	}}
}

func curve(name string, pen figure.Pen, points []results.CurvePoint) figure.Series {
	series := figure.Series{Kind: figure.Line, Name: name, Pen: pen}
	for _, at := range points {
		series.Data = append(series.Data, figure.Datum{X: at.Argument, Y: at.Value})
	}
	return series
}
