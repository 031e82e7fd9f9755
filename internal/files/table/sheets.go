package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/files/inputfile"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Sheet is a text file, or a sheet of a workbook that is not empty.
type Sheet struct {
	Name   string // empty for a text file
	Hidden bool
	// HasFigures says that a number or a date is in it, and Known how many known names are in its header.
	HasFigures bool
	Known      int
	// Table is nil if the sheet holds none, and Err says why.
	Table *Table
	Err   error
}

// Read reads a table from a file's content. The name is for messages. Of a workbook it reads the visible
// sheet whose header has the most known names, and warns if others hold figures.
func Read(name string, content []byte, options Options) (*Table, error) {
	sheets, err := ReadSheets(name, content, options)
	if err != nil {
		return nil, err
	}
	best := bestSheet(sheets)
	t := sheets[best].Table
	if t == nil {
		return nil, sheets[best].Err
	}
	var others []string
	for i, sheet := range sheets {
		if i != best && (sheet.HasFigures || errors.Is(sheet.Err, ErrDamaged)) {
			others = append(others, words.Quote(sheet.Name))
		}
	}
	if others != nil {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%s: only the sheet %s was read, and not %s",
			words.Line(name), words.Quote(sheets[best].Name), List(others)))
	}
	return t, nil
}

// bestSheet returns the index of the first visible sheet with figures and the most known names, or else 0.
func bestSheet(sheets []Sheet) int {
	best, most := 0, -1
	for i, sheet := range sheets {
		if !sheet.Hidden && sheet.HasFigures && sheet.Known > most {
			best, most = i, sheet.Known
		}
	}
	return best
}

// ReadSheets reads all sheets of a file, or the one that the options name. There is at least one.
func ReadSheets(name string, content []byte, options Options) ([]Sheet, error) {
	if options.Known == nil {
		options.Known = func(string) bool { return false }
	}
	blank := Table{Name: words.Line(name), decimal: options.Decimal}
	var sheets []Sheet
	var err error
	switch {
	case len(content) > MaxFileBytes:
		err = inputfile.TooLarge(MaxFileBytes)
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		sheets, err = readWorkbook(blank, content, options)
	case bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")):
		err = errors.New("it is an xls workbook, or one with a password; save it as xlsx or CSV, with no password")
	default:
		err := blank.readText(content, options)
		sheets = []Sheet{blank.asSheet(options, err)}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", blank.Name, err)
	}
	return sheets, nil
}

func readWorkbook(blank Table, content []byte, options Options) ([]Sheet, error) {
	w, err := openWorkbook(content)
	if err != nil {
		return nil, err
	}
	entries, err := chooseSheets(w.sheets, options.Sheet)
	if err != nil {
		return nil, err
	}
	var sheets []Sheet
	var g grid
	for i, entry := range entries {
		t := blank
		t.workbook, t.From1904 = true, w.from1904
		t.Rows, err = w.readSheet(entry, &g)
		if len(t.Rows) == 0 && err == nil && (len(sheets) > 0 || i < len(entries)-1) {
			continue
		}
		if len(w.sheets) > 1 {
			t.Name += "[" + entry.name + "]"
		}
		sheet := t.asSheet(options, err)
		sheet.Name, sheet.Hidden = entry.name, entry.hidden
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

func chooseSheets(all []sheetEntry, wanted string) ([]sheetEntry, error) {
	if wanted == "" {
		return all, nil
	}
	names := make([]string, len(all))
	for i, entry := range all {
		names[i] = entry.name
	}
	i := words.Find(wanted, names)
	if i < 0 {
		return nil, fmt.Errorf("it has no sheet %s; %s", words.Quote(wanted), words.Suggest(wanted, names))
	}
	return all[i : i+1], nil
}

// asSheet finds the header in the rows that were read, unless the reading ended in an error.
func (t *Table) asSheet(options Options, err error) Sheet {
	t.marks = map[int]byte{}
	header := findHeader(t.Rows, options.Known)
	sheet := Sheet{Known: header.known, HasFigures: slices.ContainsFunc(t.Rows, Row.hasFigure)}
	at, hasLine := errors.AsType[*lineError](err)
	switch {
	case hasLine:
		sheet.Err = t.Errorf(at.line, "%s", at.rule)
	case err != nil:
		sheet.Err = fmt.Errorf("%s: %w", t.Name, err)
	default:
		sheet.Err = t.takeHeader(header.row)
	}
	if sheet.Err == nil {
		sheet.Table = t
	}
	return sheet
}
