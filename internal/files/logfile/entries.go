package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// An entry is something that a cell says happened to a system: at an age, or on a date in seconds.
type entry struct {
	time  float64
	kind  Kind
	count int // of failures
	// Where it stands.
	source *source
	row    int
	column *column
}

func (e entry) line() int { return e.source.Rows[e.row].Line }

func (e entry) refuse(format string, args ...any) error {
	return e.source.CellError(e.source.Rows[e.row], e.column.index, fmt.Errorf(format, args...))
}

// isMark reports whether the entry is from a column that says when a system was new or watched.
func (e entry) isMark() bool { return e.column.role != TimeColumn }

// A system is the entries under one name, in the order of the files.
type system struct {
	name    string
	entries []entry
}

// A fleet collects systems. Letter case does not matter in their names.
type fleet struct {
	systems []*system
	byName  map[string]*system
	// passedOver has the name on each row that was left out.
	passedOver []string
}

func (f *fleet) system(name string) *system {
	key := strings.ToLower(name)
	if f.byName[key] == nil {
		f.byName[key] = &system{name: name}
		f.systems = append(f.systems, f.byName[key])
	}
	return f.byName[key]
}

// readEntries adds what the table says to the fleet.
func (s *source) readEntries(f *fleet) error {
	names, err := s.systemNames()
	if err != nil {
		return err
	}
	columns, counts := s.timeColumns(), s.the(CountColumn)
	if s.windows && counts != nil && s.the(TypeColumn) == nil {
		return s.ask("%s counts the failures between two times, and a fit needs the time of each",
			words.Quote(counts.title))
	}
	cells := timeCells{columns, counts, len(s.all(TimeColumn)) > 1}
	eventless := s.eventless(names)
	for i := range s.Rows {
		if s.kinds[i] == Ignore && names[i] != "" && s.the(SystemColumn) != nil {
			f.passedOver = append(f.passedOver, names[i])
		}
		if s.kinds[i] == Ignore || names[i] == "" {
			continue
		}
		if err := s.readRow(f, i, names[i], cells, eventless[i]); err != nil {
			return err
		}
	}
	s.doubtHoles()
	return s.doubtAges(f)
}

// timeCells says where a row's times and its count are.
type timeCells struct {
	columns []*column
	counts  *column
	several bool // more than one column holds times of events
}

// readRow adds an entry for each time in row i, which is of the named system.
func (s *source) readRow(f *fleet, i int, name string, cells timeCells, eventless bool) error {
	row := s.Rows[i]
	for _, c := range cells.columns {
		needed := c.role == TimeColumn && !cells.several && !eventless || c.role == EntryColumn && s.windows
		blank := isBlank(c.text(row))
		switch {
		case blank && needed && c.role == TimeColumn && s.form == dates:
			return s.CellError(row, c.index, s.askForDate(row))
		case blank && !needed:
			continue
		}
		e, err := s.entryAt(i, c, cells.several, cells.counts)
		if err != nil {
			return err
		}
		if s.layout == systemColumns {
			name = c.title
		}
		owner := f.system(name)
		owner.entries = append(owner.entries, e)
		if s.windows && c.role == TimeColumn && e.kind != End {
			e.kind = End
			owner.entries = append(owner.entries, e)
		}
	}
	return nil
}

// eventless returns the rows that may lack a time, because they stand for a system that never failed: each
// is the only row of its system, has no type, and says when the system was new or watched.
func (s *source) eventless(names []string) map[int]bool {
	marks := s.timeColumns()[len(s.all(TimeColumn)):]
	if len(marks) == 0 || s.windows {
		return nil
	}
	rowsOf, types, found := map[string]int{}, s.the(TypeColumn), map[int]bool{}
	for _, name := range names {
		rowsOf[strings.ToLower(name)]++
	}
	for i, row := range s.Rows {
		marked := slices.ContainsFunc(marks, func(c *column) bool { return !isBlank(c.text(row)) })
		if marked && rowsOf[strings.ToLower(names[i])] == 1 && isBlank(types.text(row)) {
			found[i] = true
		}
	}
	return found
}

