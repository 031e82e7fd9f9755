package report

import (
	"fmt"

	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// section tells all about a check, with at most the given number of its points.
func (c *check) section(equations []document.Block, figures []document.Figure, rows int) []document.Block {
	blocks := []document.Block{
		document.Heading{Text: c.name(), Minor: true, ID: c.anchor()},
		document.Paragraph{Text: c.account(), Tone: c.tone()},
	}
	blocks = append(append(blocks, equations...), c.facts())
	if all := warnings(c); len(all) > 0 {
		blocks = append(blocks, warningList(all))
	}
	for _, f := range figures {
		blocks = append(blocks, f)
	}
	return append(blocks, c.table(c.gravest(rows)))
}

func (c *check) facts() document.Facts {
	claim := fmt.Sprintf("%s: %s", c.Claim.Kind, c.Claim.Text)
	if c.Optimum != "" {
		claim = "the best " + c.Optimum + ", by " + claim
	}
	return document.Facts{
		{Name: "Source", Text: clip(c.Source)},
		{Name: "Remark", Text: clip(c.Reason)},
		{Name: "Claim", Text: clip(claim)},
		{Name: "Numerical error", Text: c.numericalError()},
		{Name: "Quantity", Text: clip(c.Quantity) + ", against the " + c.reference()},
		{Name: "Parameters", Text: clip(c.Parameters.String())},
		{Name: "Errors", Text: errorSummary(c.Errors)},
		{Name: "Argument errors", Text: errorSummary(c.ArgumentErrors)},
	}
}

// numericalError gives the largest error bound of an expression's values, if it has any.
func (c *check) numericalError() string {
	bound := 0.0
	for _, p := range c.points {
		bound = max(bound, float64(p.ErrorBound))
	}
	switch {
	case c.Claim.Kind != results.ExpressionClaim || c.Optimum != "" || bound == 0:
		return ""
	case !results.Number(bound).Defined():
		return "unbounded"
	}
	return "at most " + words.Short(bound, 2) + " in the claim"
}

func errorSummary(e *results.ErrorSummary) string {
	if e == nil {
		return ""
	}
	worst := signedPercent(results.Number(e.Worst))
	return fmt.Sprintf("%s, worst %s, over %s", sizes(e), worst, words.Count(e.Points, "point"))
}

// A column is a heading with the way to fill its cells.
type column struct {
	document.Column
	cell func(point) string
}

func numeric(name string, cell func(point) string) column {
	return column{document.Column{Name: name, Numeric: true}, cell}
}

func (c *check) columns() (all []column) {
	for _, k := range c.keys() {
		all = append(all, column{document.Column{Name: k.name, Numeric: k.numeric}, k.label})
	}
	if c.Optimum == "" {
		all = append(all,
			numeric("claim", func(p point) string { return p.claimed() }),
			numeric("estimate", point.estimate),
			numeric("error", func(p point) string { return signedPercent(p.shownError()) }))
	} else {
		all = append(all,
			numeric("claimed "+clip(c.Optimum), func(p point) string { return argument(p.optimum().ClaimedArgument) }),
			numeric("best "+clip(c.Optimum), func(p point) string { return argument(p.optimum().ExactArgument) }),
			numeric("loss", point.estimate),
			numeric("relative loss", func(p point) string { return percent(p.shownError()) }))
	}
	all = append(all, column{document.Column{Name: "band", Numeric: true, Minor: true}, point.band})
	if c.simulated() {
		heading := document.Column{Name: "replications", Numeric: true, Minor: true}
		all = append(all, column{heading, func(p point) string { return fmt.Sprint(p.Replications) }})
	}
	return append(all, column{document.Column{Name: "verdict"}, func(p point) string { return string(p.Verdict) }})
}

func (c *check) table(points []point) document.Table {
	table := document.Table{Folded: len(points) > mostOpenRows}
	switch {
	case len(points) < len(c.points):
		table.Caption = fmt.Sprintf("The %d worst of %d points. The CSV form has all.", len(points), len(c.points))
	case table.Folded:
		table.Caption = fmt.Sprintf("All %d points", len(points))
	}
	columns := c.columns()
	for _, column := range columns {
		table.Columns = append(table.Columns, column.Column)
	}
	for _, p := range points {
		row := document.Row{Tone: verdictTones[p.Verdict]}
		for _, column := range columns {
			row.Cells = append(row.Cells, column.cell(p))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}
