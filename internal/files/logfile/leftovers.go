package logfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// harmless has the senses of a name whose column does not bear on the fit, once the roles are given.
const harmless = asset | assembly | component | identifier | label | actual |
	paperwork | previous | workOrder | duration |
	grouping | detail

// checkLeftovers holds the reader to its rule: each column is used, or is known not to matter, or is named.
// It asks about one whose cells show that it may change the fit.
func (s *source) checkLeftovers() error {
	times := s.the(TimeColumn)
	if times == nil && !s.isRegister() {
		return s.askForAnyTime()
	}
	question := func(c *column) error {
		if times == nil {
			return nil
		}
		return cmp.Or(s.doubtUnits(c), s.doubtFigures(c, times), s.doubtType(c), s.doubtSystem(c), s.doubtStatus(c))
	}
	var unexplained []*column
	for _, c := range s.all("") {
		if err := question(c); err != nil {
			others := filter(s.all(""), func(other *column) bool { return other != c && question(other) != nil })
			if len(others) > 0 && s.life {
				err = fmt.Errorf("%w; the same is in doubt for %s", err, titles(others))
			}
			return err
		}
		switch {
		case c.anyCode(void) && !s.life:
			s.warn("some cells of %s speak of cancelling or the like, and their rows were read all the same",
				words.Quote(c.title))
		case !c.has(harmless) && len(c.codes)+blanks(c) > 1 && !s.runs(c):
			unexplained = append(unexplained, c)
		}
	}
	if len(unexplained) > 0 {
		s.warn("these columns are unknown, and were not used: %s; if one does not matter, --%s says so",
			titles(unexplained), IgnoreColumn.Flag())
	}
	return nil
}

func blanks(c *column) int {
	if c.hasBlank {
		return 1
	}
	return 0
}

// isRegister reports whether the table only says when each system was new or watched.
func (s *source) isRegister() bool {
	return !s.life && s.the(TimeColumn) == nil && s.the(SystemColumn) != nil &&
		cmp.Or(s.the(NewColumn), s.the(EntryColumn), s.the(EndColumn)) != nil
}

func (s *source) askForAnyTime() error {
	figures := s.free(func(c *column) bool { return c.content != texts })
	const lacking = "no column is known to hold the times; "
	switch {
	case len(figures) == 0:
		return s.ask(lacking+"none of these holds numbers or dates: %s", titles(s.all("")))
	case s.life && len(figures) == 2:
		return s.askForTime(figures)
	case !s.life && len(figures) > 1 && s.the(TypeColumn) == nil && (len(s.pairs) == 0 || s.the(SystemColumn) == nil):
		return s.askForLayout(figures)
	}
	return s.ask(lacking+"give --time-column with one of these: %s", titles(figures))
}

// doubt returns a question about a column, with the flag that leaves it out.
func (s *source) doubt(c *column, format string, args ...any) error {
	return s.ask("the column %s %s; if it does not matter, give %s", words.Quote(c.title),
		fmt.Sprintf(format, args...), c.flag(IgnoreColumn))
}

func (s *source) doubtUnits(c *column) error {
	named := map[string]bool{}
	for _, text := range c.codes {
		named[units[strings.ToLower(text)]] = true
	}
	if len(named) > 1 && !named[""] {
		return s.doubt(c, "names several units, and the times must all be in one")
	}
	return nil
}

func (s *source) doubtType(c *column) error {
	const mostTypes = 12
	sorts := len(c.codes) + blanks(c)
	// In life data, a column such as "failure mode" may be empty just for the suspensions, and a note may name them.
	mayTellFates := s.life && (c.hasBlank && !c.has(detail) || c.has(detail) && c.content == texts)
	explained := c.has(harmless&^identifier&^workOrder) && !mayTellFates
	switch {
	case c.holdsFlags() && sorts > 1 && c.has(failed|preventive|censored) && !s.open(TypeColumn):
		return s.doubt(c, "seems to mark a type of event, and the types must all be in one column")
	case !s.open(TypeColumn) || explained || sorts < 2 || sorts > mostTypes || 4*sorts > 3*len(s.Rows),
		c.content > numbers, s.the(UpperColumn) != nil, s.the(survivorsColumn) != nil, s.the(inspectedColumn) != nil,
		s.layout == systemRows:
		return nil
	}
	return s.ask("no column is known to hold the type of event; if %s does, give %s; "+
		"if every row is a failure, give --%s none",
		words.Quote(c.title), c.flag(TypeColumn), TypeColumn.Flag())
}

