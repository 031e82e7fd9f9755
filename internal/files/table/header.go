package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// headRows is how many rows are searched for the header.
const headRows = 100

var (
	figure = regexp.MustCompile(`^[+-]?[.,]?\d[\d\s.,:/+%'eETZ-]*$|` +
		`^\d\d?[ -]\pL{3,9}\.?[ -]\d{2,4}\b|^\pL{3,9}\.? \d\d?, \d{4}`)
	unit = regexp.MustCompile(`^(?i:[(\[].*[)\]]|-+|%|[shdy]|secs?|min|hrs?|km|mi|` +
		`(second|minute|hour|day|week|month|year|cycle|mile|unit)s?|)$`)
	total    = regexp.MustCompile(`^(?i:(grand )?totals?|sum|summe|gesamt):?$`)
	markdown = regexp.MustCompile("^(```\\w*|:?-{3,}:?)$")
)

// isFigure reports whether a cell is a number or a date. None is long, so a long text is spared the search.
func isFigure(cell string) bool { return len(cell) <= 100 && figure.MatchString(cell) }

func (r Row) count(matches func(string) bool) int {
	count := 0
	for _, cell := range r.cells {
		if cell != "" && matches(cell) {
			count++
		}
	}
	return count
}

func (r Row) filled() int { return r.count(func(string) bool { return true }) }

func (r Row) hasFigure() bool {
	return slices.ContainsFunc(r.cells, isFigure) || slices.Contains(r.formats, noResult)
}

// first returns the first cell that is not empty.
func (r Row) first() string {
	return r.cells[slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })]
}

// A header is a candidate row, with its counts of known names and of all names.
type header struct{ row, known, filled int }

// findHeader picks, among the first rows that hold no figure, the one with the
// most known names and then the most names. Its row is −1 if there is none.
func findHeader(rows []Row, known func(string) bool) header {
	best, widestData := header{row: -1}, 0
	for i, row := range rows[:min(len(rows), headRows)] {
		if row.hasFigure() {
			widestData = max(widestData, row.filled())
			continue
		}
		next := header{i, row.count(known), row.filled()}
		if next.known < min(2, next.filled) && next.filled <= widestData || markdown.MatchString(row.first()) {
			continue // a row of data that lacks its figure
		}
		if next.known > best.known || next.known == best.known && next.filled > best.filled {
			best = next
		}
	}
	return best
}

// takeHeader moves the header out of the rows, and drops those that are no data. It is at −1 if there is none.
func (t *Table) takeHeader(at int) error {
	if len(t.Rows) == 0 {
		return fmt.Errorf("%s: it is empty; it must hold a header and rows", t.Name)
	}
	if at >= 0 {
		t.Header, t.HeaderLine = t.Rows[at].cells, t.Rows[at].Line
		if t.Header[0] == "#" && at+1 < len(t.Rows) && len(t.Rows[at+1].cells) < len(t.Header) && t.separator == ' ' {
			t.Header = t.Header[1:] // a comment's mark, as NumPy writes one
		}
		if at > 0 {
			t.Notes = append(t.Notes, fmt.Sprintf("the header is on line %d; what is above it was passed over",
				t.HeaderLine))
		}
		t.doubtRowsAbove(at)
		t.Rows = t.Rows[at+1:]
	}
	t.Rows = slices.DeleteFunc(t.Rows, t.isDecoration)
	if len(t.Rows) > 0 && t.HeaderLine > 0 && t.Rows[0].count(unit.MatchString) == t.Rows[0].filled() {
		t.Notes = append(t.Notes, fmt.Sprintf("line %d was passed over as a row of units", t.Rows[0].Line))
		t.Rows = t.Rows[1:]
	}
	if last := len(t.Rows) - 1; last > 0 && total.MatchString(t.Rows[last].first()) {
		t.Notes = append(t.Notes, fmt.Sprintf("line %d was passed over as a row of totals", t.Rows[last].Line))
		t.Rows = t.Rows[:last]
	}
	if len(t.Rows) == 0 {
		return t.Errorf(t.HeaderLine, "there are no rows below the header")
	}
	return t.widenHeader()
}

// doubtRowsAbove warns of a row above the header that has figures just where the first row below has.
func (t *Table) doubtRowsAbove(header int) {
	if header+1 == len(t.Rows) {
		return
	}
	alike := func(a, b string) bool { return isFigure(a) == isFigure(b) }
	for _, row := range t.Rows[:header] {
		if row.hasFigure() && slices.EqualFunc(row.cells, t.Rows[header+1].cells, alike) {
			t.Warnings = append(t.Warnings, fmt.Sprintf("%s:%d: this row looks like data, "+
				"and was not read because it is above the header on line %d", t.Name, row.Line, t.HeaderLine))
			return
		}
	}
}

// isDecoration knows a comment, a rule or fence of Markdown, and a repeated header.
func (t *Table) isDecoration(row Row) bool {
	first := row.first()
	switch first[0] {
	case '`', '-', ':':
		return row.count(markdown.MatchString) == row.filled()
	case '#':
		if len(row.cells) == 1 && strings.HasPrefix(first, "# ") {
			return true
		}
	}
	return slices.Equal(row.cells, t.Header)
}

// widenHeader gives every column a place in the header. Between commas a cell
// too many is refused, because it is most often half of a number.
func (t *Table) widenHeader() error {
	named := len(t.Header)
	for _, row := range t.Rows {
		if len(row.cells) > named && named > 0 && (t.separator == ',' || t.separator == ' ') {
			return t.Errorf(row.Line, "the row has %s and the header has %d; a cell with %s in it needs quotes",
				words.Count(len(row.cells), "cell"), named, words.Quote(string(t.separator)))
		}
		t.Header = append(t.Header, make([]string, max(0, len(row.cells)-len(t.Header)))...)
	}
	return nil
}
