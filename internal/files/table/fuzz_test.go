package table

import (
	"math"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

func FuzzRead(f *testing.F) {
	for _, text := range spellings {
		f.Add([]byte(text))
	}
	f.Add(sampleWorkbook(f))
	f.Fuzz(func(t *testing.T, content []byte) {
		table, err := Read("a", content, timeAndValue)
		if err != nil {
			return
		}
		for _, row := range table.Rows {
			for column := range table.Header {
				if text := row.Text(column); text != words.Line(text) {
					t.Errorf("%q is not safe to print", text)
				}
				x, err := table.Number(row, column)
				if err != nil || table.workbook {
					continue
				}
				digits, _ := table.Digits(row, column)
				if printed, _, err := words.ParsePrinted(digits); err != nil || printed != x || math.IsInf(x, 0) {
					t.Errorf("%q is the number %v with the digits %q", row.Text(column), x, digits)
				}
			}
		}
	})
}
