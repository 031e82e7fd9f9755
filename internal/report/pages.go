package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Limits that keep a page usable however large the study. Beyond them a page
// keeps what matters most, and says so.
const (
	mostChecks    = 400
	mostRows      = 6000 // of points, on the page
	mostCheckRows = 1000
	mostOpenRows  = 12
	mostSurprises = 10
	mostFindings  = 100
)

// summary is the opening, a row for each check, and a section for each finding.
func (v view) summary() document.Document {
	shown, doc := v.opening()
	typeset, findings := newTypesetter(), v.leadingFindings()
	for _, s := range shown.scenarios {
		if len(v.scenarios) > 1 {
			doc.Add(document.Heading{Text: s.title()})
		}
		doc.Add(overview(s.checks))
		if all := warnings(s.checks...); len(all) > 0 {
			doc.Add(warningList(all))
		}
		doc.Add(typeset.listed(s, findings)...)
	}
	if len(findings) > 0 {
		doc.Add(document.Heading{Text: "Evidence for the findings"})
	}
	for _, c := range findings {
		doc.Add(c.section(typeset.ofCheck[c], nil, mostOpenRows)...)
	}
	doc.Add(v.closing()...)
	return doc
}

// full is the conclusion and a section for each check.
func (v view) full(figures func(*check) []document.Figure) document.Document {
	shown, doc := v.opening()
	if len(v.scenarios) > 1 {
		doc.Add(shown.differences()...)
		doc.Add(document.Heading{Text: "Contents"}, shown.contents())
	}
	rows := shown.rowsEach()
	typeset := newTypesetter()
	for _, s := range shown.scenarios {
		if len(v.scenarios) > 1 {
			doc.Add(document.Heading{Text: s.title(), ID: s.anchor()})
		}
		doc.Add(document.Facts{
			{Name: "Scenario", Text: clip(s.Input.Name)},
			{Name: "Model", Text: clip(s.Model)},
			{Name: "Source", Text: clip(s.Source)},
		})
		if len(s.checks) > 1 {
			doc.Add(overview(s.checks))
		}
		m := modelOf(s.Scenario)
		doc.Add(s.system(m, typeset.set(s.checks, m))...)
		for _, c := range s.checks {
			doc.Add(c.section(typeset.ofCheck[c], figures(c), rows)...)
		}
	}
	doc.Add(v.closing()...)
	return doc
}

func (s scenario) anchor() string { return "scenario-" + s.checks[0].id }

func (c *check) anchor() string { return "check-" + c.id }

// opening starts a document with what went against expectation, or else with the findings. It returns
// the checks that the document has room for.
func (v view) opening() (view, document.Document) {
	doc := document.Document{Title: "Validation report"}
	if len(v.scenarios) == 1 {
		doc.Title = v.scenarios[0].title()
	}
	conclusion, findings := v.conclusion(), v.findingsIndex()
	if conclusion.Tone == document.Good {
		doc.Add(append(findings, conclusion)...)
	} else {
		doc.Add(conclusion)
		if surprises := slices.Concat(v.ended(results.Unexpected), v.ended(results.Unsettled)); len(surprises) > 0 {
			account := func(c *check) string { return c.fullName() + ". " + c.account() + " " + c.advice() }
			doc.Add(list(surprises, mostSurprises, account))
		}
		doc.Add(findings...)
	}
	doc.Add(document.Paragraph{Tone: document.Quiet, Text: v.legend()})
	if len(v.checks) > mostChecks {
		doc.Add(document.Paragraph{Tone: document.Doubtful, Text: fmt.Sprintf(
			"This page shows the %d checks that matter most. The CSV form and results.json hold all %d.",
			mostChecks, len(v.checks))})
	}
	return v.abridged(), doc
}

// list describes the first few items, and counts the rest.
func list[T any](items []T, most int, describe func(T) string) (l document.List) {
	for _, item := range items[:min(len(items), most)] {
		l = append(l, describe(item))
	}
	if len(items) > most {
		l = append(l, fmt.Sprintf("And %d more.", len(items)-most))
	}
	return l
}

