package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const secondsPerDay = 86400

// An order is that of a date's day, month and year.
type order string

var (
	orders     = []order{"dmy", "mdy", "ymd"}
	dateSyntax = regexp.MustCompile(`^(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?` +
		`(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/.年 ] ?(?:de )?` +
		`(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?\.?[-/.月, ] ?(?:de )?` +
		`(\d{1,4})[日.]?` +
		`(?:(?:t|,? )(\d\d?)[:h.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt|([+-])(\d\d):?(\d\d)?)?)?$`)
	compactDate = regexp.MustCompile(`^((?:19|20)\d\d)([01]\d)([0-3]\d)$`)
	errNotADate = errors.New("it must be a date, such as 2024-01-31 or 2024-01-31 14:30")
)

// dateFields are a date's three fields as typed, and its time of day in seconds.
type dateFields struct {
	fields [3]string
	clock  float64
}

// splitDate also takes a spreadsheet's day number.
func splitDate(text string, from1904 bool) (dateFields, bool) {
	if p := compactDate.FindStringSubmatch(text); p != nil {
		return dateFields{fields: [3]string(p[1:])}, true
	}
	p := dateSyntax.FindStringSubmatch(withoutAccents(text))
	if p == nil {
		days, dayZero := number(text), [3]string{"1899", "12", "30"}
		if from1904 {
			dayZero = [3]string{"1904", "1", "1"}
		}
		return dateFields{dayZero, math.Round(days * secondsPerDay)}, days >= 1 && days < 3e6
	}
	hour, minute, second := number(p[4]), number(p[5]), number(p[6])
	valid := hour <= 24 && minute < 60 && second < 61 && (p[7] == "" || hour <= 12)
	if p[7] != "" {
		hour = math.Mod(hour, 12)
		if strings.EqualFold(p[7], "pm") {
			hour += 12
		}
	}
	offset := number(p[8]+"1") * (3600*number(p[9]) + 60*number(p[10]))
	return dateFields{[3]string(p[1:4]), 3600*hour + 60*minute + second - offset}, valid
}

// number is 0 for a text that is none.
func number(text string) float64 {
	if text == "" {
		return 0
	}
	x, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return x
}

