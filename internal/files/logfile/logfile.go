// Package logfile reads maintenance logs and life data as plants keep them, and writes logs in one tidy form.
//
// It has one rule: every column and sheet is used, or is known not to matter, or is named to the user.
// Where a reading is a guess that would change the fit, it stops and gives the flag that settles it.
//
// It first finds what each column is (roles.go, and from there systemcolumn.go, timecolumns.go, eventtime.go
// and layout.go), asks about those that are left (leftovers.go), and finds what each code means (kinds.go,
// status.go), all by the words in vocabulary.go. Only then does it build records (entries.go, order.go,
// records.go) or lives (lives.go).
package logfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// Options override what would be detected. Each field is a flag of the fit command, which checks the
// choices, and messages name it so.
type Options struct {
	Sheets  []string // --sheet
	Decimal string   // --decimal: point or comma
	// Columns names columns by their titles or by their numbers from 1, or says "none".
	Columns map[Role][]string
	// Codes says what the texts of the types and statuses mean, and the names of tables with no types.
	Codes     map[Kind][]string
	Layout    string // --layout: one of Layouts
	Times     string // --times: one of Forms
	DateOrder string // --date-order: dmy, mdy or ymd
	Start     string // --start: the date on which the systems were new
	Until     string // --until: the age or date at which they were last watched
	Unnamed   string // --unnamed: one of UnnamedChoices
}

// An Account says how files were read.
type Account struct {
	// Reading says which columns, codes and lines were taken for what.
	Reading  []string
	Warnings []string
	// Unit is that of the times, such as "days". It is empty if the files do not show it.
	Unit string
}

func (a *Account) say(format string, args ...any) {
	a.Reading = append(a.Reading, fmt.Sprintf(format, args...))
}

func (a *Account) warn(format string, args ...any) {
	a.Warnings = append(a.Warnings, fmt.Sprintf(format, args...))
}

// A Log is the records of repaired systems.
type Log struct {
	Account
	Records []model.Observation // in the order of their names
}

// Counts returns the numbers of failures and of PMs.
func (l *Log) Counts() (failures, pms int) {
	for _, record := range l.Records {
		for _, event := range record.Events {
			if event.Preventive {
				pms++
			} else {
				failures++
			}
		}
	}
	return failures, pms
}

// Summary counts the systems and their events.
func (l *Log) Summary() string {
	failures, pms := l.Counts()
	return words.Count(len(l.Records), "system") + ", " + words.Count(failures, "failure") + ", " +
		words.Count(pms, "PM")
}

const lifeAdvice = "fit it with mcvalidate fit life"

// Read reads one log from one or more files.
func Read(files []File, options Options) (*Log, error) {
	log, err := readLog(files, &options)
	if err == nil {
		return log, nil
	}
	lives, notLives := ReadLives(files, options)
	if notLives != nil || lives.mayBeALog && !lives.suspends {
		return nil, err
	}
	// The flags that a log's error offers would make a wrong fit of what is plainly life data.
	unseen := filter(lives.Lives, func(life model.Life) bool { return life.Low != life.High })
	if len(unseen) > 1 && !lives.mayBeALog {
		return nil, fmt.Errorf("%s reads as life data (%s), and not as a log of repairs; %s",
			words.Line(files[0].Name), lives.Summary(), lifeAdvice)
	}
	return nil, fmt.Errorf("%w\nIf each row is the life of a unit of its own, %s", err, lifeAdvice)
}

func readLog(files []File, options *Options) (*Log, error) {
	l := new(Log)
	sources, err := l.readSources(files, options, false)
	if err != nil {
		return nil, err
	}
	f := fleet{byName: map[string]*system{}}
	for _, s := range sources {
		if err := s.readEntries(&f); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(f.systems, func(a, b *system) int {
		return cmp.Or(cmp.Compare(len(a.name), len(b.name)), strings.Compare(a.name, b.name))
	})
	for _, s := range f.systems {
		s.sort()
	}
	l.doubtNames(f.systems)
	l.doubtAbsences(&f)
	if err := cmp.Or(l.dropCopies(sources, f.systems), l.makeRecords(sources, f.systems)); err != nil {
		return nil, err
	}
	l.gather(sources)
	l.Unit = sources[0].unit()
	l.doubtRepairs(sources[0])
	return l, nil
}

// doubtRepairs warns of a log that may be life data.
func (l *Log) doubtRepairs(s *source) {
	goesOn := func(r model.Observation) bool { return len(r.Events) > 0 && r.Events[0].Time < r.End }
	_, pms := l.Counts()
	bareList := len(l.Records) == 1 && s.the(SystemColumn) == nil && s.form == ages && s.options.Times == "" && pms == 0
	switch {
	case len(l.Records) > 1 && !slices.ContainsFunc(l.Records, goesOn):
		l.warn("no record goes on after its first event, so this is life data, "+
			"which says nothing of repairs; %s", lifeAdvice)
	case bareList && !s.refused[SystemColumn]:
		l.warn("the times were taken for the ages of one repaired system; "+
			"if each is the life of a unit of its own, %s", lifeAdvice)
	}
}
