package table

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A sheetReader turns the cells of a sheet into rows.
type sheetReader struct {
	*workbook
	grid    *grid
	line    int
	cells   []string
	formats []*format
}

// readSheet returns the rows of a sheet, or with an error those before the fault.
// The grid counts the cells of all sheets against the limits.
func (w *workbook) readSheet(entry sheetEntry, g *grid) ([]Row, error) {
	g.rows = nil
	r := sheetReader{workbook: w, grid: g}
	err := w.walk(entry.part, func(decoder *xml.Decoder, e xml.StartElement) error {
		switch e.Name.Local {
		case "row":
			return r.beginRow(attribute(e, "r"))
		case "c":
			return r.readCell(decoder, e)
		}
		return nil
	})
	if err == nil {
		err = r.endRow()
	}
	return g.rows, err
}

func (r *sheetReader) beginRow(number string) error {
	if err := r.endRow(); err != nil {
		return err
	}
	line, err := strconv.Atoi(cmp.Or(number, strconv.Itoa(r.line+1)))
	if err != nil || line < 1 {
		return ErrDamaged
	}
	r.line = line
	return nil
}

func (r *sheetReader) endRow() error {
	filled := len(r.cells)
	for filled > 0 && r.cells[filled-1] == "" { // a style may run to the sheet's edge
		filled--
	}
	cells, formats := r.cells[:filled], slices.Clone(r.formats[:filled])
	r.cells, r.formats = r.cells[:0], r.formats[:0]
	return r.grid.add(r.line, cells, formats)
}

// A rawCell is a cell as the sheet's XML has it.
type rawCell struct {
	kind, value, formula string
	hasValue, hasFormula bool
}

func (r *sheetReader) readCell(decoder *xml.Decoder, e xml.StartElement) error {
	raw, err := decodeCell(decoder, attribute(e, "t"))
	if err != nil {
		return err
	}
	column := len(r.cells) + 1
	if name := attribute(e, "r"); name != "" {
		column, _, err = excelize.CellNameToCoordinates(name)
	}
	if err != nil || column > excelize.MaxColumns {
		return ErrDamaged
	}
	style, _ := strconv.Atoi(attribute(e, "s")) // 0 if there is none
	text, f, err := r.interpret(raw, style)
	if err != nil || text == "" && column > MaxColumns {
		return err
	}
	for len(r.cells) < column {
		r.cells, r.formats = append(r.cells, ""), append(r.formats, nil)
	}
	if r.cells[column-1] != "" {
		return ErrDamaged
	}
	r.cells[column-1], r.formats[column-1] = text, f
	return nil
}

func decodeCell(decoder *xml.Decoder, kind string) (rawCell, error) {
	raw := rawCell{kind: kind}
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.EndElement:
			return raw, nil
		case xml.StartElement:
			switch token.Name.Local {
			case "v":
				raw.value, err = characters(decoder)
				raw.hasValue = true
			case "is":
				raw.value, err = richText(decoder)
				raw.hasValue = true
			case "f":
				raw.formula, err = characters(decoder)
				raw.hasFormula = true
			default:
				err = decoder.Skip()
			}
		}
		if err != nil {
			return raw, ErrDamaged
		}
	}
}

// interpret returns a cell's text, and the format of a number.
func (r *sheetReader) interpret(raw rawCell, style int) (string, *format, error) {
	value := strings.TrimSpace(raw.value)
	// An empty text is a result. The 0 is what XlsxWriter stores in place of one.
	lacksResult := !raw.hasValue || value == "" && raw.kind != "str" || value == "0" && r.uncomputed
	switch {
	case raw.hasFormula && lacksResult:
		return clean("=" + raw.formula), noResult, nil
	case value == "":
		return "", nil, nil
	case raw.kind == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(r.texts) {
			return "", nil, ErrDamaged
		}
		return r.texts[i], nil, nil
	case raw.kind == "b":
		return strings.ToUpper(strconv.FormatBool(isTrue(value))), nil, nil
	case raw.kind != "" && raw.kind != "n":
		return clean(value), nil, nil
	}
	f := r.general
	if style >= 0 && style < len(r.workbook.formats) {
		f = r.workbook.formats[style]
	}
	return f.text(clean(value), r.from1904), f, nil
}

// noResult stands as the format of a formula whose value the workbook does not hold.
var noResult = new(format)

func (r Row) format(column int) *format {
	if column < 0 || column >= len(r.formats) {
		return nil
	}
	return r.formats[column]
}

// CheckResults returns an error for the first formula in the column whose value the workbook does not
// hold. Such a cell's text is its formula, so that its row is never taken for an empty one.
func (t *Table) CheckResults(column int) error {
	i := slices.IndexFunc(t.Rows, func(row Row) bool { return row.format(column) == noResult })
	if i < 0 {
		return nil
	}
	letters, _ := excelize.ColumnNumberToName(column + 1) // it was read from such a name
	return t.CellError(t.Rows[i], column, fmt.Errorf("cell %s%d holds a formula with no stored value; "+
		"have a spreadsheet compute and save the workbook, or write the values", letters, t.Rows[i].Line))
}
