package document

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
)

const preamble = `% A table or a formula can be copied into a paper that loads amsmath, array, booktabs and longtable.
\documentclass{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{amsmath,array,booktabs,longtable}
\usepackage[hidelinks,bookmarks=false]{hyperref}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
`

// LaTeX returns the document, without its figures, in ASCII that any TeX
// engine compiles with its standard fonts.
func (d Document) LaTeX() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "\\begin{document}\n\\raggedright\n{\\LARGE\\bfseries %s\\par}\n", escapeLaTeX(d.Title))
	for _, block := range d.Blocks {
		out.WriteByte('\n')
		writeLaTeX(&out, block)
	}
	out.WriteString("\\end{document}\n")
	return append([]byte(preamble+accentDefinitions(out.String())), out.Bytes()...)
}

func writeLaTeX(out *bytes.Buffer, block Block) {
	switch b := block.(type) {
	case Heading:
		command := "section"
		if b.Minor {
			command = "subsection"
		}
		fmt.Fprintf(out, "\\%s*{%s}\n", command, escapeLaTeX(b.Text))
		if b.ID != "" {
			fmt.Fprintf(out, "\\label{%s}\n", b.ID)
		}
	case Index:
		writeLaTeXIndex(out, b)
	case Paragraph:
		fmt.Fprintln(out, escapeLaTeX(b.Text))
	case List:
		for _, item := range b {
			fmt.Fprintf(out, "$\\bullet$ %s\\par\n", escapeLaTeX(item))
		}
	case Facts:
		for _, fact := range b {
			if fact.Text != "" {
				fmt.Fprintf(out, "\\emph{%s:} %s\\par\\vspace{-\\parskip}\n", escapeLaTeX(fact.Name), escapeLaTeX(fact.Text))
			}
		}
		out.WriteString("\\medskip\n")
	case Code:
		for line := range strings.Lines(string(b)) {
			fmt.Fprintf(out, "{\\ttfamily %s\\par}\n", escapeLaTeX(line))
		}
	case Equations:
		writeLaTeXEquations(out, b)
	case Table:
		writeLaTeXTable(out, b)
	}
}

func writeLaTeXIndex(out *bytes.Buffer, index Index) {
	const wrapped = `>{\raggedright\arraybackslash}p{%g\linewidth}`
	fmt.Fprintf(out, "\\subsection*{%s}\n{\\small\\setlength{\\parskip}{2pt}\n", escapeLaTeX(index.Title))
	for _, e := range index.Entries { // a table each, so that the page may break between them
		fmt.Fprintf(out, "\\begin{tabular}[t]{@{}"+wrapped+wrapped+"l@{}}\n", 0.55, 0.33)
		fmt.Fprintf(out, "\\hyperref[%s]{%s} & %s & p.~\\pageref{%[1]s}\n\\end{tabular}\\par\n",
			e.Link, escapeLaTeX(e.Text), escapeLaTeX(e.Note))
	}
	out.WriteString("}\\medskip\n")
}

func writeLaTeXTable(out *bytes.Buffer, t Table) {
	if t.Caption != "" {
		fmt.Fprintf(out, "%s\\par\\nopagebreak\n", escapeLaTeX(t.Caption))
	}
	names := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		names[i] = escapeLaTeX(column.Name)
	}
	environment, endHead := "tabular", ""
	if len(t.Rows) > 30 { // it may cross pages, and lines up on the second pass
		environment, endHead = "longtable", "\\endhead\n"
	}
	fmt.Fprintf(out, "{\\footnotesize\\centering\\setlength{\\tabcolsep}{4pt}\n\\begin{%s}{%s}\n",
		environment, latexColumns(t))
	fmt.Fprintf(out, "\\toprule\n%s \\\\\n\\midrule\n%s", strings.Join(names, " & "), endHead)
	for _, row := range t.Rows {
		cells := make([]string, len(row.Cells))
		for i, cell := range row.Cells {
			if t.Columns[i].Numeric && strings.HasPrefix(cell, "-") {
				cell = "−" + cell[1:]
			}
			cells[i] = escapeLaTeX(cell)
		}
		fmt.Fprintf(out, "%s \\\\\n", strings.Join(cells, " & "))
	}
	fmt.Fprintf(out, "\\bottomrule\n\\end{%s}\\par}\n", environment)
}

// latexColumns makes the longest columns of words wrap at one width, if the table is too wide for the page.
func latexColumns(t Table) string {
	const page, narrowest = 116, 14 // characters, about
	widths := make([]int, len(t.Columns))
	for i, column := range t.Columns {
		widths[i] = utf8.RuneCountInString(column.Name)
		for _, row := range t.Rows {
			widths[i] = max(widths[i], utf8.RuneCountInString(row.Cells[i]))
		}
	}
	total := func(wrapAt int) (sum int) {
		for i, width := range widths {
			if !t.Columns[i].Numeric {
				width = min(width, wrapAt)
			}
			sum += width + 2
		}
		return sum
	}
	wrapAt := page
	for wrapAt > narrowest && total(wrapAt) > page {
		wrapAt--
	}
	var specs strings.Builder
	for i, column := range t.Columns {
		switch {
		case column.Numeric:
			specs.WriteString("r")
		case widths[i] > wrapAt:
			fmt.Fprintf(&specs, `>{\raggedright\arraybackslash}p{%.2f\linewidth}`, float64(wrapAt)/page)
		default:
			specs.WriteString("l")
		}
	}
	return specs.String()
}
