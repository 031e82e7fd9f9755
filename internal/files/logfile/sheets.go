package logfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A File is a file's content, with its name for messages.
type File struct {
	Name    string
	Content []byte
}

// readSources finds the tables that hold the data, what their columns are, and what their rows stand for.
func (a *Account) readSources(files []File, options *Options, life bool) ([]*source, error) {
	var sources []*source
	for i, file := range files {
		if j := slices.IndexFunc(files[:i], func(f File) bool { return bytes.Equal(f.Content, file.Content) }); j >= 0 {
			return nil, fmt.Errorf("%s is the same as %s; name it once", words.Line(file.Name),
				words.Line(files[j].Name))
		}
		found, err := a.readFile(file, options, life)
		if err != nil {
			return nil, err
		}
		sources = append(sources, found...)
	}
	if err := cmp.Or(checkFlags(sources, options), a.nameSystems(sources)); err != nil {
		return nil, err
	}
	for _, s := range sources {
		if err := cmp.Or(s.checkLeftovers(), s.checkResults()); err != nil {
			return nil, err
		}
		s.describe()
	}
	for _, s := range sources {
		if err := cmp.Or(s.readKinds(sources), s.findForm(sources[0])); err != nil {
			return nil, err
		}
	}
	if err := findDateOrders(sources); err != nil {
		return nil, err
	}
	return sources, a.checkCodes(sources, options)
}

func (a *Account) readFile(file File, options *Options, life bool) ([]*source, error) {
	sheets, err := readSheets(file, options)
	if err != nil {
		return nil, err
	}
	var sources []*source
	faults := map[*source]error{}
	for _, sheet := range sheets {
		wanted := len(sheets) == 1 || len(options.Sheets) > 0
		switch {
		case sheet.Table == nil && (wanted || errors.Is(sheet.Err, table.ErrDamaged) ||
			sheet.HasFigures && sheet.Known > 1):
			return nil, sheet.Err
		case !wanted && !sheet.HasFigures:
			a.say("the sheet %s holds no figures", words.Quote(sheet.Name))
		case !wanted && (sheet.Table == nil || sheet.Hidden):
			a.leaveOut(file, sheet.Name, "is hidden or holds no table")
		default:
			label := strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name))
			if len(sheets) > 1 {
				label = sheet.Name
			}
			s := newSource(sheet.Table, label, options, life)
			sources, faults[s] = append(sources, s), s.findRoles()
		}
	}
	if len(sources) == 0 {
		return nil, fmt.Errorf("%s: no visible sheet holds a table with numbers or dates; "+
			"name one with --sheet", words.Line(file.Name))
	}
	if len(options.Sheets) == 0 {
		sources = a.sheetsOfTheLog(file, sources, faults)
	}
	for _, s := range sources {
		if faults[s] != nil {
			return nil, faults[s]
		}
		if len(sources) > 1 && len(options.Sheets) == 0 && s.mayBeUndone() {
			return nil, s.ask("the sheet may hold work that was not carried out; name each sheet to read with --sheet")
		}
	}
	return sources, nil
}

// mayBeUndone reports whether a sheet with types is named as a backlog is, or has only the dates of a plan.
func (s *source) mayBeUndone() bool {
	name, times := readPhrase(s.label), s.the(TimeColumn)
	switch {
	case s.life || times == nil || s.the(StatusColumn) != nil:
		return false
	case times.has(plan) && !times.has(actual):
		return true
	}
	return s.the(TypeColumn) != nil &&
		(name.has(void) || name.has(plan) && !name.has(preventive) || slices.Contains(name.words, "open"))
}

