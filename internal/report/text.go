package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Text writes the table that a terminal shows: a row for each check, then the
// findings and what went against expectation, then the conclusion.
func Text(w io.Writer, r *results.Results, color bool) error {
	_, err := io.WriteString(w, newView(r).rows(color).String())
	return err
}

// SoFar writes the rows of a run that has not finished.
func SoFar(w io.Writer, r *results.Results) error {
	t := &terminal{}
	for _, s := range newView(r).scenarios {
		t.scenario(s)
	}
	t.paragraph(0, "", "The run has not finished. These rows hold only the points that it has begun.")
	_, err := io.WriteString(w, t.String())
	return err
}

// Row returns one check as a line.
func Row(of *results.Check) string {
	c := newView(&results.Results{Scenarios: []results.Scenario{{Checks: []results.Check{*of}}}}).checks[0]
	claim, estimate, miss := c.worst().glance()
	return fmt.Sprintf("%s%s: claim %s, estimate %s, error %s: %s",
		c.name(), c.worst().at(), claim, estimate, miss, c.verdict())
}

func (v view) rows(color bool) *terminal {
	t := &terminal{color: color}
	for _, s := range v.scenarios {
		t.scenario(s)
	}
	t.paragraph(0, document.Quiet, v.legend())
	families := v.families()
	for _, f := range families {
		findings := f.findings()
		switch {
		case len(findings) > 0 && len(families) > 1:
			t.WriteByte('\n')
			t.paragraph(0, bold, "Findings: "+f.name)
		case len(findings) > 0:
			t.WriteByte('\n')
			t.paragraph(0, bold, "Findings")
		}
		for _, c := range findings {
			t.WriteString(t.finding(c))
		}
	}
	t.surprises(v)
	t.WriteByte('\n')
	conclusion := v.conclusion()
	t.paragraph(0, conclusion.Tone, conclusion.Text)
	return t
}

// surprises tells in full of each check that did not end as expected.
func (t *terminal) surprises(v view) {
	advised := map[string]bool{}
	for _, c := range slices.Concat(v.ended(results.Unsettled), v.ended(results.Unexpected)) {
		t.WriteByte('\n')
		t.paragraph(0, c.tone(), c.fullName())
		t.paragraph(2, "", c.account())
		if advice := c.advice(); !advised[advice] {
			advised[advice] = true
			t.paragraph(2, "", advice)
		}
	}
}

// finding returns the lines of a check's finding, with its size beside the last or under it.
func (t *terminal) finding(c *check) string {
	lines := wrap(clip(c.Finding), sentenceWidth)
	if len(lines) == 0 {
		return ""
	}
	if columns(c.extent()) > terminalWidth-sentenceWidth-4 {
		return "  " + strings.Join(lines, "\n  ") + "\n    " + t.paint(c.findingTone(), c.extent()) + "\n"
	}
	size := t.paint(c.findingTone(), c.extent())
	return "  " + strings.Join(lines, "\n  ") + padding(lines[len(lines)-1], sentenceWidth) + "  " + size + "\n"
}

const (
	terminalWidth = 110
	sentenceWidth = 68 // which leaves room for most sizes beside a finding
	mostWarnings  = 3  // kinds, for a scenario
)

type terminal struct {
	strings.Builder
	color bool
}

func (t *terminal) lines() int { return strings.Count(t.String(), "\n") }

const bold document.Tone = "bold"

var escapes = map[document.Tone]string{
	bold:              "1",
	document.Quiet:    "2",
	document.Bad:      "1;31",
	document.Good:     "32",
	document.Doubtful: "33",
}

func (t *terminal) paint(tone document.Tone, text string) string {
	if !t.color || tone == "" {
		return text
	}
	return "\x1b[" + escapes[tone] + "m" + text + "\x1b[0m"
}

func (t *terminal) paragraph(indent int, tone document.Tone, text string) {
	for _, line := range wrap(text, terminalWidth-indent) {
		fmt.Fprintf(t, "%*s%s\n", indent, "", t.paint(tone, line))
	}
}

// A textRow holds the check, claim, estimate, error, band and verdict.
type textRow [6]string

func (t *terminal) scenario(s scenario) {
	names := slices.Compact([]string{s.title(), clip(s.Input.Name), clip(s.Model)})
	t.paragraph(0, bold, fmt.Sprintf("%s (%s)", names[0], strings.Join(names[1:], ", ")))
	rows := []textRow{{"check", "claim", "estimate", "error", "band", "verdict"}}
	for _, c := range s.checks {
		claim, estimate, miss := c.worst().glance()
		rows = append(rows, textRow{c.name(), claim, estimate, miss, c.worst().band(), c.verdict()})
	}
	widths := columnWidths(rows)
	fmt.Fprintln(t, t.paint(document.Quiet, rows[0].align(widths)))
	for i, c := range s.checks {
		row, name := rows[i+1], wrap(rows[i+1][0], widths[0])
		if len(name) > 0 {
			row[0], name = name[0], name[1:]
		}
		row[5] = t.paint(c.tone(), row[5])
		fmt.Fprintln(t, row.align(widths))
		for _, rest := range name {
			t.paragraph(2, "", rest)
		}
		t.paragraph(6, document.Quiet, c.note())
	}
	t.warnings(2, warnings(s.checks...), mostWarnings)
	t.WriteByte('\n')
}

func (t *terminal) warnings(indent int, all []warning, most int) {
	for _, w := range all[:min(len(all), most)] {
		t.paragraph(indent, document.Doubtful, "warning: "+w.String())
	}
	if more := len(all) - most; more > 0 {
		t.paragraph(indent, document.Doubtful, "and "+words.Count(more, "more warning")+" in the report")
	}
}

// columnWidths gives the names what room the other columns leave.
func columnWidths(rows []textRow) (widths [6]int) {
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], columns(cell))
		}
	}
	room := terminalWidth
	for _, width := range widths[1:] {
		room -= width + 2
	}
	widths[0] = min(widths[0], max(room-2, 24))
	return widths
}

func (r textRow) align(widths [6]int) string {
	left := func(i int) string { return r[i] + padding(r[i], widths[i]) }
	right := func(i int) string { return padding(r[i], widths[i]) + r[i] }
	return "  " + strings.Join([]string{left(0), right(1), left(2), right(3), left(4), r[5]}, "  ")
}

// padding fills a text up to a width.
func padding(text string, width int) string { return strings.Repeat(" ", max(0, width-columns(text))) }

var anyLocale = &runewidth.Condition{StrictEmojiNeutral: true}

// columns measures a text on a terminal.
func columns(text string) int { return anyLocale.StringWidth(text) }

// wrap breaks a text at its spaces.
func wrap(text string, width int) (lines []string) {
	var line []string
	used := 0
	for word := range strings.FieldsSeq(text) {
		if len(line) > 0 && used+columns(word) > width {
			lines, line, used = append(lines, strings.Join(line, " ")), nil, 0
		}
		line, used = append(line, word), used+columns(word)+1
	}
	return slices.DeleteFunc(append(lines, strings.Join(line, " ")), func(line string) bool { return line == "" })
}
