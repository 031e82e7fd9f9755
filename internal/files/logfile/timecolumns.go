package logfile

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// findTimes finds the columns of times: those of the events, and those that say when a system was new
// and when it was watched.
func (s *source) findTimes() error {
	candidates := s.ofOneForm(s.timeCandidates())
	if s.open(TimeColumn) {
		s.findIntervals(candidates)
		s.findSeveralTimes(filter(candidates, func(c *column) bool { return c.role == "" && s.markOf(c) == "" }))
	}
	for _, c := range candidates {
		if role := s.markOf(c); role != "" && c.role == "" {
			s.give(role, []*column{c})
		}
	}
	s.findStartAndStop(filter(candidates, func(c *column) bool { return c.role == "" }))
	if err := s.chooseTime(filter(candidates, func(c *column) bool { return c.role == "" })); err != nil {
		return err
	}
	if end := s.the(EndColumn); end != nil && (s.life || s.the(TypeColumn) != nil) && !s.refused[EndColumn] {
		s.give(TimeColumn, []*column{end}) // if there is no other: then the type says how watching ended
	}
	s.findClock()
	s.timeOfDay = s.the(clockColumn)
	if entry := s.the(EntryColumn); entry != nil {
		s.windows = !s.life && (!s.perSystem(entry) || len(s.pairs) == 0 && entry.has(start))
	}
	return nil
}

// timeCandidates returns the columns that may hold times, from the first rule that finds any.
func (s *source) timeCandidates() []*column {
	marks, other := start|stop|entered|lower|upper|retired, detail|grouping
	if !s.life { // where a duration is that of a job, and "censored" heads no counts
		marks, other = marks|censored, other|duration|previous|total
	}
	named := s.free(func(c *column) bool { return s.isNamedAsTime(c, marks, other) })
	if !s.open(TimeColumn) || slices.ContainsFunc(named, func(c *column) bool { return s.markOf(c) == "" }) {
		return named
	}
	figures := s.free(func(c *column) bool { return c.content != texts && !slices.Contains(named, c) })
	for _, rule := range []func(c *column) bool{
		func(c *column) bool {
			return c.has(failed|censored) && !c.has(identifier|quantity|detail|duration) && !c.holdsFlags()
		},
		func(c *column) bool { return len(figures) == 1 && len(named) == 0 && !c.has(detail|workOrder) },
	} {
		if found := filter(figures, rule); len(found) > 0 {
			return append(named, found...)
		}
	}
	if len(named) > 0 {
		return named
	}
	return s.free(func(c *column) bool { return c.has(measured|gap|date) && !c.has(other) }) // so that a bad cell is named
}

// isNamedAsTime reports whether a column's name and cells suit times. Of the words in a name, marks
// speak for that and other against.
func (s *source) isNamedAsTime(c *column, marks, other sense) bool {
	switch {
	case c.content == texts || c.holdsFlags() && !c.numbered && !c.has(measured|gap|start|entered|lower):
		return false
	case s.layout == systemRows || s.layout == systemColumns:
		return !c.has(detail | grouping | workOrder | total)
	case c.numbered && !s.life && s.the(SystemColumn) != nil && len(s.pairs) == 0: // a row for each system
		return !c.has(detail | grouping)
	case c.content == calendar:
		return !c.has(previous|grouping) || s.life && c.has(lower)
	case c.has(counted) && !c.has(measured), c.has(other) && (c.has(detail|previous) || !c.has(running|gap)):
		return false
	}
	return c.has(measured|gap|date|marks) || c.has(duration) && !c.has(failed) ||
		c.numbered && c.has(failed|preventive|asset|assembly)
}

// ofOneForm keeps either the dates or the numbers. Numbers come first, if they can be ages.
func (s *source) ofOneForm(candidates []*column) []*column {
	dated := filter(candidates, func(c *column) bool { return c.content == calendar })
	others := filter(candidates, func(c *column) bool { return c.content != calendar })
	if given := s.the(TimeColumn); given != nil {
		return filter(candidates, func(c *column) bool {
			return (c.content == calendar) == (given.content == calendar)
		})
	}
	eventDates := filter(dated, func(c *column) bool { return s.markOf(c) == "" })
	ages := filter(others, func(c *column) bool {
		isAge := s.markOf(c) == "" && (s.life || !c.has(gap)) &&
			(c.content != clocks || slices.ContainsFunc(c.values, pastADay))
		return isAge && (len(eventDates) == 0 || s.risesWith(c, eventDates[0]))
	})
	switch {
	case len(dated) == 0 || len(eventDates) == 0 && len(others) > 0:
		return others
	case len(ages) == 0 || s.options.Times == string(dates) || s.options.Start != "":
		doubtful := filter(others, func(c *column) bool { return c.content == numbers && !c.has(gap) })
		if len(doubtful) > 0 {
			s.warn("the dates were taken for the times, and not %s", titles(doubtful))
		}
		return dated
	case len(eventDates) > 0:
		s.warn("%s was taken for each system's age and the dates were not used, "+
			"which is wrong if it holds something else, such as the length of a repair; for the dates give --%s",
			words.Quote(ages[0].title), TimeColumn.Flag())
	}
	return filter(others, func(c *column) bool { return slices.Contains(ages, c) || s.markOf(c) != "" })
}