func (s *source) doubtSystem(c *column) error {
	could := func(c *column) bool { return s.repeats(c) && c.content <= numbers && !c.has(detail|duration|measured) }
	chosen := s.the(SystemColumn)
	switch {
	case s.life || s.refused[SystemColumn] || s.layout != "" || !could(c):
		return nil
	case chosen == nil:
		var flags []string
		for _, c := range s.free(could) {
			flags = append(flags, c.flag(SystemColumn))
		}
		return s.ask("no column is known to hold the system; "+
			"if one does, and not just a part or a place, give %s; if all rows are of one system, give --%s none",
			strings.Join(flags, " or "), SystemColumn.Flag())
	case c.has(place) && !c.has(workOrder|component) && !s.nests(chosen, c):
		return s.ask("%s has one name under several of %s; if those are different systems, give %s %s; "+
			"if they are parts of one, give %[3]s; if it is one system that moved, give %[4]s",
			words.Quote(chosen.title), words.Quote(c.title), c.flag(SystemColumn), chosen.flag(SystemColumn))
	}
	namedAsPart := chosen.has(component) && !chosen.has(asset|assembly) && !c.has(category|counted) &&
		!s.groupAlike(chosen, c)
	// Names of systems have numbers, and those of their parts seldom do.
	looksLikePart := c.sense == 0 && c.content == texts && hasDigits(c.codes) && !hasDigits(chosen.codes) &&
		!s.nests(chosen, c)
	if namedAsPart || looksLikePart {
		return s.ask("%s may name a part, and %s the system that it is of; give %s or %s", words.Quote(chosen.title),
			words.Quote(c.title), c.flag(SystemColumn), chosen.flag(SystemColumn))
	}
	return nil
}

// doubtStatus asks about a column that speaks of cancelling, or that is unknown and looks as a status does: a
// few texts that change within a system, with one far commoner than the rest.
func (s *source) doubtStatus(c *column) error {
	const mostStatuses, usual = 8, 0.6
	if s.life || !s.open(StatusColumn) || c.content != texts || len(c.codes) > mostStatuses ||
		len(c.codes)+blanks(c) < 2 {
		return nil
	}
	commonest, rows := 0, map[string]int{}
	for _, row := range s.Rows {
		rows[c.text(row)]++
		commonest = max(commonest, rows[c.text(row)])
	}
	changes := slices.ContainsFunc(s.pairs, func(p [2]int) bool { return c.text(s.Rows[p[0]]) != c.text(s.Rows[p[1]]) })
	lopsided := len(s.Rows) >= fewestToRepeat && !c.hasBlank && float64(commonest) > usual*float64(len(s.Rows))
	// In a known language a status would have shown by its words.
	foreign := s.the(TimeColumn).sense == 0 ||
		slices.ContainsFunc(s.all(TypeColumn), func(t *column) bool { return t.sense == 0 })
	if c.anyCode(void) || (foreign || c.has(category)) && !c.has(harmless|failed) && changes && lopsided {
		return s.doubt(c, "may say which orders were carried out; if so, give %s", c.flag(StatusColumn))
	}
	return nil
}

