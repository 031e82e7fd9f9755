package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/report/figure"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A namedFigure has the last part of its file's name.
type namedFigure struct {
	document.Figure
	name string
}

// portraitFigures draws the history and the chain, where there are such. The remark tells how the history was chosen.
func portraitFigures(p *results.Portrait, remark string) (figures []namedFigure) {
	if p == nil {
		return nil
	}
	if p.History.Number > 0 {
		figures = append(figures, namedFigure{historyFigure(p, remark), "history"})
	}
	if len(p.Chain.States) > 0 {
		figures = append(figures, namedFigure{chainFigure(p), "chain"})
	}
	return figures
}

func (s scenario) figures() []namedFigure {
	remark := ""
	if s.Portrait != nil && (s.Portrait.History.Number > 1 || s.Portrait.History.From > 0) {
		remark = " It was picked to show the most kinds of event, so it need not be typical."
	}
	return portraitFigures(s.Portrait, remark)
}

func historyFigure(p *results.Portrait, remark string) document.Figure {
	h := p.History
	timeline := figure.Timeline{From: h.From, To: h.To}
	for _, row := range h.Events {
		timeline.Events = append(timeline.Events, figure.Lane{Name: row.Name, Times: row.Times})
	}
	for _, track := range h.Tracks {
		lane := figure.Lane{Name: track.Name, Times: track.Times, Words: track.Words, Sloped: track.Flows}
		for _, value := range track.Values {
			lane.Values = append(lane.Values, float64(value))
		}
		timeline.Lanes = append(timeline.Lanes, lane)
	}
	caption := "One simulated history, from its start"
	if h.From > 0 {
		caption = "A stretch of one simulated history"
	}
	if h.Ends {
		caption += " to its end for " + clip(p.Quantity)
	}
	caption += ". Triangles mark the events." + remark
	if len(h.Omitted) > 0 {
		caption += " There is no room for all of " + clip(strings.Join(h.Omitted, ", ")) + "."
	}
	return document.Figure{Picture: timeline, Caption: caption}
}

func chainFigure(p *results.Portrait) document.Figure {
	var diagram figure.Diagram
	for _, s := range p.Chain.States {
		diagram.Nodes = append(diagram.Nodes, figure.Node{Text: clip(s.Values), Bold: s.First, Shaded: s.Last})
	}
	for _, t := range p.Chain.Transitions {
		arrow := figure.Arrow{From: t.From, To: t.To, Name: t.Event, Value: words.Short(t.Rate, 3)}
		diagram.Arrows = append(diagram.Arrows, arrow)
	}
	caption := fmt.Sprintf("The Markov chain that %s depends on, with each event's rate.", clip(p.Quantity))
	caption += " A history starts in a bold state"
	if slices.ContainsFunc(p.Chain.States, func(s results.State) bool { return s.Last }) {
		caption += ", and ends in a shaded one"
	}
	return document.Figure{Picture: diagram, Caption: caption + "."}
}

// TracePage is the name of the page that [Trace] writes.
const TracePage = "trace.html"

// Trace hands to save a page that shows a system with its traced history, and each picture by itself.
func Trace(m *catalog.Model, p *results.Portrait, seed uint64, save func(name string, content []byte) error) error {
	doc := document.Document{Title: clip(m.Summary)}
	doc.Add(document.Facts{
		{Name: "Model", Text: m.Name}, {Name: "Parameters", Text: clip(p.Parameters.String())},
		{Name: "Seed", Text: fmt.Sprint(seed)},
	})
	doc.Add(outlineTables(m)...)
	doc.Add(newTypesetter().set(nil, m)...)
	for _, f := range portraitFigures(p, "") {
		doc.Add(f.Figure)
		if err := save(f.name+".svg", figure.SVG(f.Picture, f.Caption)); err != nil {
			return err
		}
	}
	return save(TracePage, doc.HTML())
}
