package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// maxSheets is how many sheets are searched for the table.
const maxSheets = 20

var errDamaged = errors.New("it is not an xlsx workbook, or a damaged one; save it again as xlsx or CSV")

func (t *Table) readWorkbook(content []byte, options Options) (err error) {
	if err := checkUnpackedSize(content); err != nil {
		return err
	}
	defer func() {
		if recover() != nil { // excelize trusts the indices that it finds in a file
			err = errDamaged
		}
	}()
	// With equal limits excelize writes no temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{
		UnzipSizeLimit: MaxUnpackedBytes, UnzipXMLSizeLimit: MaxUnpackedBytes, ShortDatePattern: "yyyy-mm-dd"})
	if err != nil {
		return errDamaged
	}
	defer book.Close()
	sheet, err := findSheet(book, options)
	if err != nil {
		return err
	}
	if len(book.GetSheetList()) > 1 {
		t.Notes = append(t.Notes, "of the workbook's sheets, "+words.Quote(sheet)+" was read")
	}
	t.workbook = true
	t.Rows, err = readSheet(book, sheet, math.MaxInt)
	return err
}

// checkUnpackedSize may trust the declared sizes: archive/zip reads no further.
func checkUnpackedSize(content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return errDamaged
	}
	size := 0.0
	for _, file := range archive.File {
		size += float64(file.UncompressedSize64)
	}
	if size > MaxUnpackedBytes {
		return fmt.Errorf("unpacked, it is larger than the limit of %d MiB for a workbook; save the sheet as CSV", MaxUnpackedBytes>>20)
	}
	return nil
}

func findSheet(book *excelize.File, options Options) (string, error) {
	sheets := book.GetSheetList()
	if len(sheets) == 0 {
		return "", errDamaged
	}
	if options.Sheet != "" {
		if i := words.Find(options.Sheet, sheets); i >= 0 {
			return sheets[i], nil
		}
		return "", fmt.Errorf("it has no sheet %s; %s", words.Quote(options.Sheet), words.Line(words.Suggest(options.Sheet, sheets)))
	}
	best, most := sheets[0], -1
	for _, sheet := range sheets[:min(len(sheets), maxSheets)] {
		rows, err := readSheet(book, sheet, headRows)
		visible, _ := book.GetSheetVisible(sheet) // a sheet in error counts as hidden
		if err != nil || !visible || !slices.ContainsFunc(rows, Row.hasFigure) {
			continue
		}
		if known := findHeader(rows, options.Known).known; known > most {
			best, most = sheet, known
		}
	}
	return best, nil
}

// readSheet walks the sheet twice in step, because excelize gives either a
// cell's value or what it shows.
func readSheet(book *excelize.File, sheet string, most int) ([]Row, error) {
	values, err1 := book.Rows(sheet)
	texts, err2 := book.Rows(sheet)
	properties, err3 := book.GetWorkbookProps()
	if cmp.Or(err1, err2, err3) != nil {
		return nil, errDamaged
	}
	defer values.Close()
	defer texts.Close()
	from1904 := properties.Date1904 != nil && *properties.Date1904
	var g grid
	for line := 1; len(g.rows) < most && values.Next() && texts.Next(); line++ {
		cells, err1 := values.Columns(excelize.Options{RawCellValue: true})
		shown, err2 := texts.Columns()
		if cmp.Or(err1, err2) != nil {
			return nil, errDamaged
		}
		for i := range min(len(cells), len(shown)) {
			cells[i] = cellText(cells[i], shown[i], from1904)
		}
		if err := g.add(line, cells, shown); err != nil {
			return nil, err
		}
	}
	if cmp.Or(values.Error(), texts.Error()) != nil {
		return nil, errDamaged
	}
	return g.rows, nil
}

var shownDate = regexp.MustCompile(`\d[-/年]\d|\d\.\d\d?\.\d\d\b|\d\d\.\d\d\.\d{4}|(?i:\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec))`)

// cellText turns the number behind a date into that date, and 1 back into TRUE.
func cellText(value, shown string, from1904 bool) string {
	if shown == "TRUE" || shown == "FALSE" {
		return shown
	}
	if value == shown || !shownDate.MatchString(shown) {
		return value
	}
	serial, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return value
	}
	date, err := excelize.ExcelDateToTime(serial, from1904)
	if err != nil {
		return value
	}
	return date.Round(time.Second).Format(time.DateTime)
}
