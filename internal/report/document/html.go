package document

import (
	"bytes"
	_ "embed" // for the style sheet
	"fmt"
	"html"
	"regexp"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/report/figure"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

//go:embed style.css
var styleSheet string

const head = `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>%[1]s</title>
<style>
%[2]s</style>
<main>
<h1>%[1]s</h1>
`

// HTML returns one page that needs no network and no script.
func (d Document) HTML() []byte {
	var page htmlPage
	fmt.Fprintf(&page, head, escapeHTML(d.Title), styleSheet)
	for _, block := range d.Blocks {
		page.write(block)
	}
	page.WriteString("</main>\n</html>\n")
	return page.Bytes()
}

type htmlPage struct {
	bytes.Buffer
	figures int
}

func escapeHTML(text string) string { return html.EscapeString(words.Line(text)) }

// attribute returns nothing for an empty value.
func attribute[T ~string](name string, value T) string {
	if value == "" {
		return ""
	}
	return fmt.Sprintf(` %s="%s"`, name, escapeHTML(string(value)))
}

func (p *htmlPage) write(block Block) {
	switch b := block.(type) {
	case Heading:
		tag := "h2"
		if b.Minor {
			tag = "h3"
		}
		fmt.Fprintf(p, "<%s%s>%s</%[1]s>\n", tag, attribute("id", b.ID), escapeHTML(b.Text))
	case Paragraph:
		fmt.Fprintf(p, "<p%s>%s</p>\n", attribute("class", b.Tone), escapeHTML(b.Text))
	case List:
		p.WriteString("<ul>")
		for _, item := range b {
			fmt.Fprintf(p, "<li>%s", escapeHTML(item))
		}
		p.WriteString("</ul>\n")
	case Index:
		fmt.Fprintf(p, `<nav><h2>%s</h2><ul>`, escapeHTML(b.Title))
		for _, e := range b.Entries {
			fmt.Fprintf(p, "<li%s><a%s>%s</a> <span>%s</span>\n",
				attribute("class", e.Tone), attribute("href", "#"+e.Link), escapeHTML(e.Text), escapeHTML(e.Note))
		}
		p.WriteString("</ul></nav>\n")
	case Facts:
		p.WriteString("<dl>")
		for _, fact := range b {
			if fact.Text != "" {
				fmt.Fprintf(p, "<dt>%s<dd>%s", escapeHTML(fact.Name), escapeHTML(fact.Text))
			}
		}
		p.WriteString("</dl>\n")
	case Code:
		fmt.Fprintf(p, "<pre>%s</pre>\n", html.EscapeString(string(b)))
	case Equations:
		p.equations(b)
	case Table:
		p.table(b)
	case Figure:
		p.figures++
		name := fmt.Sprint("Plot ", p.figures)
		fmt.Fprintf(p, "<figure>%s<figcaption><b>%s.</b> %s</figcaption></figure>\n",
			figure.SVG(b.Picture, name), name, escapeHTML(b.Caption))
	}
}

var columnClasses = map[Column]string{
	{}:                           " class=w",
	{Minor: true}:                ` class="w m"`,
	{Numeric: true, Minor: true}: " class=m",
}

// longName matches one that would push the other columns off a phone.
var longName = regexp.MustCompile(`\w{24,}`)

func breakable(name string) string { return strings.ReplaceAll(name, "_", "_<wbr>") }

// table leaves out the end tags that HTML lets it, and marks the cells of
// words rather than the many of numbers, to keep the page small.
func (p *htmlPage) table(t Table) {
	if t.Folded {
		fmt.Fprintf(p, "<details><summary>%s</summary>", escapeHTML(t.Caption))
		defer p.WriteString("</details>\n")
	}
	p.WriteString(`<div class="table"><table>`)
	if t.Caption != "" && !t.Folded {
		fmt.Fprintf(p, "<caption>%s</caption>", escapeHTML(t.Caption))
	}
	classes := make([]string, len(t.Columns))
	p.WriteString("<thead><tr>")
	for i, column := range t.Columns {
		classes[i] = columnClasses[Column{Numeric: column.Numeric, Minor: column.Minor}]
		fmt.Fprintf(p, "<th%s>%s", classes[i], escapeHTML(column.Name))
	}
	p.WriteString("<tbody>\n")
	for _, row := range t.Rows {
		fmt.Fprintf(p, "<tr%s>", attribute("class", row.Tone))
		for i, cell := range row.Cells {
			cell = longName.ReplaceAllStringFunc(escapeHTML(cell), breakable)
			if i == 0 && row.Link != "" {
				cell = fmt.Sprintf("<a%s>%s</a>", attribute("href", "#"+row.Link), cell)
			}
			fmt.Fprintf(p, "<td%s>%s", classes[i], cell)
		}
		p.WriteByte('\n')
	}
	p.WriteString("</table></div>\n")
}