// seconds returns the date as seconds from 1970, and whether it exists in that
// order. A year of four digits in front, or a month's name, settles the order.
func (d dateFields) seconds(o order) (float64, bool) {
	switch named := func(i int) bool { return d.fields[i][0] > '9' }; {
	case named(0):
		o = "mdy"
	case len(d.fields[0]) == 4:
		o = "ymd"
	case named(1) && o != "ymd":
		o = "dmy"
	}
	field := func(letter string) string { return d.fields[strings.Index(string(o), letter)] }
	year, month, day := int(number(field("y"))), int(number(field("m"))), int(number(field("d")))
	if month == 0 {
		month = monthNumber(field("m"))
	}
	switch len(field("y")) {
	case 2:
		year = 1969 + (year+31)%100 // as in POSIX: 69 is 1969 and 68 is 2068
	case 4:
	default:
		return 0, false
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return float64(t.Unix()) + d.clock, int(t.Month()) == month && t.Day() == day
}

// monthNumber is 0 for a text that is no month's name, or begins those of several.
func monthNumber(text string) int {
	month := 0
	for i, names := range months {
		if strings.Contains(" "+names, " "+strings.ToLower(text)) {
			if month != 0 {
				return 0
			}
			month = i + 1
		}
	}
	return month
}

// roughDates returns a column's dates, in the order in which most of them exist, and NaN for other cells.
func roughDates(t *table.Table, rows []table.Row, column int) []float64 {
	var best []float64
	most := -1
	for _, o := range orders[:2] {
		all, found := make([]float64, len(rows)), 0
		for i, row := range rows {
			all[i] = math.NaN()
			if d, ok := splitDate(row.Text(column), t.From1904); ok {
				if seconds, ok := d.seconds(o); ok {
					all[i], found = seconds, found+1
				}
			}
		}
		if found > most {
			best, most = all, found
		}
	}
	return best
}

func (s *source) splitDateAt(row table.Row, c *column) (dateFields, bool) {
	text := c.text(row)
	if s.timeOfDay != nil && c.role == TimeColumn && !isBlank(s.timeOfDay.text(row)) {
		text += " " + s.timeOfDay.text(row)
	}
	const mostRemembered = 20_000 // days in 55 years
	d, ok := s.splitDates[text]
	if ok {
		return d, true
	}
	d, ok = splitDate(text, s.From1904)
	if ok && len(s.splitDates) < mostRemembered {
		s.splitDates[text] = d
	}
	return d, ok
}

// dateAt returns a date in seconds from 1970.
func (s *source) dateAt(row table.Row, c *column) (float64, error) {
	d, ok := s.splitDateAt(row, c)
	if !ok {
		return 0, s.CellError(row, c.index, errNotADate)
	}
	seconds, _ := d.seconds(s.order) // findDateOrders saw that it exists
	return seconds, nil
}

func dayName(seconds float64) string {
	return time.Unix(int64(seconds), 0).UTC().Format("2 January 2006")
}

// findDateOrders finds for each table the one order in which all its dates exist. A table that leaves it
// open follows the others, if they agree.
func findDateOrders(sources []*source) error {
	if sources[0].form != dates {
		return nil
	}
	questions, shown := make([]error, len(sources)), map[order]bool{}
	for i, s := range sources {
		left, question, err := s.possibleOrders()
		if err != nil {
			return err
		}
		s.order = left[0]
		if err := s.doubtYearFirst(); err != nil {
			return err
		}
		if len(left) == 1 {
			shown[s.order] = true
		} else {
			questions[i] = question
		}
	}
	for i, s := range sources {
		if questions[i] != nil && len(shown) != 1 {
			return questions[i]
		}
		if questions[i] != nil {
			s.order = slices.Collect(maps.Keys(shown))[0]
		}
		c := s.timeColumns()[0]
		for i, row := range s.Rows {
			if seconds, err := s.dateAt(row, c); err == nil && s.kinds[i] != Ignore {
				s.say("times: dates, such as %s for %s, counted in days", words.Quote(c.text(row)), dayName(seconds))
				break
			}
		}
	}
	return nil
}

// possibleOrders returns the orders in which all the dates exist, and a question if they make a difference.
// A year of two digits comes first only if the flag says so.
func (s *source) possibleOrders() (left []order, question, err error) {
	left = slices.Clone(orders[:2])
	if s.options.DateOrder != "" {
		left = []order{order(s.options.DateOrder)}
	}
	for _, c := range s.timeColumns() {
		for i, row := range s.Rows {
			d, ok := s.splitDateAt(row, c)
			if !ok || s.kinds[i] == Ignore {
				continue
			}
			before := left[0]
			left = slices.DeleteFunc(left, func(o order) bool { _, ok := d.seconds(o); return !ok })
			if len(left) == 0 {
				return nil, nil, s.CellError(row, c.index,
					fmt.Errorf("there is no such date in the order %s; mend it, or give --date-order", before))
			}
			dayFirst, _ := d.seconds("dmy")
			monthFirst, _ := d.seconds("mdy")
			if question == nil && dayFirst != monthFirst {
				question = s.CellError(row, c.index,
					fmt.Errorf("it could be %s or %s, so give --date-order dmy or --date-order mdy",
						dayName(dayFirst), dayName(monthFirst)))
			}
		}
	}
	return left, question, nil
}

// doubtYearFirst asks about dates such as 21-03-08, if their last figures scatter as days do and years do not.
func (s *source) doubtYearFirst() error {
	const decade = 3652 * secondsPerDay
	c := s.timeColumns()[0]
	var asRead, yearFirst []float64
	for i, row := range s.Rows[:len(c.values)] {
		if d, ok := s.splitDateAt(row, c); ok && s.kinds[i] != Ignore {
			x, _ := d.seconds(s.order)
			y, exists := d.seconds("ymd")
			if !exists {
				return nil
			}
			asRead, yearFirst = append(asRead, x), append(yearFirst, y)
		}
	}
	span := func(all []float64) float64 { return slices.Max(all) - slices.Min(all) }
	if s.options.DateOrder != "" || asRead == nil || span(asRead) <= max(decade, span(yearFirst)) {
		return nil
	}
	return s.ask("the dates in %s lie closer together if the year comes first; "+
		"give --date-order ymd or --date-order %s",
		words.Quote(c.title), s.order)
}

// dateOfFlag takes a date that can be read in one way only, unless --date-order is given.
func (s *source) dateOfFlag(flag, text string) (float64, error) {
	d, ok := splitDate(text, false)
	if ok && (dateSyntax.MatchString(withoutAccents(text)) || compactDate.MatchString(text)) {
		dayFirst, byDay := d.seconds(order(cmp.Or(s.options.DateOrder, "dmy")))
		monthFirst, byMonth := d.seconds(order(cmp.Or(s.options.DateOrder, "mdy")))
		switch {
		case byDay && (!byMonth || dayFirst == monthFirst):
			return dayFirst, nil
		case byMonth && !byDay:
			return monthFirst, nil
		}
	}
	return 0, fmt.Errorf("%s is %s; %w", flag, words.Quote(text), errNotADate)
}
