package logfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A form is what a log's times measure.
type form string

const (
	ages  form = "ages"
	gaps  form = "gaps"
	dates form = "dates"
)

// Forms lists the choices of --times.
var Forms = []string{string(ages), string(gaps), string(dates)}

// timeColumns returns all the columns of times that are read, those of the events first.
func (s *source) timeColumns() []*column {
	return slices.Concat(s.all(TimeColumn), s.all(UpperColumn), s.all(NewColumn), s.all(EntryColumn), s.all(EndColumn))
}

func (s *source) isDated() bool {
	columns := s.timeColumns()
	return len(columns) > 0 && columns[0].content == calendar
}

// unit is empty if nothing shows it.
func (s *source) unit() string {
	c := s.timeColumns()[0]
	switch {
	case s.form == dates:
		return "days"
	case c.content == clocks:
		return "hours"
	}
	return c.unit
}

// findForm also holds the table's times against those of the first table.
func (s *source) findForm(first *source) error {
	c := s.timeColumns()[0]
	s.form = form(s.options.Times)
	switch {
	case s.form == gaps && s.life:
		return errors.New("--times gaps is for a log; in life data each time is the age of its own unit")
	case s.form != "":
	case s.isDated():
		s.form = dates
	case c.has(date) && !c.has(measured) && c.content == numbers:
		return s.ask("%s holds numbers that are no dates of a usual form; write them as 2024-01-31, "+
			"or give --times ages if they count from when each system was new", words.Quote(c.title))
	case c.has(date) && !c.has(measured):
		s.form = dates
	case c.has(gap) && !s.life:
		s.form = gaps
	default:
		s.form = ages
	}
	for _, other := range s.timeColumns() {
		if s.form != dates && other.unit != "" && c.unit != "" && other.unit != c.unit {
			return s.ask("%s is in %s and %s in %s; the times must all be in one unit", c.title, c.unit,
				other.title, other.unit)
		}
	}
	switch {
	case (s.form == dates) != (first.form == dates):
		return s.ask("it holds %s, and %s holds %s; the tables of one log must count time alike, "+
			"or be chosen with --sheet", s.form, first.Name, first.form)
	case s.unit() != "" && first.unit() != "" && s.unit() != first.unit():
		return s.ask("its times are in %s, and those of %s in %s; they must all be in one unit", s.unit(),
			first.Name, first.unit())
	case s.form == gaps && s.the(EntryColumn) != nil,
		s != first && (s.form == gaps || first.form == gaps) && s.layout != systemSheets && !s.isRegister():
		return s.ask("gaps add up only within one table that begins when each system was new; write the times as ages")
	case s.form == gaps:
		s.say("times: each is the gap since the system's event before")
	case s.form == ages && c.content == clocks:
		s.say("times: each is counted from when the system was new, in hours, with minutes after a colon")
	case s.form == ages:
		s.say("times: each is counted from when the system was new")
	}
	return nil
}

var clockSyntax = regexp.MustCompile(`^(?i)(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?([ap]m)?$`)

// readClock returns the hours of a duration such as 492:30.
func readClock(text string) (hours float64, ok bool) {
	p := clockSyntax.FindStringSubmatch(text)
	if p == nil {
		return 0, false
	}
	return number(p[1]) + number(p[2])/60 + number(p[3])/3600, true
}

// timeAt returns a cell as an age, a gap, or a date in seconds.
func (s *source) timeAt(row table.Row, c *column) (float64, error) {
	if s.form == dates {
		return s.dateAt(row, c)
	}
	x, isClock := readClock(c.text(row))
	var err error
	if !isClock {
		x, err = s.Number(row, c.index)
	}
	switch {
	case errors.Is(err, table.ErrDecimalMark):
		return 0, fmt.Errorf("%w; give --decimal point or --decimal comma", err)
	case err != nil:
		return 0, err
	case isClock != (c.content == clocks) && x != 0 || strings.HasSuffix(strings.ToLower(c.text(row)), "m"):
		return 0, s.CellError(row, c.index, errors.New("the column must hold either numbers, "+
			"or durations such as 492:30"))
	case x < 0 || x > 1e90 || x > 0 && x < 1e-90:
		return 0, s.CellError(row, c.index, errors.New("it must be 0, or from 1e-90 to 1e90"))
	}
	return x, nil
}

// optionalTime is NaN for an empty cell, and for no column.
func (s *source) optionalTime(row table.Row, c *column) (float64, error) {
	if isBlank(c.text(row)) {
		return math.NaN(), nil
	}
	return s.timeAt(row, c)
}

// countAt is 1 for no column.
func (s *source) countAt(row table.Row, c *column) (int, error) {
	const most = 1e9
	if c == nil {
		return 1, nil
	}
	x, err := s.Number(row, c.index)
	switch {
	case errors.Is(err, table.ErrDecimalMark):
		return 0, fmt.Errorf("%w; give --decimal point or --decimal comma", err)
	case err != nil || x < 0 || x > most || x != math.Trunc(x):
		return 0, s.CellError(row, c.index, errors.New("a count must be a whole number from 0 to 1e9"))
	}
	return int(x), nil
}

// A clock turns the times of the tables into ages, and knows those that the flags give.
type clock struct {
	dated bool
	// The dates of --start and --until, and the age of --until. Each may be NaN.
	start, untilDate, untilAge float64
}

func newClock(s *source) (clock, error) {
	c := clock{s.form == dates, math.NaN(), math.NaN(), math.NaN()}
	start, until := words.Plain(s.options.Start), words.Plain(s.options.Until)
	var err error
	if start != "" && !c.dated {
		return c, errors.New("--start is for a log of dates, and its times are numbers; " +
			"give --times dates if they are dates")
	}
	if start != "" {
		c.start, err = s.dateOfFlag("--start", start)
	}
	isDate := dateSyntax.MatchString(withoutAccents(until)) || c.dated && compactDate.MatchString(until)
	age, isClock := readClock(until)
	switch {
	case until == "" || err != nil:
	case isDate && c.dated:
		c.untilDate, err = s.dateOfFlag("--until", until)
	case isDate:
		err = fmt.Errorf("--until is %s, and the times are ages; it must be an age too", words.Quote(until))
	case isClock && !c.dated:
		c.untilAge = age
	default:
		c.untilAge, err = words.ParseNumber(until)
		if err != nil || !(c.untilAge > 0 && c.untilAge <= 1e90) {
			err = fmt.Errorf("--until is %s; it must be an age above 0, or a date such as 2024-01-31",
				words.Quote(until))
		}
	}
	return c, err
}

func (c clock) age(time, origin float64) float64 {
	if c.dated {
		return (time - origin) / secondsPerDay
	}
	return time - origin
}

// until returns the age at which --until ends a system, or NaN.
func (c clock) until(origin float64) float64 {
	if math.IsNaN(c.untilDate) {
		return c.untilAge
	}
	return c.age(c.untilDate, origin)
}