// askForDate offers to leave a row out only if it may be an order on which nobody worked.
func (s *source) askForDate(row table.Row) error {
	if len(filter(s.columns, func(c *column) bool { return !isBlank(c.text(row)) })) == 1 {
		return errors.New("it must be a date; if the row heads another table, " +
			"give each table a sheet or a file; if it names a system that never failed, give that an end row")
	}
	for _, c := range slices.Concat(s.all(""), s.all(IgnoreColumn)) {
		if c.content == calendar && c.has(actual|done|start|stop) && !c.has(paperwork) && !isBlank(c.text(row)) {
			return fmt.Errorf("it must be a date; fill it in, or give %s if that dates the events", c.flag(TimeColumn))
		}
	}
	return errors.New("it must be a date; fill it in, or give --ignore undated if such an order was never carried out")
}

// doubtHoles warns of a time that is missing from a system's row or column, before others that are there.
func (s *source) doubtHoles() {
	times := s.all(TimeColumn)
	for k, c := range times {
		for i := 0; i < len(s.Rows) && len(times) > 1; i++ {
			var next string
			switch {
			case s.layout == systemColumns && i+1 < len(s.Rows):
				next = c.text(s.Rows[i+1])
			case s.layout == systemRows && c.numbered && k+1 < len(times) && times[k+1].eventKind() == c.eventKind():
				next = times[k+1].text(s.Rows[i])
			}
			if isBlank(c.text(s.Rows[i])) && !isBlank(next) {
				s.warn("%s has no time on line %d, though a later one follows; it was taken for no event",
					words.Quote(c.title), s.Rows[i].Line)
				return
			}
		}
	}
}

func (s *source) entryAt(i int, c *column, several bool, counts *column) (entry, error) {
	e := entry{kind: s.kinds[i], count: 1, source: s, row: i, column: c}
	switch {
	case c.role != TimeColumn:
		e.kind = Kind(c.role) // each mark's role is spelt as its kind
	case several && s.the(TypeColumn) == nil:
		e.kind = cmp.Or(c.eventKind(), e.kind)
	}
	var err error
	e.time, err = s.timeAt(s.Rows[i], c)
	switch {
	case err != nil:
	case e.kind == Left:
		err = e.refuse("a log needs the time of each failure, and this one came at some time before")
	case e.kind == CM:
		e.count, err = s.countAt(s.Rows[i], counts)
	case e.kind == End && counts != nil && !isBlank(counts.text(s.Rows[i])):
		if n, _ := s.countAt(s.Rows[i], counts); n > 1 && s.the(SystemColumn) == nil {
			err = e.refuse("%d records end here, and each system needs rows of its own", n)
		}
	}
	if e.count == 0 {
		e.kind = quiet
	}
	return e, err
}

// doubtAges speaks up about numbers that were taken for ages, and go up and down as gaps would.
func (s *source) doubtAges(f *fleet) error {
	c := s.the(TimeColumn)
	if c == nil || s.form != ages || s.options.Times != "" || s.windows {
		return nil
	}
	rises, falls, systems, endsLast := s.countSteps(f)
	grouped := s.layout != "" && s.layout != eventRows
	if s.the(SystemColumn) != nil && systems > 1 {
		grouped, _ = s.grouping()
	}
	switch {
	case 4*min(rises, falls) <= rises+falls, endsLast == systems:
	case s.the(TypeColumn) == nil || grouped && !c.has(running): // rows in no order would not be grouped
		return s.ask("the times in %s go up and down, so they could be gaps between failures, "+
			"or ages in no order; give --times gaps or --times ages", titles(s.all(TimeColumn)))
	default:
		s.warn("a system's times go up and down, and were sorted; if they are gaps between events, give --times gaps")
	}
	return nil
}

// countSteps counts how often this table's times rise and fall from one event to the next of its
// kind, the systems that have events here, and those whose latest is an end.
func (s *source) countSteps(f *fleet) (rises, falls, systems, endsLast int) {
	for _, system := range f.systems {
		last, latest := map[Kind]float64{}, entry{time: -1}
		for _, e := range system.entries {
			if e.source != s || e.isMark() {
				continue
			}
			before, seen := last[e.kind]
			switch {
			case seen && e.time > before:
				rises++
			case seen && e.time < before:
				falls++
			}
			last[e.kind] = e.time
			if e.time > latest.time || e.time == latest.time && e.kind == End {
				latest = e
			}
		}
		if len(last) > 0 {
			systems++
		}
		if latest.kind == End {
			endsLast++
		}
	}
	return rises, falls, systems, endsLast
}