func readSheets(file File, options *Options) ([]table.Sheet, error) {
	known := func(title string) bool {
		return namesColumn(title) || slices.ContainsFunc(Roles, func(r Role) bool {
			return words.Find(title, options.Columns[r]) >= 0
		})
	}
	reading := table.Options{Known: known, Decimal: map[string]byte{"point": '.', "comma": ','}[options.Decimal]}
	if len(options.Sheets) == 0 {
		return table.ReadSheets(file.Name, file.Content, reading)
	}
	var all []table.Sheet
	for _, name := range options.Sheets {
		reading.Sheet = name
		sheets, err := table.ReadSheets(file.Name, file.Content, reading)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(all, func(s table.Sheet) bool { return s.Name == sheets[0].Name }) {
			all = append(all, sheets[0])
		}
	}
	return all, nil
}

func (a *Account) leaveOut(file File, sheet, reason string) {
	a.warn("%s: the sheet %s was not read, because it %s; --sheet names each sheet to read",
		words.Line(file.Name), words.Quote(sheet), reason)
}

// sheetsOfTheLog keeps the sheet that is most like a log, and those that go with it.
func (a *Account) sheetsOfTheLog(file File, sheets []*source, faults map[*source]error) []*source {
	hasEvents := func(s *source) bool { return s.the(TimeColumn) != nil || faults[s] != nil }
	typed := func(s *source) bool { return s.the(TypeColumn) != nil || s.kindOfName() != "" }
	merit := func(s *source) int {
		switch {
		case !hasEvents(s):
			return 0
		case typed(s) && (len(s.pairs) > 0 || s.life):
			return table.MaxLines + len(s.Rows)
		}
		return len(s.Rows)
	}
	main := slices.MaxFunc(sheets, func(a, b *source) int { return merit(a) - merit(b) })
	named := func(s *source) bool { return s.the(SystemColumn) != nil }
	return filter(sheets, func(s *source) bool {
		bothDated := s.isDated() && main.isDated()
		rowPerSystem := len(s.pairs) == 0 && len(main.pairs) > 0 && typed(main) && !bothDated
		nameless := named(main) && !named(s) && !s.life
		summary := !typed(s) && (readPhrase(s.label).has(detail|total) || nameless || rowPerSystem)
		switch {
		case s == main, s.isRegister() && named(main) && s.isDated() == main.isDated():
			return true
		case !hasEvents(s) || summary:
			a.leaveOut(file, s.label, "seems to hold no events")
			return false
		}
		return true
	})
}

// checkFlags refuses a flag that names a column which no table has.
func checkFlags(sources []*source, options *Options) error {
	for _, role := range Roles {
		for _, text := range options.Columns[role] {
			hasIt := func(s *source) bool { return s.find(text) >= 0 }
			if !strings.EqualFold(text, "none") && !slices.ContainsFunc(sources, hasIt) {
				return sources[0].ask("--%s is %s; it must be one of the columns: %s", role.Flag(),
					words.Quote(text), titles(sources[0].columns))
			}
		}
	}
	for _, s := range sources {
		switch {
		case !s.life && s.the(UpperColumn) != nil:
			return errors.New("--upper-column is for life data; give mcvalidate fit life")
		case s.life && s.the(StatusColumn) != nil:
			return errors.New("--status-column is for a log of work orders; " +
				"name the state of a life with --type-column")
		}
	}
	return nil
}

func (s *source) checkResults() error {
	for _, c := range s.columns {
		if c.role == IgnoreColumn || c.role == "" && c.has(detail) {
			continue
		}
		if err := s.CheckResults(c.index); err != nil {
			return err
		}
	}
	return nil
}

// gather adds what the sources said. With several, each line names its table.
func (a *Account) gather(sources []*source) {
	var all Account
	for _, s := range sources {
		prefix := ""
		if len(sources) > 1 {
			prefix = s.Name + ": "
		}
		for _, line := range s.Reading {
			all.say("%s%s", prefix, line)
		}
		for _, line := range s.Account.Warnings {
			all.warn("%s%s", prefix, line)
		}
	}
	a.Reading, a.Warnings = append(all.Reading, a.Reading...), append(all.Warnings, a.Warnings...)
}
