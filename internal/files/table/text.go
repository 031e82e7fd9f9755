package table

import (
	"math"
	"regexp"
	"strings"
)

// separators are in order of trust: a comma or a space may also be part of a cell.
const separators = "\t;|, "

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([\t;|, ])"?\n`)

func (t *Table) readText(content []byte, options Options) error {
	text, err := DecodeText(content)
	if err != nil {
		return err
	}
	if declared := separatorLine.FindStringSubmatch(text[:min(len(text), 10)]); declared != nil {
		t.separator, text = declared[1][0], text[len(declared[0])-1:]
	} else {
		t.separator = findSeparator(text, options.Known)
	}
	// Counting is quick, so a table that is too large is refused before it is read.
	lines, cuts := strings.Count(text, "\n"), 0
	if t.separator != ' ' {
		cuts = strings.Count(text, string(t.separator))
	}
	if err := checkSize(lines, 0, lines+cuts); err != nil {
		return err
	}
	t.Rows, err = split(text, t.separator, math.MaxInt)
	return err
}

// findSeparator tries each separator on the first rows. The best one brings out
// the most known names, and then cuts the most rows. It is 0 for a
// single column.
func findSeparator(text string, known func(string) bool) byte {
	text = text[:min(len(text), 1<<18)]
	var best byte
	bestKnown, bestCut := -1, 0
	for _, separator := range []byte(separators) {
		rows, err := split(text, separator, headRows)
		if err != nil && separator != ' ' && strings.Count(text, string(separator)) > MaxColumns && len(rows) == 0 {
			return separator // whose full reading names the fault
		}
		header := findHeader(rows, known)
		if header.row >= 0 && len(rows[header.row].cells) == 1 {
			continue // a single column, perhaps with decimal commas
		}
		body := rows[max(header.row, 0):]
		cut := cutRows(body)
		// Spaces come last, because they also cut a name such as "failure time" into known words.
		if 2*cut <= len(body) || separator == ' ' && best != 0 {
			continue
		}
		if header.known > bestKnown || header.known == bestKnown && cut > bestCut {
			best, bestKnown, bestCut = separator, header.known, cut
		}
	}
	return best
}

// cutRows counts the rows that have several cells.
func cutRows(rows []Row) int {
	count := 0
	for _, row := range rows {
		if row.cut {
			count++
		}
	}
	return count
}

// split cuts text into at most the given number of rows. encoding/csv cannot
// take an inch mark in a cell and still refuse a quote that is never closed,
// nor split at runs of spaces.
func split(text string, separator byte, most int) ([]Row, error) {
	s := scanner{text: text, separator: separator, line: 1}
	var g grid
	var cells []string
	for s.text != "" && len(g.rows) < most {
		line := s.line
		cells = cells[:0]
		for more := true; more && len(cells) <= MaxColumns; {
			cell, err := s.cell()
			if err != nil {
				return g.rows, err
			}
			cells, more = append(cells, clean(cell)), s.skipSeparator()
		}
		if err := g.add(line, cells, nil); err != nil {
			return g.rows, err
		}
	}
	return g.rows, nil
}

type scanner struct {
	text      string // what is left
	separator byte
	line      int
}

// cell reads up to the next separator or line end.
func (s *scanner) cell() (string, error) {
	s.text = strings.TrimLeft(s.text, " ")
	if !strings.HasPrefix(s.text, `"`) {
		return s.bare(), nil
	}
	end := 1
	for {
		next := strings.IndexByte(s.text[end:], '"')
		if next < 0 {
			return "", &lineError{s.line, `a quote (") opens here and is never closed`}
		}
		if end += next + 1; !strings.HasPrefix(s.text[end:], `"`) {
			break
		}
		end++
	}
	quoted, opened := s.text[1:end-1], s.line
	s.text, s.line = s.text[end:], s.line+strings.Count(quoted, "\n")
	rest := s.bare()
	if s.line > opened && strings.TrimSpace(rest) != "" { // it was closed by the next one's opening
		return "", &lineError{opened, `a quote (") opens here and is not closed in its cell`}
	}
	return strings.ReplaceAll(quoted, `""`, `"`) + rest, nil
}

func (s *scanner) bare() string {
	end := 0
	for end < len(s.text) && s.text[end] != '\n' && (s.text[end] != s.separator || s.separator == 0) {
		end++
	}
	cell := s.text[:end]
	s.text = s.text[end:]
	return cell
}

// skipSeparator steps over what ended a cell, and reports whether the row goes on.
func (s *scanner) skipSeparator() bool {
	if s.text == "" {
		return false
	}
	more := s.text[0] != '\n'
	if s.text = s.text[1:]; !more {
		s.line++
	}
	return more
}
