package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// Lives are the lives of units that fail once, with an account of how they were read.
type Lives struct {
	Account
	Lives []model.Life // each with a Count above 0
	// mayBeALog says that the data has PMs, or a column that could name repaired systems.
	mayBeALog bool
	// suspends says that its types speak of suspensions, as a log's seldom do.
	suspends bool
}

// Counts returns the numbers of units that failed and that did not.
func (l *Lives) Counts() (failures, suspensions int) {
	for _, life := range l.Lives {
		if math.IsInf(life.High, 1) {
			suspensions += life.Count
		} else {
			failures += life.Count
		}
	}
	return failures, suspensions
}

// Summary counts the units and their fates.
func (l *Lives) Summary() string {
	failures, suspensions := l.Counts()
	return words.Count(failures+suspensions, "unit") + ", " + words.Count(failures, "failure") + ", " +
		words.Count(suspensions, "suspension")
}

// ReadLives reads life data: a row for each unit, or for several like ones.
func ReadLives(files []File, options Options) (*Lives, error) {
	l := new(Lives)
	sources, err := l.readSources(files, &options, true)
	if err != nil {
		return nil, err
	}
	c, err := newClock(sources[0])
	if err != nil {
		return nil, err
	}
	for _, s := range sources {
		r := lifeReader{source: s, clock: c}
		if err := cmp.Or(s.checkUnitsDiffer(), r.read()); err != nil {
			return nil, err
		}
		l.mayBeALog = l.mayBeALog || slices.Contains(s.kinds, PM) ||
			slices.ContainsFunc(append(s.all(""), s.all(SystemColumn)...), func(c *column) bool {
				return s.repeats(c) && !c.has(detail)
			})
		l.suspends = l.suspends || slices.ContainsFunc(s.all(TypeColumn), func(c *column) bool {
			return c.anyCode(censored | surviving)
		})
		l.Lives = append(l.Lives, r.lives...)
	}
	l.gather(sources)
	if len(sources) > 1 {
		l.warn("the units of all %d tables were taken to be alike, and fitted together", len(sources))
	}
	l.Unit = sources[0].unit()
	return l, nil
}

// checkUnitsDiffer tells life data from a log of repairs.
func (s *source) checkUnitsDiffer() error {
	c, naming, lines := s.the(SystemColumn), s.all(SystemColumn), map[string]int{}
	for _, mixed := range s.free(func(c *column) bool { return c.has(component|grouping) && s.repeats(c) }) {
		s.warn("%s sorts the units into groups, which were fitted together", words.Quote(mixed.title))
	}
	for i, row := range s.Rows {
		name := strings.ToLower(nameIn(row, naming))
		switch {
		case isBlank(name) || s.kinds[i] == Ignore:
		case lines[name] == 0:
			lines[name] = row.Line
		case !c.has(asset|assembly|identifier) && c.has(component):
			s.warn("%s sorts the units into groups, which were fitted together", words.Quote(c.title))
			return nil
		default:
			return s.CellError(row, c.index, fmt.Errorf("so it is on line %d, "+
				"and life data has one row for each unit; fit a log of repairs with mcvalidate fit virtual-age, "+
				"or give --system-column none if each row is a life of its own", lines[name]))
		}
	}
	return nil
}

// A lifeReader reads the lives of one table.
type lifeReader struct {
	*source
	clock clock
	lives []model.Life
	// unended counts the units that had no time, and were suspended at --until.
	unended int
}

func (r *lifeReader) read() error {
	times, end := r.all(TimeColumn), r.the(EndColumn)
	// Columns of failures and of suspensions are separate lists, unless the rows are named.
	lists := r.the(SystemColumn) == nil && r.the(TypeColumn) == nil && !r.clock.dated && r.the(UpperColumn) == nil &&
		(len(times) > 1 || end != nil && end.has(censored))
	if len(times) > 1 && !lists {
		return r.ask("%s each hold times, and a unit has one life; name one with --time-column", titles(times))
	}
	for i, row := range r.Rows {
		if r.kinds[i] == Ignore {
			continue
		}
		if !lists {
			if err := r.readRow(row, times[0], r.kinds[i]); err != nil {
				return err
			}
			continue
		}
		for _, c := range filter(append(r.all(EndColumn), times...), func(c *column) bool { return !isBlank(c.text(row)) }) {
			if err := r.readRow(row, c, cmp.Or(c.eventKind(), CM)); err != nil {
				return err
			}
		}
	}
	if entry := r.the(EntryColumn); entry != nil && !entry.has(entered|watch|running) && !r.refused[EntryColumn] {
		r.warn("%s was taken for each unit's age when watching began; "+
			"if it is the reading of a meter when the unit was new, give %s",
			words.Quote(entry.title), entry.flag(NewColumn))
	}
	switch {
	case r.unended > 0:
		r.say("a unit with no time still worked at %s (%s)", words.Line(r.options.Until), words.Count(r.unended, "row"))
	case r.options.Until != "":
		r.warn("--until changed nothing, because each row has its time")
	}
	return nil
}

