package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A format is a workbook's number format. It alone says whether a number is a date.
type format struct {
	id       int
	code     string // empty for a built-in format
	meaning  meaning
	renderer *renderer
}

type meaning int

const (
	plainNumber meaning = iota
	calendarDate
	timeOfDay
	elapsedTime
)

var (
	elapsedField = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	// What a format code holds besides its fields: texts, escapes, padding, colours and locales, exponents.
	formatLiteral = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^\]]*\]|general|standard|e[+-]|am/pm|a/p`)
)

func newFormat(id int, code string, r *renderer) *format {
	f := &format{id: id, code: code, renderer: r}
	fields, _, _ := strings.Cut(strings.ToLower(formatLiteral.ReplaceAllString(code, "")), ";")
	switch {
	case code == "":
		f.meaning = builtInMeaning(id)
	case elapsedField.MatchString(code):
		f.meaning = elapsedTime
	case strings.ContainsAny(fields, "0#?") && !strings.Contains(fields, "s.0"): // digits, but for parts of a second
	case strings.ContainsAny(fields, "yd"):
		f.meaning = calendarDate
	case strings.ContainsAny(fields, "hs"):
		f.meaning = timeOfDay
	case strings.Contains(fields, "m"):
		f.meaning = calendarDate
	}
	return f
}

// builtInMeaning follows the table of ECMA-376, part 1, 18.8.30, with its East Asian and Thai formats.
func builtInMeaning(id int) meaning {
	within := func(low, high int) bool { return id >= low && id <= high }
	switch {
	case id == 46, id == 79:
		return elapsedTime
	case within(18, 21), within(32, 33), within(45, 47), within(75, 76), id == 78, id == 80:
		return timeOfDay
	case within(14, 22), within(27, 36), within(50, 58), within(71, 81):
		return calendarDate
	}
	return plainNumber
}

// text writes a stored number as a CSV file would have it: a date as 2006-01-02 15:04:05, without
// a time of 00:00:00, and a time of day or an elapsed time as hours, minutes and seconds.
func (f *format) text(value string, from1904 bool) string {
	// Under a format that hides the days, this many (the year 1927) are a date, and fewer a duration.
	const daysOfADate = 10_000
	const daysToYear10000 = 2_958_466
	if f.meaning == plainNumber {
		return value
	}
	days, err := strconv.ParseFloat(value, 64)
	if err != nil || !(days >= 0 && days < daysToYear10000) {
		return value
	}
	if f.meaning == elapsedTime || f.meaning == timeOfDay && days < daysOfADate {
		ms := int64(math.Round(days * 86_400_000))
		clock := fmt.Sprintf("%02d:%02d:%02d.%03d", ms/3_600_000, ms/60_000%60, ms/1000%60, ms%1000)
		return strings.TrimSuffix(clock, ".000")
	}
	date, err := excelize.ExcelDateToTime(days, from1904)
	if err != nil {
		return value
	}
	return strings.TrimSuffix(date.Round(time.Second).Format(time.DateTime), " 00:00:00")
}

// A renderer shows numbers in their formats, by way of a workbook of one cell.
type renderer struct {
	book   *excelize.File
	styles map[*format]int
}

// shown returns what a spreadsheet shows for a number, or the number if the format cannot be applied.
func (f *format) shown(value string) (text string) {
	const sheet, cell = "Sheet1", "A1"
	defer func() {
		if recover() != nil { // excelize trusts a format code to be well formed
			text = value
		}
	}()
	r := f.renderer
	if r.book == nil {
		r.book, r.styles = excelize.NewFile(), map[*format]int{}
	}
	if _, made := r.styles[f]; !made {
		style := excelize.Style{NumFmt: f.id}
		if f.code != "" {
			style = excelize.Style{CustomNumFmt: &f.code}
		}
		r.styles[f], _ = r.book.NewStyle(&style) // 0, the general format, if it fails
	}
	if r.book.SetCellDefault(sheet, cell, value) != nil || r.book.SetCellStyle(sheet, cell, cell, r.styles[f]) != nil {
		return value
	}
	text, err := r.book.GetCellValue(sheet, cell)
	if err != nil {
		return value
	}
	return text
}
