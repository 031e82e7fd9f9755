package logfile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A source is a file or a sheet, with what was found out about its columns.
type source struct {
	*table.Table
	Account
	options *Options
	life    bool   // it is to be read as life data
	label   string // the sheet's name, or the file's without its extension

	columns []*column
	refused map[Role]bool // by a flag that says "none"
	// pairs has each row of the sample that has an earlier one of its system, after that one.
	pairs  [][2]int
	layout layout
	form   form
	// windows says that each row was watched from its entry to its time.
	windows      bool
	order        order
	timeOfDay    *column
	kinds        []Kind // of each row
	guessedCodes bool
	// splitDates remembers valid dates, because most days come up on many rows.
	splitDates map[string]dateFields
}

func newSource(t *table.Table, label string, options *Options, life bool) *source {
	s := &source{Table: t, Account: Account{Reading: t.Notes, Warnings: t.Warnings}, options: options, life: life,
		label: label, refused: map[Role]bool{}, layout: layout(options.Layout), splitDates: map[string]dateFields{}}
	for i := range t.Header {
		if !t.IsEmpty(i) {
			c := newColumn(t, i)
			if life && c.has(surviving) && !c.has(measured|lower|upper) && c.isKnown() { // as in "still running"
				c.sense |= censored
			}
			s.columns = append(s.columns, c)
		} else if namesColumn(t.Header[i]) {
			s.warn("the column %s is empty, and was not used", words.Quote(t.Header[i]))
		}
	}
	return s
}

// ask returns an error about the table as a whole.
func (s *source) ask(format string, args ...any) error {
	return s.Errorf(s.HeaderLine, format, args...)
}

func (s *source) all(role Role) []*column {
	return filter(s.columns, func(c *column) bool { return c.role == role })
}

// the returns the first column of a role, or nil.
func (s *source) the(role Role) *column {
	for _, c := range s.columns {
		if c.role == role {
			return c
		}
	}
	return nil
}

// open reports whether a role is still to be given.
func (s *source) open(role Role) bool { return s.the(role) == nil && !s.refused[role] }

// free returns the columns with no role that pass a test.
func (s *source) free(test func(*column) bool) []*column {
	return filter(s.columns, func(c *column) bool { return c.role == "" && test(c) })
}

// give gives an open role to the first of some columns.
func (s *source) give(role Role, columns []*column) {
	if s.open(role) && len(columns) > 0 {
		columns[0].role = role
	}
}

// mostCells reports whether a test holds for most of a column's cells in the sample that are not empty.
func (s *source) mostCells(c *column, test func(text string) bool) bool {
	lead, verdicts := 0, map[string]bool{}
	for _, row := range s.Rows[:len(c.values)] {
		text := c.text(row)
		if _, seen := verdicts[text]; !seen {
			verdicts[text] = test(text)
		}
		switch {
		case isBlank(text):
		case verdicts[text]:
			lead++
		default:
			lead--
		}
	}
	return lead > 0
}

// pairsBy pairs each row of the sample with the one before it of its system, in the order of a column's
// values, or with nil in that of the file. In life data each row is a unit of its own.
func (s *source) pairsBy(c *column) [][2]int {
	if s.life {
		return nil
	}
	naming, name := s.all(SystemColumn), ""
	names, rows := make([]string, min(len(s.Rows), sampleRows)), make([]int, min(len(s.Rows), sampleRows))
	for i := range rows {
		if text := nameIn(s.Rows[i], naming); !isBlank(text) {
			name = strings.ToLower(text)
		}
		names[i], rows[i] = name, i
	}
	if c != nil {
		slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(c.values[i], c.values[j]) })
	}
	var pairs [][2]int
	last := map[string]int{}
	for _, i := range rows {
		if before, seen := last[names[i]]; seen {
			pairs = append(pairs, [2]int{before, i})
		}
		last[names[i]] = i
	}
	return pairs
}

// share returns the share of the pairs that pass a test on a value of the earlier row and one of the later.
// It is 0 if no pair has both.
func (s *source) share(earlier, later *column, test func(x, y float64) bool) float64 {
	passed, tried := 0.0, 0.0
	for _, pair := range s.pairs {
		x, y := earlier.values[pair[0]], later.values[pair[1]]
		if math.IsNaN(x + y) {
			continue
		}
		tried++
		if test(x, y) {
			passed++
		}
	}
	return passed / max(tried, 1)
}

func equal(x, y float64) bool { return x == y }

// perSystem reports whether a column keeps its value from each row of a system to the next.
func (s *source) perSystem(c *column) bool {
	return s.share(c, c, func(x, y float64) bool { return x != y }) == 0
}

// runs reports whether a column numbers the rows, or those of each system.
func (s *source) runs(c *column) bool {
	const most = 0.75    // counts that go 1, 2, 1, 2 rise by one in half of the pairs
	const fewestRows = 5 // in fewer, counts may run by chance
	if c.namesCounts() && len(s.Rows) < fewestRows {
		return false
	}
	steps := 0
	for i := 1; i < len(c.values); i++ {
		if c.values[i] == c.values[i-1]+1 {
			steps++
		}
	}
	return float64(steps) > most*float64(len(c.values)-1) ||
		s.share(c, c, func(x, y float64) bool { return y == x+1 }) > most ||
		s.share(c, c, func(x, y float64) bool { return y == x-1 }) > most
}

// repeats reports whether a column has several texts, and a good part of its rows repeat one.
func (s *source) repeats(c *column) bool {
	return len(c.codes) > 1 && len(c.codes) <= mostCodes && 4*len(c.codes) <= 3*len(s.Rows)
}
