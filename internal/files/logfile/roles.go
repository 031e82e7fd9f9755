package logfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// findRoles finds what each column is, by the flags, then by the columns' names and cells.
func (s *source) findRoles() error {
	if err := cmp.Or(s.checkSingleTable(), s.applyFlags(), s.findTypeByCells()); err != nil {
		return err
	}
	s.findStatus(s.showsStatuses)
	if err := s.findSystem(); err != nil {
		return err
	}
	s.pairs = s.pairsBy(nil)
	s.findInspected()
	if err := s.findTimes(); err != nil {
		return err
	}
	s.findCounts()
	if s.the(TimeColumn) != nil {
		s.findTypeByName()
	}
	s.findStatus(func(c *column) bool {
		return c.has(state) && c.content != calendar && !c.has(detail) && len(c.codes) > 1
	})
	return nil
}

// checkSingleTable refuses tables that stand side by side, of which a flag would choose only one.
func (s *source) checkSingleTable() error {
	repeated := filter(s.columns, func(c *column) bool {
		return namesColumn(c.title) && slices.Index(s.Header, s.Header[c.index]) < c.index
	})
	chosen := s.options.Layout != "" || len(s.options.Columns[TimeColumn]) > 0
	if len(repeated) > 1 && repeated[0].title != repeated[1].title && !chosen {
		return s.ask("%s each stand twice in the header; if these are tables side by side, give each a sheet or a file",
			titles(repeated))
	}
	return nil
}

// namesColumn reports whether a header is one that the reader looks for.
func namesColumn(title string) bool {
	const sought = asset | assembly | component | identifier | measured | gap | date |
		start | stop | entered | lower | upper |
		category | state | failed | censored | counted
	p, _ := readHeader(title)
	return p.has(sought) && !p.has(detail) && len(p.words) <= mostHeaderWords
}

// mostHeaderWords tells a column's name from a title or a sentence.
const mostHeaderWords = 5

// find returns the index of the column that a flag's text names, or −1.
func (s *source) find(text string) int {
	if i := words.Find(text, s.Header); i >= 0 {
		return i
	}
	if n, err := strconv.Atoi(text); err == nil && n >= 1 && n <= len(s.Header) {
		return n - 1
	}
	return s.Column(text)
}

// applyFlags passes over a name that the table lacks, because it may be that of another table's column.
func (s *source) applyFlags() error {
	for _, role := range Roles {
		for _, text := range s.options.Columns[role] {
			i := s.find(text)
			s.refused[role] = s.refused[role] || i >= 0 || strings.EqualFold(text, "none")
			for _, c := range filter(s.columns, func(c *column) bool { return c.index == i }) {
				if c.role != "" && c.role != role {
					return s.ask("two flags name one column; each needs its own")
				}
				c.role = role
			}
		}
		several := role == SystemColumn || role == TimeColumn || role == StatusColumn || role == IgnoreColumn
		if given := s.all(role); len(given) > 1 && !several {
			return s.ask("--%s names several columns, %s; it takes one", role.Flag(), titles(given))
		}
	}
	return nil
}

// findTypeByCells takes the column most of whose cells are known types of event.
func (s *source) findTypeByCells() error {
	known := s.free(func(c *column) bool {
		return len(c.codes) <= mostCodes && !c.namesSides() && (!c.has(asset|assembly) || c.has(category|state|failed)) &&
			(c.content == texts || c.has(category|state|failed|censored)) &&
			s.mostCells(c, func(text string) bool { return s.kindOfCode(code(text)) != "" })
	})
	// "Failure mode" and "Description" may hold such words too, and are no rivals to a column of types.
	known = best(known, func(c *column) int {
		switch {
		case c.has(detail | grouping | component):
			return 2
		case c.has(category | state):
			return 0
		}
		return 1
	})
	if !s.open(TypeColumn) || len(known) == 0 {
		return nil
	}
	// A column that says only "repair" or "service" gives way to one that is more exact.
	known = best(known, func(c *column) int {
		if s.mostCells(c, func(text string) bool { return readPhrase(text).has(vague) }) {
			return 1
		}
		return 0
	})
	for _, rival := range known[1:] {
		for _, row := range s.Rows[:len(rival.values)] {
			a, b := s.kindOfCode(code(known[0].text(row))), s.kindOfCode(code(rival.text(row)))
			if a != b && a != "" && b != "" {
				return s.Errorf(row.Line, "%s and %s disagree on what happened; give %s or %s",
					known[0].title, rival.title, known[0].flag(TypeColumn), rival.flag(TypeColumn))
			}
		}
	}
	known[0].role = TypeColumn
	for _, rival := range known[1:] {
		rival.role = IgnoreColumn
	}
	return nil
}

// namesSides reports whether left and right in a column are no kinds of censoring.
func (c *column) namesSides() bool {
	tellsFates := c.has(censored|category|state) || c.anyCode(failed|censored)
	return c.anyCode(leftOf) && (c.has(entered) || !tellsFates)
}