// doubtFigures asks about a column of numbers or dates that could play a role, and offers each such role.
func (s *source) doubtFigures(c, times *column) error {
	sibling := c.numbered && times.numbered && slices.Equal(c.words, times.words) || c.words == nil && s.HeaderLine > 0
	if sibling && c.content == times.content && !s.life && s.the(TypeColumn) == nil && !s.runs(c) && s.layout == "" {
		return s.askForLayout(filter(s.columns, func(other *column) bool {
			return other == times || other.role == "" && other.content == c.content
		}))
	}
	roles := s.timeRolesOf(c, times)
	if s.mayCount(c) {
		if s.accumulates(c) && c.has(counted) {
			return s.doubt(c, "may hold each system's failures so far; "+
				"if it counts those of its own row, give %s", c.flag(CountColumn))
		}
		roles = append([]Role{CountColumn}, roles...)
	}
	var offers []string
	for _, role := range roles {
		if s.open(role) {
			offers = append(offers, fmt.Sprintf("if it holds %s, give %s", role.Meaning(), c.flag(role)))
		}
	}
	if s.life && slices.Contains(roles, EntryColumn) && s.open(UpperColumn) {
		offers = append(offers, fmt.Sprintf("if it holds an interval's lower end, give %s %s",
			c.flag(TimeColumn), times.flag(UpperColumn)))
	}
	named := c.has(counted|quantity|start|stop|entered|installed|retired|lower|upper) && !s.refused[CountColumn]
	switch {
	case len(offers) > 0:
		return s.doubt(c, "may change the fit; %s", strings.Join(offers, "; "))
	case len(roles) > 0 && named:
		return s.doubt(c, "seems to hold %s, and so does another", roles[0].Meaning())
	case c.has(entered|watch) && !c.has(paperwork) && c.content != texts &&
		(c.content == calendar) != (times.content == calendar):
		return s.doubt(c, "may say when the systems were watched, and only one of it and %s holds dates",
			words.Quote(times.title))
	}
	return nil
}

func (s *source) mayCount(c *column) bool {
	named := c.has(counted|quantity|total) || c.has(failed|censored) && !c.has(category)
	namesAThing := c.has(identifier) && c.has(asset|assembly|component|category)
	switch {
	case !c.holdsCounts() || c.every(func(x float64) bool { return x <= 1 }) && !c.has(counted),
		c.has(detail|workOrder|measured|start|stop|entered) || c.has(duration) && !c.has(vague) || namesAThing,
		!named && c.has(harmless&^identifier), s.runs(c) && !c.namesCounts():
		return false
	case c.has(identifier) && !s.repeats(c) && !c.has(counted):
		return false
	case s.life:
		return named || s.repeats(c) || len(s.Rows) < fewestToRepeat
	}
	return named && !c.has(grouping|identifier) || mostlyOnes(c)
}

// timeRolesOf returns the roles that suit a column which bounds the times of the events, from below or above.
func (s *source) timeRolesOf(c, times *column) []Role {
	named, dated := c.has(start|stop|entered|installed|retired|lower|upper), times.content == calendar
	other := c.has(actual|paperwork|detail|grouping|duration|gap|counted|quantity) || dated && c.has(previous) ||
		!named && c.has(harmless&^previous)
	// Whatever its name, a date that each system keeps may be the only one that says when it was new.
	if dated && s.options.Start == "" && s.open(NewColumn) && len(s.pairs) > 0 && s.perSystem(c) &&
		c.neverAbove(times) {
		other = false
	}
	if other || c.content == texts || dated != (c.content == calendar) || c.holdsFlags() || s.runs(c) && !named {
		return nil
	}
	// A number that is small beside the times would hardly move the fit, whatever it is.
	const slight = 0.02
	below, above, matters := c.neverAbove(times), times.neverAbove(c), dated
	for i, x := range c.values {
		matters = matters || x > slight*times.values[i]
	}
	constant, chained := s.perSystem(c), s.share(times, c, equal)
	switch {
	case !matters || below && above || chained == 1: // it repeats the times, or those of the row before
	case below && constant && (dated || named && !c.has(entered|lower)):
		return []Role{NewColumn, EntryColumn}
	case below && (constant || chained > 0.25):
		return []Role{EntryColumn}
	case above && s.life:
		return []Role{UpperColumn}
	case above && constant:
		return []Role{EndColumn}
	}
	return nil
}

// fewestToRepeat is the number of rows from which some counts are all but sure to be equal.
const fewestToRepeat = 30

// mostlyOnes reports whether 1 is at least a third of the numbers above 0, as it is in counts of failures.
func mostlyOnes(c *column) bool {
	ones := len(filter(c.values, func(x float64) bool { return x == 1 }))
	return 3*ones >= len(filter(c.values, func(x float64) bool { return x > 0 }))
}
