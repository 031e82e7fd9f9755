// Package report renders results: as a table for the terminal, as one HTML
// page, and in the other forms of [Formats]. It takes results as a run makes
// them or [results.Read] accepts them. The same results give the same bytes.
package report

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/report/figure"
	"github.com/mcvalidate/mcvalidate/internal/results"
)

// HTML returns the full report as one page that needs no network and no script.
func HTML(r *results.Results) ([]byte, error) { return newView(r).full((*check).figures).HTML(), nil }

// A Format is one form of the report.
type Format struct {
	Name string
	// File is its usual name, or if Many the folder of its files.
	File string
	Many bool

	whole  func(*results.Results) ([]byte, error)
	figure func(p figure.Picture, title string) ([]byte, error)
}

// Formats lists the forms.
var Formats = []Format{
	{Name: "text", File: "report.txt", whole: plainText},
	{Name: "json", File: "results.json", whole: results.Encode[*results.Results]},
	{Name: "html", File: "report.html", whole: HTML},
	{Name: "markdown", File: "report.md", whole: markdown},
	{Name: "csv", File: "points.csv", whole: func(r *results.Results) ([]byte, error) { return newView(r).csv() }},
	{Name: "junit", File: "junit.xml", whole: func(r *results.Results) ([]byte, error) { return newView(r).junit() }},
	{Name: "latex", File: "tables.tex", whole: latex},
	{Name: "svg", File: "figures", Many: true, figure: func(p figure.Picture, title string) ([]byte, error) {
		return figure.SVG(p, title), nil
	}},
	{Name: "pdf", File: "figures", Many: true, figure: func(p figure.Picture, _ string) ([]byte, error) {
		return figure.PDF(p)
	}},
}

func plainText(r *results.Results) ([]byte, error) {
	var out bytes.Buffer
	err := Text(&out, r, false)
	return out.Bytes(), err
}

func markdown(r *results.Results) ([]byte, error) { return newView(r).summary().Markdown(), nil }

func latex(r *results.Results) ([]byte, error) {
	return newView(r).full(func(*check) []document.Figure { return nil }).LaTeX(), nil
}

// Render hands each of the form's files to save, under a relative path with slashes.
func (f Format) Render(r *results.Results, save func(path string, content []byte) error) error {
	if !f.Many {
		content, err := f.whole(r)
		if err != nil {
			return err
		}
		return save(f.File, content)
	}
	write := func(drawn document.Figure, title, name string) error {
		content, err := f.figure(drawn.Picture, title+". "+drawn.Caption)
		if err != nil {
			return err
		}
		return save(fmt.Sprintf("%s/%s.%s", f.File, name, f.Name), content)
	}
	v := newView(r)
	for i, s := range v.scenarios {
		for _, drawn := range s.figures() {
			if err := write(drawn.Figure, s.title(), fmt.Sprintf("%02d-00-%s", i+1, drawn.name)); err != nil {
				return err
			}
		}
	}
	for _, c := range v.checks {
		for i, drawn := range c.figures() {
			if err := write(drawn, c.name(), c.fileName(i)); err != nil {
				return err
			}
		}
	}
	return nil
}

var unsafeInName = regexp.MustCompile(`[^a-z0-9]+`)

// fileName names the check's i-th figure in a way that is safe on any system.
func (c *check) fileName(i int) string {
	const longest = 60
	name := c.id
	if i > 0 {
		name += string(rune('a' + i))
	}
	name = unsafeInName.ReplaceAllString(name+"-"+strings.ToLower(c.name()), "-")
	return strings.TrimRight(name[:min(len(name), longest)], "-")
}
