package report

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// csvColumns come first. A column for each parameter follows them.
var csvColumns = []struct {
	name string
	cell func(point) string
}{
	{"scenario", func(p point) string { return csvText(p.check.scenario.Input.Name) }},
	{"check", func(p point) string { return csvText(p.check.Name) }},
	{"point", func(p point) string { return strconv.Itoa(p.index + 1) }},
	{"model", func(p point) string { return csvText(p.check.scenario.Model) }},
	{"quantity", func(p point) string { return csvText(p.check.Quantity) }},
	{"against", func(p point) string { return string(p.judge()) }},
	{"expect", func(p point) string { return string(p.check.Expect) }},
	{"verdict", func(p point) string { return string(p.Verdict) }},
	{"claim", func(p point) string { return csvNumber(p.Claim) }},
	{"margin", func(p point) string { return csvNumber(p.Margin) }},
	{"error_bound", func(p point) string { return csvNumber(p.ErrorBound) }},
	{"estimate", func(p point) string { return csvNumber(p.Estimate) }},
	{"std_error", func(p point) string { return csvNumber(p.StdError) }},
	{"low", func(p point) string { return csvNumber(p.Low) }},
	{"high", func(p point) string { return csvNumber(p.High) }},
	{"relative_error", func(p point) string { return csvNumber(p.RelativeError) }},
	{"replications", func(p point) string { return strconv.FormatInt(p.Replications, 10) }},
	{"method", func(p point) string { return csvText(p.Method) }},
	{"optimum", func(p point) string { return csvText(p.check.Optimum) }},
	{"claimed_argument", func(p point) string { return csvNumber(p.optimum().ClaimedArgument) }},
	{"exact_argument", func(p point) string { return csvNumber(p.optimum().ExactArgument) }},
	{"reason", func(p point) string { return csvText(p.Reason) }},
	{"warnings", func(p point) string { return csvText(strings.Join(p.warnings(), "; ")) }},
}

// csv has a row for each point, with every digit.
func (v view) csv() ([]byte, error) {
	var header []string
	for _, column := range csvColumns {
		header = append(header, column.name)
	}
	places := map[string]int{}
	for _, c := range v.checks {
		for _, parameter := range slices.Concat(c.Parameters, c.Points[0].Parameters) {
			if places[parameter.Name] == 0 {
				name := csvText(parameter.Name)
				if slices.Contains(header, name) {
					name += " (parameter)"
				}
				places[parameter.Name], header = len(header), append(header, name)
			}
		}
	}
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	_ = w.Write(header) // w.Error reports it
	for _, c := range v.checks {
		row := make([]string, len(header))
		fill := func(parameters results.Parameters) {
			for _, parameter := range parameters {
				row[places[parameter.Name]] = csvParameter(parameter)
			}
		}
		fill(c.Parameters)
		for _, p := range c.points {
			for i, column := range csvColumns {
				row[i] = column.cell(p)
			}
			fill(p.Parameters)
			_ = w.Write(row)
		}
	}
	w.Flush()
	return out.Bytes(), w.Error()
}

func csvNumber(x results.Number) string {
	if !x.Defined() {
		return ""
	}
	return words.Exact(float64(x))
}

func csvParameter(p results.Parameter) string {
	if x, ok := p.Number(); ok {
		return words.Exact(x)
	}
	return csvText(p.Text)
}

// csvText puts an apostrophe before a text that a spreadsheet would take for a formula.
func csvText(text string) string {
	text = strings.TrimSpace(clip(text))
	if strings.IndexAny(text, "=+-@") == 0 {
		return "'" + text
	}
	return text
}
