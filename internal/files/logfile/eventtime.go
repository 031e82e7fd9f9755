package logfile

import (
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// timeRank says how surely a column holds the times of the events, from 0.
func (s *source) timeRank(c *column) int {
	switch {
	case c.has(watch) && c.has(start|stop):
		return 5
	case c.has(gap) && !s.life:
		return 4
	case c.content == calendar && c.has(actual):
		return 0
	case c.content == calendar && c.has(plan):
		return 4
	case c.has(paperwork|entered|installed) || c.has(workOrder|detail) && !c.has(done) || c.sense == 0:
		return 3
	case c.content == calendar && c.has(failed) && !c.has(vague), c.has(running) && !s.life:
		return 0
	}
	return 1
}

// surestTimes returns the columns of the best rank. The day on which an order was closed is among them, unless
// their names say that they date the events.
func (s *source) surestTimes(candidates []*column) []*column {
	surest := best(candidates, s.timeRank)
	first := surest[0]
	if s.timeRank(first) != 1 || first.has(done|stop) || first.isKnown() && !first.has(preventive) {
		return surest
	}
	return append(surest, filter(candidates, func(c *column) bool { return c.has(done) && c.has(paperwork) })...)
}

// chooseTime asks where the surest columns disagree.
func (s *source) chooseTime(candidates []*column) error {
	candidates = filter(candidates, func(c *column) bool { return !c.has(installed) || c.content == calendar })
	if !s.open(TimeColumn) || len(candidates) == 0 {
		return nil
	}
	if parts := s.free(func(c *column) bool {
		return len(c.words) == 1 && c.says("year", "month", "day")
	}); len(parts) == 3 {
		return s.ask("the date is spread over the columns %s; join them in one", titles(parts))
	}
	// What never changes within a system is no time of an event.
	if changing := filter(candidates, func(c *column) bool { return !s.perSystem(c) }); len(changing) > 0 {
		candidates = changing
	}
	surest := s.surestTimes(candidates)
	chosen := surest[0]
	for _, rival := range surest[1:] {
		if slices.ContainsFunc(s.Rows, func(row table.Row) bool { return chosen.text(row) != rival.text(row) }) {
			return s.askForTime(surest)
		}
	}
	if s.life && s.the(UpperColumn) == nil && (chosen.has(lower|upper) || chosen.says("inspection")) {
		return s.ask("%s may be one end of an interval; if so, each row needs the other too; "+
			"if it is the age at each failure, give %s",
			words.Quote(chosen.title), chosen.flag(TimeColumn))
	}
	if chosen.content == calendar && chosen.has(paperwork) && !chosen.has(actual) {
		s.warn("%s was taken for the date of each event, though its name says that it may be another",
			words.Quote(chosen.title))
	}
	for _, c := range candidates {
		if s.timeRank(c) > s.timeRank(chosen) && !s.perSystem(c) && !c.has(start|stop|lower|upper) ||
			slices.Contains(surest, c) {
			c.role = IgnoreColumn
		}
	}
	chosen.role = TimeColumn
	return nil
}

// askForTime offers only the readings that the columns leave open.
func (s *source) askForTime(rivals []*column) error {
	first, last := rivals[0], rivals[len(rivals)-1]
	const differ = "%s could each hold the times, and they differ; "
	switch {
	case s.life && len(rivals) == 2 && first.neverAbove(last):
		return s.askForLife(first, last)
	case s.life && len(rivals) == 2 && last.neverAbove(first):
		return s.askForLife(last, first)
	case len(rivals) == 2 && first.has(start) && last.has(stop) && !first.has(actual):
		return s.ask(differ+"if they are the ends of a job, name one with --time-column; "+
			"if each row was watched from the one to the other, give %s",
			titles(rivals), first.flag(EntryColumn))
	case s.the(TypeColumn) == nil && !s.life && (s.the(SystemColumn) == nil || len(s.pairs) == 0):
		return s.askForLayout(rivals)
	}
	return s.ask(differ+"give --time-column with the one that counts", titles(rivals))
}

// askForLife offers the readings of two columns of life data, of which the early one is never the greater.
func (s *source) askForLife(early, late *column) error {
	if late.neverAbove(early) { // they never differ within a row
		return s.ask("if %s holds the failures and %s the suspensions, give %s %s; "+
			"if it is the other way round, exchange them",
			early.title, late.title, early.flag(TimeColumn), late.flag(EndColumn))
	}
	return s.ask("if each unit failed between %s and %s, give %s %s; if it was watched from the one to the "+
		"other, give %s; if it was new at the first, give %s; if only one matters, name the other with --%s",
		early.title, late.title,
		early.flag(TimeColumn), late.flag(UpperColumn), early.flag(EntryColumn), early.flag(NewColumn),
		IgnoreColumn.Flag())
}

// findClock takes a column of times of day that stands beside dates without any: the next, if there are several.
func (s *source) findClock() {
	dated := s.all(TimeColumn)
	hasClock := func(text string) bool { return strings.Contains(text, ":") }
	if len(dated) != 1 || dated[0].content != calendar || s.mostCells(dated[0], hasClock) {
		return
	}
	const qualifiers = actual | paperwork | start | stop
	s.give(clockColumn, best(s.free(func(c *column) bool {
		return c.content == clocks && !c.has(detail|duration|gap) && !slices.ContainsFunc(c.values, pastADay) &&
			(c.sense&qualifiers == dated[0].sense&qualifiers || c.index == dated[0].index+1)
	}), func(c *column) int { return max(c.index-dated[0].index, dated[0].index+1-c.index) }))
}
