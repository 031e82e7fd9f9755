package logfile

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Role is what a column holds. Its flag is its text with "-column" added.
type Role string

// The roles.
const (
	SystemColumn Role = "system"
	TimeColumn   Role = "time"
	TypeColumn   Role = "type"
	StatusColumn Role = "status"
	CountColumn  Role = "count"
	NewColumn    Role = "new"
	EntryColumn  Role = "entry"
	EndColumn    Role = "end"
	UpperColumn  Role = "upper"
	IgnoreColumn Role = "ignore"

	clockColumn     Role = "clock"
	survivorsColumn Role = "survivors"
	inspectedColumn Role = "inspected"
)

// Roles lists those that have a flag.
var Roles = []Role{SystemColumn, TimeColumn, TypeColumn, StatusColumn, CountColumn, NewColumn, EntryColumn,
	EndColumn, UpperColumn, IgnoreColumn}

// Meaning says what a column of the role holds.
func (r Role) Meaning() string {
	return map[Role]string{
		SystemColumn: "the system", TimeColumn: "the time", TypeColumn: "the type of event",
		StatusColumn: "the order's status", CountColumn: "the count", NewColumn: "when the system was new",
		EntryColumn: "when watching began", EndColumn: "when watching ended",
		UpperColumn: "the upper end of a life's interval", IgnoreColumn: "nothing that matters",
		clockColumn: "the time of day", survivorsColumn: "the count of suspensions",
		inspectedColumn: "the count of units that were seen once, at that age",
	}[r]
}

// Flag returns the name of the role's flag.
func (r Role) Flag() string { return string(r) + "-column" }

// A content is what most cells of a column are.
type content int

const (
	texts content = iota
	numbers
	calendar
	clocks // times of day, or durations such as 492:30
)

// A column is a column that holds something, with what its name and its cells say of it.
type column struct {
	index int
	title string
	phrase
	unit    string
	role    Role
	content content
	// values has the number, date or duration in each row of the sample, or NaN.
	values []float64
	// codes has the different texts, in order, up to one more than mostCodes. Empty cells have none.
	codes    []string
	hasBlank bool
}

const (
	// sampleRows is how many rows show what a column holds.
	sampleRows = 2000
	mostCodes  = 1000
)

// isBlank reports whether a cell is empty, or says so.
func isBlank(text string) bool {
	if text == "" || text[0] >= '0' && text[0] <= '9' {
		return text == ""
	}
	same := func(mark string) bool { return len(mark) == len(text) && strings.EqualFold(mark, text) }
	return slices.ContainsFunc(missing, same) || slices.ContainsFunc(unknown, same)
}

// isEndless knows the upper end of an interval that has none.
func isEndless(text string) bool {
	text = strings.TrimPrefix(text, "+")
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity") || text == "∞"
}

func newColumn(t *table.Table, index int) *column {
	c := &column{index: index, title: t.ColumnName(index)}
	c.phrase, c.unit = readHeader(t.Header[index])
	seen := map[string]bool{}
	for _, row := range t.Rows {
		text := row.Text(index)
		switch {
		case isBlank(text) || isEndless(text):
			c.hasBlank = true
		case len(c.codes) <= mostCodes && !seen[text]:
			seen[text] = true
			c.codes = append(c.codes, text)
		}
	}
	c.survey(t)
	return c
}

// survey finds the content and the values. They serve to tell the roles only, so a doubtful cell may pass.
func (c *column) survey(t *table.Table) {
	rows := t.Rows[:min(len(t.Rows), sampleRows)]
	c.values = make([]float64, len(rows))
	var tally [clocks + 1]int
	dayNumbers := 0
	for i, row := range rows {
		text := row.Text(c.index)
		c.values[i] = math.NaN()
		if isBlank(text) || isEndless(text) {
			continue
		}
		x, err := t.Number(row, c.index)
		hours, isClock := readClock(text)
		switch {
		case err == nil:
			tally[numbers]++
			c.values[i] = x
			if x > 20_000 && x < 60_000 || compactDate.MatchString(text) { // a spreadsheet's 1954 to 2064
				dayNumbers++
			}
		case errors.Is(err, table.ErrDecimalMark):
			tally[numbers]++
			c.values[i] = number(strings.NewReplacer(".", "", ",", "").Replace(text))
		case isClock:
			tally[clocks]++
			c.values[i] = hours
		case dateSyntax.MatchString(withoutAccents(text)):
			tally[calendar]++
		default:
			tally[texts]++
		}
	}
	for kind := numbers; kind <= clocks; kind++ {
		if tally[kind] >= max(tally[c.content], 1) {
			c.content = kind
		}
	}
	mayBeDates := c.has(date) || c.has(actual|paperwork|installed|retired) && !c.has(measured|identifier|detail)
	if mayBeDates && 2*dayNumbers > tally[numbers]+tally[texts] {
		c.content = calendar
	}
	if c.content == calendar {
		c.values = roughDates(t, rows, c.index)
	}
}

// text returns a cell of the column, which may be nil.
func (c *column) text(row table.Row) string {
	if c == nil {
		return ""
	}
	return row.Text(c.index)
}

// says reports whether the column's name has one of some words.
func (c *column) says(some ...string) bool {
	return slices.ContainsFunc(c.words, func(word string) bool { return slices.Contains(some, word) })
}

func (c *column) every(test func(x float64) bool) bool {
	return !slices.ContainsFunc(c.values, func(x float64) bool { return !math.IsNaN(x) && !test(x) })
}

func (c *column) namesCounts() bool {
	return c.has(counted) || c.has(quantity|total) && !c.has(identifier)
}

func (c *column) holdsCounts() bool {
	return c.content == numbers && c.every(func(x float64) bool { return x >= 0 && x == math.Trunc(x) })
}

func (c *column) holdsFlags() bool {
	return c.content == numbers && c.every(func(x float64) bool { return x == -1 || x == 0 || x == 1 })
}

func (c *column) holdsYesAndNo() bool {
	return !slices.ContainsFunc(c.codes, func(text string) bool { return !affirms(code(text)) && !denies(code(text)) })
}

// neverAbove reports whether no value of the column is above that of another in its row.
func (c *column) neverAbove(other *column) bool {
	return slices.EqualFunc(c.values, other.values, func(x, y float64) bool { return !(x > y) })
}

// anyCode reports whether some text of the column has a sense.
func (c *column) anyCode(s sense) bool {
	return c.content == texts && slices.ContainsFunc(c.codes, func(text string) bool {
		p := readPhrase(text)
		if len(p.words) > 1 && slices.Contains(p.words, "can") { // the verb
			return false
		}
		return p.has(s)
	})
}

// flag writes the flag that gives the column a role.
func (c *column) flag(role Role) string {
	name := c.title
	if c.words == nil || strings.ContainsAny(name, `…\`) { // it has no name, or none that can be typed
		name = strconv.Itoa(c.index + 1)
	}
	return "--" + role.Flag() + " " + words.ShellWord(name)
}

func titles(columns []*column) string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.title
	}
	return table.List(names)
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool { return !keep(x) })
}

// best returns the columns of the lowest rank.
func best(columns []*column, rank func(*column) int) []*column {
	least := math.MaxInt
	for _, c := range columns {
		least = min(least, rank(c))
	}
	return filter(columns, func(c *column) bool { return rank(c) == least })
}
