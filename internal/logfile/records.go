package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A system is the entries under one name, in the order of the file.
type system struct {
	name    string
	entries []entry
}

// group sorts the entries by system. Letter case does not matter. A row with no
// name belongs to the system above it, as under a merged cell.
func (r *reader) group(entries []entry) ([]*system, error) {
	var systems []*system
	byName := map[string]*system{}
	name, next, unnamed := "", 0, 0
	if r.system < 0 {
		name = "1"
	}
	for _, e := range entries {
		for ; next <= e.row; next++ { // an ignored row may carry the name
			name = cmp.Or(r.table.Rows[next].Text(r.system), name)
		}
		if name == "" {
			return nil, r.table.CellError(r.table.Rows[e.row], r.system, errors.New("it must name the system"))
		}
		if r.system >= 0 && r.table.Rows[e.row].Text(r.system) == "" {
			unnamed++
		}
		key := strings.ToLower(name)
		if byName[key] == nil {
			byName[key] = &system{name: name}
			systems = append(systems, byName[key])
		}
		byName[key].entries = append(byName[key].entries, e)
	}
	if unnamed > 0 {
		r.warn("a row that names no system was taken to be of the system above it (%s)", words.Count(unnamed, "row"))
	}
	return systems, nil
}

func (r *reader) makeRecords(systems []*system) error {
	unstarted, unended := 0, 0
	for _, s := range systems {
		r.sort(s)
		origin, known := r.origin(s)
		if !known {
			unstarted++
			s.entries = slices.DeleteFunc(s.entries, func(e entry) bool { return e.time == origin && e.kind != End })
		}
		if !slices.ContainsFunc(s.entries, func(e entry) bool { return e.kind == End }) {
			unended++
		}
		record, err := r.makeRecord(s, origin)
		if err != nil {
			return err
		}
		r.Records = append(r.Records, record)
	}
	if unended > 0 {
		r.say("a record with no end row ends at its last event (%s)", words.Count(unended, "system"))
	}
	if unstarted > 0 {
		r.warn(`the log does not say when each system was new, so its first date was taken for that, and not as an event (%s); `+
			`add a row of type "start" for each, or give --start DATE`, words.Count(unstarted, "system"))
	}
	return nil
}

// sort adds up gaps, and puts the entries in order of time.
func (r *reader) sort(s *system) {
	for i := 1; i < len(s.entries) && r.form == gaps; i++ {
		s.entries[i].time += s.entries[i-1].time
	}
	slices.SortStableFunc(s.entries, func(a, b entry) int {
		if a.time != b.time {
			return cmp.Compare(a.time, b.time)
		}
		return slices.Index(Kinds, a.kind) - slices.Index(Kinds, b.kind)
	})
}

// origin returns when a system was new, and false if that is a guess.
func (r *reader) origin(s *system) (float64, bool) {
	if i := slices.IndexFunc(s.entries, func(e entry) bool { return e.kind == New }); i >= 0 {
		return s.entries[i].time, true
	}
	switch {
	case r.form != dates:
		return 0, true
	case r.start != nil:
		return *r.start, true
	}
	return s.entries[0].time, false
}

func (r *reader) makeRecord(s *system, origin float64) (model.Record, error) {
	record := model.Record{System: s.name, Events: make([]model.Event, 0, len(s.entries))}
	unit, endLine := 1.0, 0
	if r.form == dates {
		unit = secondsPerDay
	}
	for _, e := range s.entries {
		row, age := r.table.Rows[e.row], (e.time-origin)/unit
		var rule error
		switch {
		case age < 0:
			rule = fmt.Errorf("that is before system %s was new", words.Quote(s.name))
		case e.kind == New && age > 0:
			rule = fmt.Errorf("system %s has started already; give each life a name of its own, or say with --pm that this is a PM", words.Quote(s.name))
		case endLine > 0 && age > record.End:
			rule = fmt.Errorf("the record of system %s ends before that, on line %d%s", words.Quote(s.name), endLine, r.endHint())
		case e.kind == End:
			endLine = row.Line
		case e.kind != New:
			record.Events = append(record.Events, model.Event{Time: age, Preventive: e.kind == PM})
		}
		if rule != nil {
			return record, r.table.CellError(row, r.time, rule)
		}
		record.End = age
	}
	return record, nil
}

func (r *reader) endHint() string {
	switch {
	case r.guessedCodes:
		return "; if the codes mean something else, give --cm, --pm and --end"
	case r.system < 0:
		return "; if the log is of several systems, it needs a column that names them"
	case r.form == ages:
		return "; if the times are gaps, give --times gaps"
	}
	return ""
}
