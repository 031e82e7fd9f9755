package logfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// UnnamedChoices lists what --unnamed may do with a row that names no system.
var UnnamedChoices = []string{"above", "skip", "keep"}

// nameSystems settles whose events the tables with no column of systems hold.
func (a *Account) nameSystems(sources []*source) error {
	anonymous := filter(sources, func(s *source) bool { return s.the(SystemColumn) == nil && s.layout == "" })
	if len(anonymous) == 0 || sources[0].life {
		return nil
	}
	first := anonymous[0]
	ofASystem := func(s *source) bool {
		name := readPhrase(s.label)
		return name.has(asset|assembly) && name.numbered || tag.MatchString(s.label)
	}
	namesAKind := func(s *source) bool { return s.kindOfName() != "" }
	switch {
	case len(anonymous) < len(sources):
		return first.ask("no column is known to hold the system, though another table has one; " +
			"give --system-column for this one too, or name the sheets to read with --sheet")
	case len(sources) == 1, first.refused[SystemColumn]:
	case len(filter(sources, ofASystem)) == len(sources) && !slices.ContainsFunc(sources, namesAKind):
		for _, s := range sources {
			s.layout = systemSheets
		}
		a.warn("each table was taken for a system of its own; if all are of one, give --system-column none")
		return nil
	case slices.ContainsFunc(sources, func(s *source) bool { return s.kindOfName() == "" }):
		return first.ask("the tables name no system; if each is one, give --layout sheets; " +
			"if all are of one, give --system-column none")
	}
	a.say("all rows are of one system")
	return nil
}

// A tag is a name such as P-101. Q1 and H2 are rather parts of a year.
var tag = regexp.MustCompile(`^\p{Lu}{1,4}[-_ ]?\d{2,3}\p{Lu}?$|^[A-GI-PR-Z]-?\d$`)

// nameIn joins a row's cells in the columns that name the system. It is blank if one of them is.
func nameIn(row table.Row, naming []*column) string {
	name := ""
	for i, c := range naming {
		if i == 0 || isBlank(c.text(row)) {
			name = c.text(row)
		} else if !isBlank(name) {
			name += " " + c.text(row)
		}
	}
	return name
}

// systemNames returns the system of each row, or "" for a row to leave out.
func (s *source) systemNames() ([]string, error) {
	names, c := make([]string, len(s.Rows)), s.the(SystemColumn)
	if c == nil {
		for i, row := range s.Rows {
			switch {
			case s.layout == systemSheets:
				names[i] = s.label
			case s.layout == systemRows && len(s.pairs) == 0:
				names[i] = fmt.Sprintf("%s line %d", s.label, row.Line)
			default:
				names[i] = "1"
			}
		}
		return names, nil
	}
	grouped, merged := s.grouping()
	naming, above, unnamed := s.all(SystemColumn), "", 0
	for i, row := range s.Rows {
		text := nameIn(row, naming)
		if !isBlank(text) || s.options.Unnamed == "keep" && text != "" {
			names[i], above = text, text
			continue
		}
		if s.kinds[i] == Ignore {
			continue
		}
		unnamed++
		underMergedCell := merged && !slices.Contains(unknown, strings.ToLower(text))
		switch {
		case s.options.Unnamed == "skip":
		case above != "" && (s.options.Unnamed == "above" || underMergedCell):
			names[i] = above
		case above != "" && grouped:
			return nil, s.CellError(row, c.index,
				errors.New("it must name the system; fill it in, or give --unnamed above if such a row is of "+
					"the system above it, or --unnamed skip if it is of none of these systems"))
		default:
			return nil, s.CellError(row, c.index,
				errors.New("it must name the system; "+
					"fill it in, or give --unnamed skip if such a row is of none of these systems"))
		}
	}
	switch {
	case unnamed > 0 && s.options.Unnamed == "skip":
		s.warn("a row that names no system was left out (%s)", words.Count(unnamed, "row"))
	case unnamed > 0:
		s.warn("a row that names no system was taken to be of the system above it (%s)", words.Count(unnamed, "row"))
	}
	return names, nil
}

// grouping reports whether each system's rows stand together, and whether they look as merged cells leave
// them: with no name on two rows running.
func (s *source) grouping() (grouped, merged bool) {
	naming, seen, current, before := s.all(SystemColumn), map[string]bool{}, "", ""
	merged = true
	for _, row := range s.Rows {
		name := strings.ToLower(nameIn(row, naming))
		switch {
		case isBlank(name):
		case name == before:
			merged = false
		case name != current && seen[name]:
			return false, false
		default:
			seen[name], current = true, name
		}
		before = name
	}
	return true, merged
}

// doubtNames warns of two systems whose names differ only as one name does between two exports.
func (a *Account) doubtNames(systems []*system) {
	seen := map[string]string{}
	for _, s := range systems {
		parts := wordOrNumber.FindAllString(strings.ToLower(strings.TrimSuffix(s.name, ".0")), -1)
		for i, part := range parts {
			parts[i] = strings.TrimLeft(part, "0")
		}
		key := strings.Join(parts, " ")
		if other, found := seen[key]; found {
			a.warn("%s and %s were taken for two systems; if they are one, spell it one way",
				words.Quote(other), words.Quote(s.name))
			return
		}
		seen[key] = s.name
	}
}

// doubtAbsences warns of a system whose rows were all left out, and with them the time that it ran without failing.
func (a *Account) doubtAbsences(f *fleet) {
	absent := filter(f.passedOver, func(name string) bool { return f.byName[strings.ToLower(name)] == nil })
	slices.Sort(absent)
	if len(absent) > 0 {
		a.warn("every row of %s was left out, and so these do not count as systems; "+
			"give an end row to one that ran without failing",
			table.List(slices.Compact(absent)))
	}
}
