// Package table reads tables as people save them: text with any usual
// encoding, separator and decimal mark, or an xlsx workbook.
package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Options settle what a file leaves open. The zero value detects everything.
type Options struct {
	// Known reports whether a text names a column that the caller looks for.
	// It helps to tell the header from the titles above it.
	Known func(name string) bool
	// Sheet names the one sheet of a workbook to read.
	Sheet string
	// Decimal is '.' or ','. It settles numbers such as 1,234.
	Decimal byte
}

// A Table is a header and at least one row.
type Table struct {
	Name string
	// Header has a name for each column, as typed. A name may be empty, and
	// all are if the file has no header; HeaderLine is 0 then.
	Header     []string
	HeaderLine int
	Rows       []Row
	// Notes say which lines were passed over. Warnings name what was not read though it may be data.
	Notes, Warnings []string
	// From1904 says that the workbook's day numbers count from 1904, and not from 1900.
	From1904 bool

	workbook  bool
	separator byte // 0 for a workbook or a single column
	decimal   byte
	marks     map[int]byte // the decimal mark found for a column
}

// A Row is a line of the table that is not empty.
type Row struct {
	Line    int
	cells   []string  // without the empty ones at the end
	formats []*format // of a workbook's numbers
	cut     bool      // it has several cells, though they may be empty
}

// Text returns a cell without the space around it. A workbook's number comes
// with all its digits, its date as 2006-01-02 15:04:05, and its elapsed time as 36:30:00.
func (r Row) Text(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

type lineError struct {
	line int
	rule string
}

func (e *lineError) Error() string { return e.rule }

// Errorf returns an error that starts with the file's name and a line.
func (t *Table) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", t.Name, max(line, 1), fmt.Errorf(format, args...))
}

// CellError returns an error that names a cell's line, column and text, and then the rule.
func (t *Table) CellError(row Row, column int, rule error) error {
	text := "empty"
	if row.Text(column) != "" {
		text = words.Quote(row.Text(column))
	}
	return t.Errorf(row.Line, "%s is %s; %w", t.ColumnName(column), text, rule)
}

// ColumnName returns a column's name for a message, or its number if it has none.
func (t *Table) ColumnName(column int) string {
	if t.Header[column] == "" {
		return fmt.Sprintf("column %d", column+1)
	}
	return strings.Trim(words.Quote(t.Header[column]), `"`)
}

var bracketed = regexp.MustCompile(`\s*[(\[][^()\[\]]*[)\]]`)

// Bare returns a column's name without a unit in brackets: "Period" for "Period (h)".
func Bare(name string) string { return strings.Trim(bracketed.ReplaceAllString(name, ""), " :*#") }

// Key is [Bare] in lower case.
func Key(name string) string { return strings.ToLower(Bare(name)) }

// Column returns the first column that has one of the names, or −1. It compares
// as [Key] and [words.Find] do.
func (t *Table) Column(names ...string) int {
	return slices.IndexFunc(t.Header, func(name string) bool { return words.Find(Key(name), names) >= 0 })
}

// IsEmpty reports whether no row has anything in the column.
func (t *Table) IsEmpty(column int) bool {
	return !slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Text(column) != "" })
}

var colourCode = regexp.MustCompile("\x1b\\[[0-9;]*m")

// clean gives one spelling to texts that look the same, and makes them safe to print.
func clean(cell string) string {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r < ' ' || r > '~' }) {
		return strings.TrimSpace(cell)
	}
	cell = norm.NFC.String(width.Fold.String(colourCode.ReplaceAllString(cell, "")))
	return strings.Join(strings.FieldsFunc(words.Plain(words.Line(cell)), unicode.IsSpace), " ")
}

// A grid collects rows, within the limits.
type grid struct {
	rows         []Row
	cells, bytes int
}

// add keeps a copy of the cells, which are clean, unless they are all empty.
func (g *grid) add(line int, cells []string, formats []*format) error {
	filled := 0
	for i, cell := range cells {
		if cell != "" {
			filled = i + 1
		}
		g.bytes += len(cell)
	}
	g.cells += len(cells)
	if err := checkSize(line, len(cells), g.cells); err != nil {
		return &lineError{line, err.Error()}
	}
	if g.bytes > maxTextBytes {
		return &lineError{line, fmt.Sprintf("the cells are past the limit of %d MiB of text", maxTextBytes>>20)}
	}
	if filled > 0 {
		g.rows = append(g.rows, Row{line, slices.Clone(cells[:filled]), formats, len(cells) > 1})
	}
	return nil
}

// List joins names for a message, and leaves out those past the first dozen.
func List(names []string) string {
	const most = 12
	if len(names) > most {
		names = append(names[:most:most], "…")
	}
	return strings.Join(names, ", ")
}
