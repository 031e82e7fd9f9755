package logfile

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// Write writes records as CSV with the columns system, time and type, and an
// end row for each. A record with no name gets its number.
func Write(w io.Writer, records []model.Record) error {
	out := csv.NewWriter(w)
	row := func(cells ...string) { _ = out.Write(cells) } // out.Error reports it
	row("system", "time", "type")
	for i, record := range records {
		name := words.Line(record.System)
		switch {
		case name == "":
			name = strconv.Itoa(i + 1)
		case strings.ContainsAny(name[:1], "=+-@"):
			name = "'" + name // or a spreadsheet would run it as a formula
		}
		for _, event := range record.Events {
			kind := "cm"
			if event.Preventive {
				kind = "pm"
			}
			row(name, words.Exact(event.Time), kind)
		}
		row(name, words.Exact(record.End), "end")
	}
	out.Flush()
	return out.Error()
}
