package document

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Markdown returns the document in GitHub's dialect, without its figures.
func (d Document) Markdown() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "# %s\n", escapeMarkdown(d.Title))
	budget := 2000 // GitHub typesets no more on a page: 1 for each math block, and 1 for each { in it
	for _, block := range d.Blocks {
		if e, ok := block.(Equations); ok {
			if cost := 1 + strings.Count(strings.Join(markdownMath(e), ""), "{"); cost > budget {
				block = e.source()
			} else {
				budget -= cost
			}
		}
		if lines := markdownLines(block); len(lines) > 0 {
			fmt.Fprintf(&out, "\n%s\n", strings.Join(lines, "\n"))
		}
	}
	return out.Bytes()
}

func markdownLines(block Block) (lines []string) {
	switch b := block.(type) {
	case Heading:
		text := escapeMarkdown(b.Text)
		if b.ID != "" {
			text = fmt.Sprintf("<a%s></a>%s", attribute("id", b.ID), text)
		}
		if b.Minor {
			return []string{"### " + text}
		}
		return []string{"## " + text}
	case Index:
		lines = []string{"## " + escapeMarkdown(b.Title), ""}
		for _, e := range b.Entries {
			note := emphasize(e.Tone, escapeMarkdown(e.Note))
			lines = append(lines, fmt.Sprintf("- [%s](#%s): %s", escapeMarkdown(e.Text), e.Link, note))
		}
	case Paragraph:
		return []string{emphasize(b.Tone, escapeMarkdownLine(b.Text))}
	case List:
		for _, item := range b {
			lines = append(lines, "- "+escapeMarkdownLine(item))
		}
	case Facts:
		for _, fact := range b {
			if fact.Text != "" {
				lines = append(lines, "- "+escapeMarkdownLine(fact.Name+": "+fact.Text))
			}
		}
	case Code:
		fence := "```"
		for strings.Contains(string(b), fence) {
			fence += fence
		}
		return []string{fence, string(b), fence}
	case Equations:
		return markdownEquations(b)
	case Table:
		return markdownTable(b)
	}
	return lines
}

func markdownTable(t Table) (lines []string) {
	if t.Caption != "" {
		lines = append(lines, escapeMarkdownLine(t.Caption), "")
	}
	header, rule := "|", "|"
	for _, column := range t.Columns {
		header += " " + escapeMarkdown(column.Name) + " |"
		if column.Numeric {
			rule += "--:|"
		} else {
			rule += ":--|"
		}
	}
	lines = append(lines, header, rule)
	for _, row := range t.Rows {
		line := "|"
		for i, cell := range row.Cells {
			cell = escapeMarkdown(cell)
			if i == len(row.Cells)-1 {
				cell = emphasize(row.Tone, cell)
			}
			line += " " + cell + " |"
		}
		lines = append(lines, line)
	}
	return lines
}

func emphasize(tone Tone, text string) string {
	if tone == Bad || tone == Doubtful {
		return "**" + text + "**"
	}
	return text
}

var (
	// Besides markup, this takes the life out of addresses, mentions and emoji codes.
	inlineMarkup = regexp.MustCompile("[\\\\`*_\\[\\]<>|&$~#@]|://|:\\b|\\bwww\\.")
	blockMarkup  = regexp.MustCompile(`^(\d*)([-+=]|[.)] )`)
)

func escapeMarkdown(text string) string {
	return inlineMarkup.ReplaceAllStringFunc(strings.TrimSpace(words.Line(text)), func(markup string) string {
		if markup == "www." {
			return `www\.`
		}
		return `\` + markup
	})
}

// escapeMarkdownLine also keeps a text that starts a line from starting a list.
func escapeMarkdownLine(text string) string {
	return blockMarkup.ReplaceAllString(escapeMarkdown(text), `$1\$2`)
}