func pastADay(hours float64) bool { return hours > 24 }

// risesWith reports whether a column's numbers follow the order of another's dates, as ages must.
func (s *source) risesWith(c, dates *column) bool {
	with, against := 0, 0
	for _, pair := range s.pairs {
		step, days := c.values[pair[1]]-c.values[pair[0]], dates.values[pair[1]]-dates.values[pair[0]]
		switch {
		case math.IsNaN(step+days) || days == 0:
		case step*days > 0:
			with++
		default:
			against++
		}
	}
	return 5*against <= with // which leaves room for some slips of the pen, and for standstills
}

// markOf returns the role of a column that marks a point in each system's history, or "".
func (s *source) markOf(c *column) Role {
	var role Role
	switch {
	case c.has(installed) && c.content == calendar: // as a number it may be a year
		role = NewColumn
	case c.has(entered) && c.content != calendar:
		return EntryColumn
	case c.has(entered) && !c.has(paperwork), c.has(start) && (c.has(watch) || c.says("age")):
		role = EntryColumn
	case c.has(retired | censored), c.has(stop) && c.has(watch):
		role = EndColumn
	}
	if role == "" || !s.perSystem(c) {
		return ""
	}
	return role
}

// findIntervals knows life data with a lower and an upper end.
func (s *source) findIntervals(candidates []*column) {
	if !s.life {
		return
	}
	named := func(some sense) []*column {
		return filter(candidates, func(c *column) bool {
			return c.has(some) && !c.has(censored|entered) && c.role == "" && c.isKnown()
		})
	}
	lows, highs := named(lower), named(upper)
	// With no type, a start and a stop of which some are missing can only be an interval.
	if stops := named(stop); len(highs) == 0 && len(stops) == 1 && stops[0].content != calendar {
		tellsType := func(c *column) bool { return c.has(category | state | censored) }
		typed := s.the(TypeColumn) != nil || len(s.free(tellsType)) > 0
		if len(lows) == 0 && stops[0].hasBlank && (!typed || s.suspensionsLack(stops[0])) {
			lows = named(start)
		}
		if len(lows) == 1 {
			highs = stops
		}
	}
	s.give(UpperColumn, highs)
	if s.the(UpperColumn) != nil {
		s.give(TimeColumn, lows)
	}
}

// findStartAndStop tells what columns named only "start" and "stop" are: the ends of each row's window, or
// of each system's record, or of a job.
func (s *source) findStartAndStop(candidates []*column) {
	// Whatever their names, two columns are windows if the first mostly goes on where the second left off.
	for i := 1; i < len(candidates) && s.open(TimeColumn); i++ {
		from, to := candidates[i-1], candidates[i]
		unrivalled := len(candidates) == 2 || from.has(start) && to.has(stop)
		if unrivalled && !s.perSystem(from) && s.share(to, from, equal) > 0.5 {
			s.give(EntryColumn, []*column{from})
			to.role = TimeColumn
			return
		}
	}
	plain := func(c *column) bool { return !c.has(actual | paperwork | failed | preventive | duration) }
	starts := filter(candidates, func(c *column) bool { return c.has(start) && plain(c) })
	stops := filter(append(s.all(TimeColumn), candidates...), func(c *column) bool { return c.has(stop) && plain(c) })
	events := filter(append(s.all(TimeColumn), candidates...), func(c *column) bool {
		return !c.has(start|stop) || !plain(c)
	})
	if len(events) > 0 {
		s.give(EndColumn, filter(stops, func(c *column) bool { return c.role == "" && s.perSystem(c) }))
	}
	ends := slices.Concat(events, stops)
	if len(starts) != 1 || len(ends) == 0 {
		return
	}
	first, dated := starts[0], starts[0].content == calendar
	switch {
	case dated && s.perSystem(first) && (s.life || len(s.pairs) > 0 || s.layout == systemRows) && s.open(NewColumn):
		first.role = NewColumn
	case s.life && len(events) == 0 && !dated && s.open(TypeColumn) && len(s.free((*column).holdsFlags)) == 0:
		// It could as well be the lower end of an interval.
	case s.life || !s.perSystem(first) && s.areWindows(first, ends[0]) || len(events) == 0 && s.perSystem(first):
		s.give(EntryColumn, starts)
	}
}

// areWindows reports whether the intervals from one column to another fill a good part of the time between a
// system's rows. Those of jobs fill little.
func (s *source) areWindows(from, to *column) bool {
	const goodPart = 0.25
	inside, all := 0.0, 0.0
	for _, pair := range s.pairsBy(to) {
		before, begin, end := to.values[pair[0]], from.values[pair[1]], to.values[pair[1]]
		if begin <= end && before <= end {
			inside, all = inside+end-max(begin, before), all+end-before
		}
	}
	return inside > goodPart*all
}

// suspensionsLack reports whether a column is empty for the suspensions, and for no other row.
func (s *source) suspensionsLack(c *column) bool {
	types := s.the(TypeColumn)
	return types != nil && s.options.Until == "" && !slices.ContainsFunc(s.Rows, func(row table.Row) bool {
		return isBlank(c.text(row)) != (s.kindOfCode(code(types.text(row))) == End)
	})
}
