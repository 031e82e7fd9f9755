package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// ErrDecimalMark is wrapped by the error for a number such as 1,234 in a table
// that does not show which mark it uses. [Options.Decimal] settles it.
var ErrDecimalMark = errors.New("nothing in the table shows which")

var errNotANumber = errors.New("it must be a number")

// A notation is a way to write numbers: a decimal mark, and marks between thousands.
type notation struct {
	syntax *regexp.Regexp
	plain  *strings.Replacer
}

func newNotation(decimal, group string) notation {
	const form = `^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[%[2]s' _]\d{3})+)(?:[%[1]s]\d*)?|[%[1]s]\d+)(?:[eE][+-]?\d{1,4})? ?%%?$`
	return notation{regexp.MustCompile(fmt.Sprintf(form, decimal, group)),
		strings.NewReplacer(decimal, ".", group, "", "'", "", " ", "", "_", "")}
}

var withPoint, withComma = newNotation(".", ","), newNotation(",", ".")

// read returns the number in plain form, or "" if the text is none in this notation.
func (n notation) read(text string) string {
	if !n.syntax.MatchString(text) {
		return ""
	}
	return n.plain.Replace(text)
}

// Number returns a cell as a finite number. Its error names the cell.
func (t *Table) Number(row Row, column int) (float64, error) {
	text := row.Text(column)
	if isPlain(text) {
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return x, nil
		}
	}
	digits, err := t.plain(row, column)
	if err != nil {
		return 0, err
	}
	x, _, err := words.ParsePrinted(digits)
	if err != nil || math.IsInf(x, 0) {
		return 0, t.CellError(row, column, errNotANumber)
	}
	return x, nil
}

// Digits returns a number with the digits that were typed, or that a workbook
// shows, in a form that [words.ParsePrinted] reads: "1234.50" for "1.234,50".
func (t *Table) Digits(row Row, column int) (string, error) {
	if f := row.format(column); f != nil && f != noResult && f.meaning == plainNumber {
		if digits := digitsShown(clean(f.shown(row.Text(column))), row.Text(column)); digits != "" {
			return digits, nil
		}
	}
	return t.plain(row, column)
}

var (
	shownNumber   = regexp.MustCompile(`(?:\d[\d,]*(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`)
	shownFraction = regexp.MustCompile(`\d */ *\d`)
)

// digitsShown finds a stored number in what a format makes of it. The format may add any text, hide the sign, and
// show hundredths or thousands. It returns "" if the number is not rounded there.
func digitsShown(shown, stored string) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || shown == stored || shownFraction.MatchString(shown) {
		return ""
	}
	scales := []string{"", "e3", "e6", "e9"}
	if strings.Contains(shown, "%") {
		scales = []string{"%", ""}
	}
	candidates := []string{withPoint.read(shown)}
	for _, digits := range shownNumber.FindAllString(shown, -1) {
		if value < 0 {
			digits = "-" + digits
		}
		for _, scale := range scales {
			candidates = append(candidates, strings.ReplaceAll(digits, ",", "")+scale)
		}
	}
	for _, digits := range candidates {
		x, rounding, err := words.ParsePrinted(digits)
		if err == nil && math.Abs(x-value) <= 1.001*rounding+1e-14*math.Abs(value) {
			return digits
		}
	}
	return ""
}

// isPlain quickly knows most numbers that can be read one way only.
func isPlain(text string) bool {
	whole, decimals, _ := strings.Cut(text, ".")
	return (len(decimals) != 3 || len(whole) > 3) &&
		!strings.ContainsFunc(text, func(r rune) bool { return (r < '0' || r > '9') && r != '.' })
}

func (t *Table) plain(row Row, column int) (string, error) {
	text := row.Text(column)
	point, comma := withPoint.read(text), withComma.read(text)
	switch {
	case point == "" && comma == "":
		return "", t.CellError(row, column, errNotANumber)
	case point == "":
		return comma, nil
	case comma == "" || comma == point:
		return point, nil
	}
	switch mark := t.markOf(text, column); {
	case mark == ',':
		return comma, nil
	case mark == '.', strings.Contains(text, ".") && t.separator != ';':
		return point, nil
	}
	return "", t.CellError(row, column, fmt.Errorf("it could mean %s or %s, and %w", point, comma, ErrDecimalMark))
}

// markOf returns the decimal mark for a cell that needs to be told: the given
// one, or the one that its column shows, or the whole table. It is 0 if none does.
func (t *Table) markOf(text string, column int) byte {
	switch {
	case t.workbook && strings.Contains(text, "."):
		return '.'
	case t.decimal != 0:
		return t.decimal
	}
	mark, found := t.marks[column]
	if !found {
		if mark = t.shownMark(column, column+1); mark == 0 {
			mark = t.shownMark(0, len(t.Header))
		}
		t.marks[column] = mark
	}
	return mark
}

// shownMark returns the decimal mark of the numbers in these columns that can
// be read one way only, if the first thousand of them agree.
func (t *Table) shownMark(from, to int) byte {
	points, commas := 0, 0
	for i := 0; i < len(t.Rows) && points+commas < 1000; i++ {
		cells := t.Rows[i].cells
		for _, cell := range cells[min(from, len(cells)):min(to, len(cells))] {
			if !strings.ContainsAny(cell, ".,") {
				continue
			}
			switch point, comma := withPoint.syntax.MatchString(cell), withComma.syntax.MatchString(cell); {
			case point && !comma:
				points++
			case comma && !point:
				commas++
			}
		}
	}
	switch {
	case points > 0 && commas == 0:
		return '.'
	case commas > 0 && points == 0:
		return ','
	}
	return 0
}