// rowAges are the ages that a row gives, each NaN if it does not.
type rowAges struct{ time, upper, entry, end, until float64 }

func (r *lifeReader) agesOf(row table.Row, time *column) (rowAges, error) {
	origin, err := r.optionalTime(row, r.the(NewColumn))
	switch {
	case err != nil || !math.IsNaN(origin):
	case !r.clock.dated:
		origin = 0
	case !math.IsNaN(r.clock.start):
		origin = r.clock.start
	default:
		err = r.Errorf(row.Line, "nothing says when this unit was new; "+
			"it needs a date in a column that --%s names, or --start DATE", NewColumn.Flag())
	}
	ageIn := func(c *column) float64 {
		if err != nil || c != nil && c.role == UpperColumn && isEndless(c.text(row)) {
			return math.NaN()
		}
		var t float64
		t, err = r.optionalTime(row, c)
		if t < origin && err == nil {
			err = r.CellError(row, c.index, errors.New("that is before the unit was new"))
		}
		return r.clock.age(t, origin)
	}
	ages := rowAges{ageIn(time), ageIn(r.the(UpperColumn)), ageIn(r.the(EntryColumn)), ageIn(r.the(EndColumn)),
		r.clock.until(origin)}
	return ages, err
}

func (r *lifeReader) readRow(row table.Row, time *column, kind Kind) error {
	ages, err := r.agesOf(row, time)
	if err != nil {
		return err
	}
	life, rule := r.lifeOf(ages, kind)
	if rule != nil {
		return r.CellError(row, time.index, rule)
	}
	add := func(life model.Life, counts *column) error {
		if r.the(survivorsColumn) != nil && isBlank(counts.text(row)) {
			return nil
		}
		var err error
		life.Count, err = r.countAt(row, counts)
		if life.High == 0 && life.Count > 0 {
			return r.CellError(row, time.index, errors.New("a failure at age 0 has no likelihood under these "+
				"laws; leave out a unit that was dead on arrival, or give the interval in which it failed"))
		}
		if life.Count > 0 {
			r.lives = append(r.lives, life)
		}
		return err
	}
	if inspected := r.the(inspectedColumn); inspected != nil {
		seen, seenErr := r.countAt(row, inspected)
		found, err := r.countAt(row, r.the(CountColumn))
		if err := cmp.Or(seenErr, err); err != nil {
			return err
		}
		if seen > found {
			r.lives = append(r.lives, model.Life{Low: life.High, High: math.Inf(1), Entry: life.Entry, Count: seen - found})
		}
	}
	if survivors := r.the(survivorsColumn); survivors != nil {
		if err := add(model.Life{Low: life.Low, High: math.Inf(1), Entry: life.Entry}, survivors); err != nil {
			return err
		}
	}
	return add(life, r.the(CountColumn))
}

// lifeOf returns the life that a row stands for, or the rule that it breaks.
func (r *lifeReader) lifeOf(a rowAges, kind Kind) (model.Life, error) {
	has := func(age float64) bool { return !math.IsNaN(age) }
	life := model.Life{Low: a.time, High: a.time}
	if has(a.entry) {
		life.Entry = a.entry
	}
	typed, suspended := r.the(TypeColumn) != nil, kind == End || kind == PM
	switch {
	case suspended && has(a.upper) && a.time > 0 && a.upper != a.time:
		return life, errors.New("a suspension has one age, and this row has two")
	case suspended && has(a.upper):
		life.Low, life.High = a.upper, math.Inf(1)
	case kind == Left && has(a.upper):
		life.Low, life.High = life.Entry, a.upper
	case kind == Left && has(a.time):
		life.Low = life.Entry
	case has(a.upper) && a.time > 0:
		life.High = a.upper
	case has(a.upper):
		life.Low, life.High = life.Entry, a.upper
	case has(a.time) && (suspended || !typed && r.the(UpperColumn) != nil):
		life.High = math.Inf(1)
	case has(a.time):
	case typed && !suspended && has(a.end):
		life.Low, life.High = a.end, a.end
	case typed && !suspended:
		return life, errors.New("a failure needs its time")
	case has(a.end):
		life.Low, life.High = a.end, math.Inf(1)
	case has(a.until):
		r.unended++
		life.Low, life.High = a.until, math.Inf(1)
	default:
		return life, errors.New("fill it in, or if such a unit still works, " +
			"give --until with the age or date at which that was seen")
	}
	switch {
	case life.High < life.Low:
		return life, errors.New("the interval's upper end is below that")
	case life.Low < life.Entry:
		return life, fmt.Errorf("the age %s is before watching began, at %s", words.Short(life.Low, 10),
			words.Short(life.Entry, 10))
	}
	return life, nil
}