// abridged keeps the checks that the findings link to, then those that went against expectation, then
// those that do not agree, then the first.
func (v view) abridged() view {
	findings := v.leadingFindings()
	rank := func(c *check) int {
		if c.Finding != "" && slices.Contains(findings, c) {
			return -1
		}
		if c.Outcome != results.AsExpected {
			return slices.Index([]results.Outcome{results.Unexpected, results.Unsettled}, c.Outcome)
		}
		return 2 + c.verdictRank()
	}
	byRank := func(a, b *check) int { return cmp.Compare(rank(a), rank(b)) }
	ranked := slices.SortedStableFunc(slices.Values(v.checks), byRank)
	kept := map[*check]bool{}
	for _, c := range ranked[:min(len(ranked), mostChecks)] {
		kept[c] = true
	}
	shown := view{Results: v.Results}
	for _, s := range v.scenarios {
		s.checks = slices.DeleteFunc(slices.Clone(s.checks), func(c *check) bool { return !kept[c] })
		if len(s.checks) > 0 {
			shown.scenarios, shown.checks = append(shown.scenarios, s), append(shown.checks, s.checks...)
		}
	}
	return shown
}

// rowsEach returns how many points a check may list.
func (v view) rowsEach() int {
	for each := mostCheckRows; ; each-- {
		total := 0
		for _, c := range v.checks {
			total += min(len(c.points), each)
		}
		if total <= mostRows {
			return each
		}
	}
}

// differences lists the claims that differ, and by how much.
func (v view) differences() []document.Block {
	table := document.Table{Columns: []document.Column{
		{Name: "check"},
		{Name: "points that differ", Numeric: true, Minor: true},
		{Name: "worst error", Numeric: true},
		{Name: "verdict"},
	}}
	for _, c := range v.checks {
		if c.Verdict == compare.Differs {
			_, _, miss := c.worst().glance()
			table.Rows = append(table.Rows, document.Row{Link: c.anchor(), Tone: c.tone(),
				Cells: []string{c.fullName(), fmt.Sprintf("%d of %d", c.counts.Differ, len(c.points)), miss, c.verdict()}})
		}
	}
	if len(table.Rows) == 0 {
		return nil
	}
	if len(v.leadingFindings()) > 0 { // they have told what matters
		table.Folded, table.Caption = true, "All "+words.Count(len(table.Rows), "check")+" with a point that differs"
	}
	return []document.Block{document.Heading{Text: "Claims that differ"}, table}
}

func (v view) contents() document.Table {
	table := document.Table{Columns: []document.Column{{Name: "scenario"}, {Name: "model"}, {Name: "checks"}}}
	for _, s := range v.scenarios {
		cells := []string{s.title(), clip(s.Model), tally(countVerdicts(s.checks))}
		table.Rows = append(table.Rows, document.Row{Link: s.anchor(), Cells: cells})
	}
	return table
}

// overview has a row for each check. A sweep shows its worst point.
func overview(checks []*check) document.Table {
	table := document.Table{Columns: []document.Column{
		{Name: "check"}, {Name: "points", Numeric: true, Minor: true},
		{Name: "claim", Numeric: true, Minor: true}, {Name: "estimate", Numeric: true, Minor: true},
		{Name: "worst error", Numeric: true}, {Name: "band", Numeric: true}, {Name: "verdict"},
	}}
	for _, c := range checks {
		claim, estimate, miss := c.worst().glance()
		table.Rows = append(table.Rows, document.Row{Link: c.anchor(), Tone: c.tone(),
			Cells: []string{c.name(), fmt.Sprint(len(c.points)), claim, estimate, miss, c.worst().band(), c.verdict()}})
	}
	return table
}

func warningList(all []warning) document.List {
	return list(all, 5, func(w warning) string { return "Warning: " + w.String() })
}

func (v view) closing() []document.Block {
	return []document.Block{
		document.Heading{Text: "Method"},
		document.Paragraph{Text: v.method()},
		document.Facts{
			{Name: "Seed", Text: fmt.Sprint(v.Settings.Seed)},
			{Name: "Version", Text: fmt.Sprintf("mcvalidate %s, engine %d", clip(v.Version), v.Engine)},
			{Name: "Arithmetic", Text: clip(v.Arithmetic)},
		},
		document.Paragraph{Text: "To run the study again from its results file alone, and compare every number:"},
		document.Code("mcvalidate verify results.json"),
		document.Paragraph{Text: "To run it from the scenarios:"},
		document.Code(v.command()),
	}
}
