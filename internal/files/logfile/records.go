package logfile

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A recorder turns the entries of a fleet into records.
type recorder struct {
	*Log
	clock
	options *Options
	// lastDate is that of the latest entry, in a dated log of several systems. Otherwise it is NaN.
	lastDate float64
	counted  bool
	// How many systems had no start and no end, and how many events all had.
	unstarted, unended, events int
}

func (l *Log) makeRecords(sources []*source, systems []*system) error {
	c, err := newClock(sources[0])
	if err != nil {
		return err
	}
	r := recorder{Log: l, clock: c, options: sources[0].options, lastDate: math.NaN()}
	r.counted = slices.ContainsFunc(sources, func(s *source) bool { return s.the(CountColumn) != nil })
	if c.dated && len(systems) > 1 {
		r.lastDate = math.Inf(-1)
		for _, s := range systems {
			r.lastDate = max(r.lastDate, s.entries[len(s.entries)-1].time)
		}
	}
	if err := r.settleStarts(systems); err != nil {
		return err
	}
	for _, s := range systems {
		record, err := r.record(s)
		if err != nil {
			return err
		}
		l.Records = append(l.Records, record)
	}
	r.account()
	return nil
}

// settleStarts reads the rows of type "start". They begin a window in a log where one follows an end, and
// otherwise a life.
func (r *recorder) settleStarts(systems []*system) error {
	resumes := slices.ContainsFunc(systems, func(s *system) bool {
		end := slices.IndexFunc(s.entries, func(e entry) bool { return e.kind == End })
		return end >= 0 && slices.ContainsFunc(s.entries[end:], func(e entry) bool { return e.kind == started })
	})
	for _, s := range systems {
		born := false
		for i, e := range s.entries {
			born = born || e.kind == New
			switch {
			case e.kind != started:
			case resumes || born:
				s.entries[i].kind = Entry
			case r.dated || e.time == 0:
				s.entries[i].kind = New
			default:
				code := words.ShellWord(e.source.the(TypeColumn).text(e.source.Rows[e.row]))
				return e.refuse("if the system was new at this reading of its meter, give --new %s; "+
					"if it was this old when watching began, give --entry %[1]s", code)
			}
		}
	}
	if resumes {
		r.warn("a start after an end was taken to resume the watch on the same system, which aged in between")
	}
	return nil
}

// origin returns when a system was new. If nothing says so, its first date does, and is then no event.
func (r *recorder) origin(s *system) float64 {
	if i := slices.IndexFunc(s.entries, func(e entry) bool { return e.kind == New }); i >= 0 {
		return s.entries[i].time
	}
	switch {
	case !r.dated:
		return 0
	case !math.IsNaN(r.start):
		return r.start
	}
	r.unstarted++
	first := s.entries[0].time
	s.entries = slices.DeleteFunc(s.entries, func(e entry) bool {
		return e.time == first && (e.kind == CM || e.kind == PM)
	})
	return first
}

// A vigil follows when a system was watched.
type vigil struct {
	watching bool
	since    float64 // the age at which that began or ended
	by       entry   // the entry that said so, if any
}

func (r *recorder) record(s *system) (model.Observation, error) {
	origin, name := r.origin(s), words.Quote(s.name)
	record := model.Observation{Record: model.Record{System: s.name, Events: []model.Event{}}, Counted: r.counted}
	// A system is watched from new, unless an entry comes before its first failure and end.
	first := slices.IndexFunc(s.entries, func(e entry) bool { return e.kind == Entry || e.kind == CM || e.kind == End })
	v := vigil{watching: first < 0 || s.entries[first].kind != Entry}
	lastEntry := -1
	for i, e := range s.entries {
		if e.kind == Entry {
			lastEntry = i
		}
	}
	for i, e := range s.entries {
		age := r.age(e.time, origin)
		switch {
		case age < 0:
			return record, e.refuse("that is before system %s was new", name)
		case e.kind == New && age > 0:
			return record, e.refuse("system %s has started already; "+
				"give each life a name of its own, or say with --pm that this is a PM", name)
		case e.kind == Entry && v.watching && age > v.since:
			return record, e.refuse("system %s is watched already then, by line %d; "+
				"its windows must not overlap", name, s.entries[i-1].line())
		case e.kind == Entry:
			if !v.watching && age > v.since {
				record.Unwatched = append(record.Unwatched, model.Span{From: v.since, To: age})
			}
			v = vigil{true, age, e}
		case !v.watching && age > v.since && (e.kind != PM || i > lastEntry):
			return record, e.refuse("the record of system %s ends before that, on line %d%s", name,
				v.by.line(), e.source.endHint(i < lastEntry))
		case e.kind == End:
			v = vigil{false, age, e}
		case e.kind == CM || e.kind == PM:
			r.events += e.count
			if r.events > table.MaxLines {
				return record, e.refuse("the log is past the limit of %d events", table.MaxLines)
			}
			record.Events = append(record.Events,
				slices.Repeat([]model.Event{{Time: age, Preventive: e.kind == PM}}, e.count)...)
		}
		record.End = age
	}
	if !v.watching {
		return record, nil
	}
	r.unended++
	until := r.until(origin)
	switch {
	case until < record.End:
		return record, s.entries[len(s.entries)-1].refuse("that is after --until %s, where system %s ends; "+
			"give a later end, or remove the later rows",
			words.Line(r.options.Until), name)
	case until >= record.End:
		record.End = until
	case !math.IsNaN(r.lastDate):
		record.End = r.age(r.lastDate, origin)
	}
	return record, nil
}

func (s *source) endHint(resumes bool) string {
	switch {
	case resumes:
		return ", and no window that holds it has begun"
	case s.windows:
		return "; its windows must not overlap"
	case s.guessedCodes:
		return "; if the codes mean something else, give --cm, --pm and --end"
	case s.the(SystemColumn) == nil:
		return "; if the log is of several systems, it needs a column that names them"
	case s.form == ages:
		return "; if the times are gaps, give --times gaps"
	}
	return ""
}

// account says how the records were begun and ended.
func (r *recorder) account() {
	unended := words.Count(r.unended, "system")
	switch {
	case r.unended == 0 && r.options.Until != "":
		r.warn("--until changed nothing, because the log says where each record ends")
	case r.unended == 0:
	case r.options.Until != "":
		r.say("a record with no end row ends at %s (%s)", words.Line(r.options.Until), unended)
	case !math.IsNaN(r.lastDate):
		r.warn("a system with no end row was taken to be watched until the log's last date, %s (%s); "+
			"give --until DATE if that is not so", dayName(r.lastDate), unended)
	default:
		r.say("a record with no end row ends at its last event (%s); "+
			"if it was watched for longer, give --until", unended)
	}
	if r.unstarted > 0 {
		r.warn(`the log does not say when each system was new, `+
			`so its first date was taken for that, and not as an event (%s); `+
			`add a row of type "start" for each, or give --start DATE`, words.Count(r.unstarted, "system"))
	}
	if partial := filter(r.Records, func(o model.Observation) bool { return len(o.Unwatched) > 0 }); len(partial) > 0 {
		r.say("time before an entry and between windows adds to the age, and not to the likelihood (%s)",
			words.Count(len(partial), "system"))
	}
}
