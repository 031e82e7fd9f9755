package document

import (
	"bytes"
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/report/formula"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Equations are typeset one under the other, and followed by their notation and their source.
type Equations []formula.Equation

func (e Equations) legible() Equations {
	return slices.DeleteFunc(slices.Clone(e), func(one formula.Equation) bool { return !one.Legible() })
}

// remark explains the notation, and owns up to what is not typeset.
func (e Equations) remark() string {
	var notes []string
	legible := e.legible()
	for _, one := range legible {
		for _, note := range one.Notation {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	var sentences []string
	if notes != nil {
		sentences = append(sentences, "Here "+strings.Join(notes, "; ")+".")
	}
	if len(legible) < len(e) {
		sentences = append(sentences, "What is too large to typeset is only shown as typed.")
	}
	return strings.Join(sentences, " ")
}

func (e Equations) source() Code {
	lines := make([]string, len(e))
	for i, one := range e {
		lines[i] = words.Line(one.Typed)
	}
	return Code(strings.Join(lines, "\n"))
}

// equations writes each twice if a phone needs other lines than a page, and the style sheet shows one.
func (p *htmlPage) equations(e Equations) {
	mathML := func(lines []formula.Line) (text string) {
		for _, line := range lines {
			text += line.MathML()
		}
		return text
	}
	p.WriteString(`<div class="equations">`)
	for _, one := range e.legible() {
		if wide, narrow := mathML(one.Lines(formula.Page)), mathML(one.Lines(formula.Phone)); wide == narrow {
			fmt.Fprintf(p, "<div>%s</div>\n", wide)
		} else {
			fmt.Fprintf(p, "<div class=\"wide\">%s</div>\n<div class=\"narrow\">%s</div>\n", wide, narrow)
		}
	}
	p.WriteString("</div>\n")
	if remark := e.remark(); remark != "" {
		p.write(Paragraph{Text: remark, Tone: Quiet})
	}
	fmt.Fprintf(p, "<details><summary>As typed</summary><pre>%s</pre></details>\n", html.EscapeString(string(e.source())))
}

func writeLaTeXEquations(out *bytes.Buffer, e Equations) {
	for _, one := range e.legible() {
		for _, line := range one.Lines(formula.Page) {
			fmt.Fprintf(out, "\\quad$\\displaystyle %s$\\par\\smallskip\n", line.TeX(escapeLaTeX))
		}
	}
	fmt.Fprintf(out, "{\\footnotesize %s\\par\n", escapeLaTeX(e.remark()))
	writeLaTeX(out, e.source())
	out.WriteString("}\n")
}

// markdownMath uses GitHub's math block, inside which Markdown means nothing.
func markdownMath(e Equations) (lines []string) {
	var rows []string
	for _, one := range e.legible() {
		for _, line := range one.Lines(formula.Page) {
			rows = append(rows, "& "+line.TeX(words.Line))
		}
	}
	if rows != nil {
		lines = []string{"```math", `\begin{aligned}`, strings.Join(rows, ` \\[1ex]`+"\n"), `\end{aligned}`, "```", ""}
	}
	return lines
}

func markdownEquations(e Equations) []string {
	lines := markdownMath(e)
	if remark := e.remark(); remark != "" {
		lines = append(lines, escapeMarkdownLine(remark), "")
	}
	return append(lines, markdownLines(e.source())...)
}
