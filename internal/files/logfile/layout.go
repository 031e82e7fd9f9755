package logfile

import "slices"

// A layout is a way to arrange a log.
type layout string

const (
	eventRows     layout = "events"  // a row for each event
	systemRows    layout = "rows"    // a row for each system, with several times
	systemColumns layout = "columns" // a column for each system
	systemSheets  layout = "sheets"  // a sheet or a file for each system
)

// Layouts lists the choices of --layout.
var Layouts = []string{string(eventRows), string(systemRows), string(systemColumns), string(systemSheets)}

// findSeveralTimes knows a row or a column for each system, by names that differ only in a number or in
// the type of event.
func (s *source) findSeveralTimes(candidates []*column) {
	system := s.the(SystemColumn)
	ofKind := func(kind Kind) []*column {
		return filter(candidates, func(c *column) bool { return c.eventKind() == kind })
	}
	isNumbered := func(c *column) bool { return c.numbered }
	events := filter(candidates, isNumbered)
	if system != nil { // "Hours at 31 Dec" is no further failure
		events = filter(events, func(c *column) bool {
			alike := func(other *column) bool { return other != c && slices.Equal(other.words, c.words) }
			return c.eventKind() != "" || c.has(ordinal) || slices.ContainsFunc(events, alike)
		})
	}
	rowNames := s.free(func(c *column) bool {
		return c.content == texts && len(c.codes) == len(s.Rows) && !c.has(detail)
	})
	switch {
	case s.layout == eventRows || s.layout == systemSheets || !s.open(TimeColumn):
		return
	case s.layout != "":
		events = filter(candidates, func(c *column) bool { return !c.has(start|stop) && !s.runs(c) })
		// A full column after one with gaps is no further failure, and is asked about.
		if last := len(events) - 1; s.layout == systemRows && last > 0 && !events[last].hasBlank && events[last-1].hasBlank {
			events = events[:last]
		}
		if numbered := filter(events, isNumbered); s.layout == systemRows && len(numbered) > 1 {
			events = numbered
		}
	case s.the(TypeColumn) == nil && len(ofKind(CM)) > 0 && len(ofKind(PM)) > 0:
		events, s.layout = slices.Concat(ofKind(CM), ofKind(PM)), systemRows
	case len(events) < 2 || s.life || system != nil && len(s.pairs) > 0:
		return
	case system == nil && events[0].has(asset|assembly):
		s.layout = systemColumns
	case system != nil || len(ofKind(CM)) > 1 || len(rowNames) > 0:
		s.layout = systemRows
	default:
		return
	}
	for _, c := range events {
		c.role = TimeColumn
	}
	if s.layout == systemRows && system == nil && (s.options.Layout != "" || slices.ContainsFunc(events, isNumbered)) {
		s.give(SystemColumn, rowNames)
		s.pairs = nil
	}
}

// eventKind returns the kind of event that the name of a column of times gives, or "".
func (c *column) eventKind() Kind {
	switch {
	case c.has(paperwork) || c.has(since) || c.has(failed) && c.has(preventive|censored):
		return ""
	case c.has(failed):
		return CM
	case c.has(preventive) && (!c.has(vague) || !c.has(measured)): // "service hours" are an age
		return PM
	case c.has(censored):
		return End
	}
	return ""
}

// askForLayout offers the layouts along which the times rise, or both if they rise along neither.
func (s *source) askForLayout(figures []*column) error {
	down, across := s.the(SystemColumn) == nil, true
	for k, c := range figures {
		for i, x := range c.values {
			down = down && (i == 0 || !(x < c.values[i-1]))
			across = across && (k == 0 || !(x < figures[k-1].values[i]))
		}
	}
	offers := ""
	if down || !across && s.the(SystemColumn) == nil {
		offers += "if each column is a system, give --layout columns; "
	}
	if across || !down {
		offers += "if each row is a system, give --layout rows; "
	}
	return s.ask("%s could each hold times; %sif only one does, name it with --time-column", titles(figures), offers)
}