func (s *source) findTypeByName() {
	named := s.free(func(c *column) bool {
		marks := c.has(failed|censored|watch) && (c.holdsFlags() || c.anyCode(yes|negation))
		if s.life && c.anyCode(censored|surviving) && !c.has(detail|identifier|label) && !c.anyCode(leftOf) &&
			slices.ContainsFunc(c.codes, func(text string) bool { return len(text) > 2 && s.suspends(text) }) {
			return true // among modes of failure, say
		}
		return c.content <= numbers && (c.has(category|state) && !c.has(failed) || marks) && !c.namesSides() &&
			!c.has(asset|assembly|component|detail|grouping|counted|quantity) &&
			(!c.has(identifier) || len(c.words) == 1 || c.says("code"))
	})
	s.give(TypeColumn, best(named, func(c *column) int {
		switch {
		case c.holdsFlags() && len(c.codes) > 1:
			return 0
		case c.has(category):
			return 1
		}
		return 2
	}))
}

func (s *source) suspends(text string) bool {
	return s.kindOfCode(code(text)) == End && !readPhrase(text).has(upper)
}

// showsStatuses reports whether a column's cells leave no doubt that it says which orders were carried out.
func (s *source) showsStatuses(c *column) bool {
	saysDone := func(text string) bool { p := readPhrase(text); return p.sense&^paperwork == done && p.isKnown() }
	switch {
	case c.has(state) && c.anyCode(void|done), c.has(void) && c.content == calendar:
		return true
	case c.has(void|done) && !c.has(detail) && (c.holdsFlags() || c.anyCode(yes)):
		return true
	case c.sense == done && slices.Contains(c.codes, "100"): // per cent
		return true
	}
	return !c.has(detail|grouping|label|asset|assembly|component) && (c.anyCode(void) || s.mostCells(c, saysDone))
}

func (s *source) findStatus(test func(*column) bool) {
	if s.life || s.refused[StatusColumn] {
		return
	}
	for _, c := range s.free(test) {
		c.role = StatusColumn
	}
}

// findInspected knows the table in which so many units were looked at, at each age, and so many had failed.
func (s *source) findInspected() {
	counts := func(some sense) []*column {
		return s.free(func(c *column) bool { return c.has(some) && c.holdsCounts() && !c.has(measured|running) })
	}
	failures, seen := counts(failed), counts(examined)
	if s.life && s.open(CountColumn) && s.open(TypeColumn) && len(failures) == 1 && len(seen) == 1 &&
		failures[0] != seen[0] && !failures[0].holdsFlags() && failures[0].neverAbove(seen[0]) {
		failures[0].role, seen[0].role = CountColumn, inspectedColumn
	}
}

// findCounts takes only a column whose name leaves no doubt. The others are asked about later.
func (s *source) findCounts() {
	named := func(some sense) []*column {
		return s.free(func(c *column) bool {
			return c.has(some) && c.holdsCounts() &&
				!c.has(detail|grouping|component|workOrder|duration|measured|total) && !s.runs(c)
		})
	}
	failures, survivors := named(failed), named(censored|surviving)
	switch {
	case s.life && s.open(TypeColumn) && len(failures) == 1 && len(survivors) == 1 && s.open(CountColumn):
		failures[0].role, survivors[0].role = CountColumn, survivorsColumn
	case s.life:
		s.give(CountColumn, filter(named(counted|quantity), func(c *column) bool {
			return !c.has(censored|surviving) && (!c.has(identifier) || !c.has(asset|assembly))
		}))
	default:
		s.give(CountColumn, filter(named(counted), func(c *column) bool {
			return c.isKnown() && !c.has(preventive) && !s.accumulates(c)
		}))
	}
}

// accumulates reports whether a column may hold each system's count so far, or its total.
func (s *source) accumulates(c *column) bool {
	rises := s.share(c, c, func(x, y float64) bool { return y > x })
	falls := s.share(c, c, func(x, y float64) bool { return y < x })
	return min(rises, falls) == 0 && s.share(c, c, func(x, y float64) bool { return x > 1 && y > 1 }) > 0.5
}

// describe says what each column was taken for.
func (s *source) describe() {
	var parts []string
	for _, role := range append(slices.Clip(Roles[:len(Roles)-1]), clockColumn, survivorsColumn, inspectedColumn) {
		columns := s.all(role)
		switch {
		case role == TimeColumn && s.the(UpperColumn) != nil:
			parts = append(parts, words.Quote(columns[0].title)+" is the lower end of a life's interval")
		case len(columns) == 1:
			parts = append(parts, words.Quote(columns[0].title)+" is "+role.Meaning())
		case len(columns) > 1:
			parts = append(parts, titles(columns)+" each hold "+role.Meaning())
		}
	}
	s.say("columns: %s", strings.Join(parts, ", "))
	if unused := slices.Concat(s.all(""), s.all(IgnoreColumn)); len(unused) > 0 {
		s.say("not used: %s", titles(unused))
	}
}
