package logfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mcvalidate/mcvalidate/internal/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// The words by which a column is known, the surest first.
var (
	systemWords = strings.Fields(`system systems sys machine asset equipment unit engine vehicle truck aircraft plane
		pump turbine device serial tag component item système systeme équipement maschine anlage sistema equipo máquina id name`)
	ageWords  = strings.Fields(`time times age hours kilohours hrs days cycles km mileage miles odometer temps heures zeit stunden tiempo horas tempo t`)
	gapWords  = strings.Fields(`gap gaps tbf ttf interarrival interval between`)
	dateWords = strings.Fields(`date datetime timestamp datum fecha data day when`)
	kindWords = strings.Fields(`type event kind status code action maintenance category activity censored censor censoring
		cens delta failure failed indicator événement evenement ereignis typ art evento tipo`)
	// A column with one of these words holds something else: "repair time" is no age.
	otherWords = strings.Fields(`repair down downtime labor labour duration cost order ticket description comment note notes
		previous technician`)
)

func nameParts(name string) []string {
	var spaced strings.Builder
	last := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(last) { // as in EventType
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		last = r
	}
	return strings.FieldsFunc(table.Key(spaced.String()), func(r rune) bool { return !unicode.IsLetter(r) })
}

// suit says how badly a name suits a list of words, from 0, or −1 for not at all.
// A name that is one of the words beats every name that only contains one.
func suit(name string, list []string) int {
	parts := nameParts(name)
	has := func(word string) bool { return slices.Contains(parts, word) }
	rank := slices.IndexFunc(list, has)
	switch {
	case rank < 0 || len(parts) > 4 || slices.ContainsFunc(otherWords, has):
		return -1
	case len(parts) > 1 || list[rank] == "id" || list[rank] == "name":
		return len(list) + rank
	}
	return rank
}

var timeWords = slices.Concat(ageWords, dateWords, gapWords)

func (o Options) namesColumn(name string) bool {
	return words.Find(name, []string{o.System, o.Time, o.Type}) >= 0 ||
		suit(name, systemWords) >= 0 || suit(name, timeWords) >= 0 || suit(name, kindWords) >= 0
}

const undecided = -2

func (r *reader) findColumns() error {
	var err error
	if r.system, err = r.given("--system-column", r.options.System); err != nil {
		return err
	}
	if r.time, err = r.given("--time-column", r.options.Time); err != nil {
		return err
	}
	if r.kind, err = r.given("--type-column", r.options.Type); err != nil {
		return err
	}
	r.decide(&r.time, r.byName(timeWords, r.holdsTimes), r.byName(timeWords, nil), r.only(r.holdsTimes))
	r.findClock()
	r.decide(&r.kind, r.byName(kindWords, r.holdsKindWords), r.only(r.holdsKindWords), r.byName(kindWords, r.namesNoSystem))
	r.decide(&r.system, r.byName(systemWords, r.mayHoldSystems))
	return r.reportColumns()
}

// given returns the column that a flag names, −1 for "none", and undecided for no flag.
func (r *reader) given(flag, text string) (int, error) {
	header := r.table.Header
	if text == "" {
		return undecided, nil
	}
	if i := max(words.Find(text, header), r.table.Column(text)); i >= 0 {
		return i, nil
	}
	if n, err := strconv.Atoi(text); err == nil && n >= 1 && n <= len(header) {
		return n - 1, nil
	}
	if strings.EqualFold(text, "none") {
		return -1, nil
	}
	return 0, r.table.Errorf(r.table.HeaderLine, "%s is %s; it must be one of the columns: %s", flag, words.Quote(text), r.nameAll(r.unused()))
}

// decide gives a role that is still open to the first column that a rule finds.
func (r *reader) decide(role *int, rules ...func() int) {
	for _, rule := range rules {
		if *role == undecided {
			if column := rule(); column >= 0 {
				*role = column
			}
		}
	}
}

// unused lists the columns that hold something and have no role yet.
func (r *reader) unused() []int {
	var columns []int
	for i := range r.table.Header {
		if i != r.system && i != r.time && i != r.kind && i != r.clock && !r.table.IsEmpty(i) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (r *reader) byName(list []string, holds func(column int) bool) func() int {
	return func() int {
		best, least := -1, 2*len(list)
		for _, i := range r.unused() {
			if s := suit(r.table.Header[i], list); s >= 0 && s < least && (holds == nil || holds(i)) {
				best, least = i, s
			}
		}
		return best
	}
}

func (r *reader) only(holds func(column int) bool) func() int {
	return func() int {
		if columns := slices.DeleteFunc(r.unused(), func(i int) bool { return !holds(i) }); len(columns) == 1 {
			return columns[0]
		}
		return -1
	}
}

// mostly reports whether a test holds for most of the first rows.
func (r *reader) mostly(test func(table.Row) bool) bool {
	rows, count := r.table.Rows[:min(len(r.table.Rows), 200)], 0
	for _, row := range rows {
		if test(row) {
			count++
		}
	}
	return 2*count > len(rows)
}

func (r *reader) holdsTimes(column int) bool {
	return r.holdsDates(column) || r.mostly(func(row table.Row) bool {
		_, err := r.table.Number(row, column)
		return err == nil || isUndecidedNumber(err)
	})
}

func (r *reader) holdsKindWords(column int) bool {
	return r.mostly(func(row table.Row) bool { return r.kindOfWord(code(row.Text(column))) != "" })
}

// namesNoSystem tells "Machine code" from "Event code".
func (r *reader) namesNoSystem(column int) bool {
	return !slices.ContainsFunc(nameParts(r.table.Header[column]), func(part string) bool {
		return part != "id" && part != "name" && slices.Contains(systemWords, part)
	})
}

// mayHoldSystems refuses a column that is merely called "id" and numbers the rows.
func (r *reader) mayHoldSystems(column int) bool {
	if !r.namesNoSystem(column) {
		return true
	}
	seen := map[string]bool{}
	for _, row := range r.table.Rows {
		if seen[row.Text(column)] {
			return true
		}
		seen[row.Text(column)] = true
	}
	return false
}

func (r *reader) nameAll(columns []int) string {
	const most = 12
	var names []string
	for _, i := range columns[:min(len(columns), most)] {
		names = append(names, r.table.ColumnName(i))
	}
	if len(columns) > most {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}

// reportColumns says what was taken for what. It refuses to go on without a
// system or type while a column is unexplained, because it could be that one.
func (r *reader) reportColumns() error {
	unused := r.unused()
	missing := func(what, flag, orElse string) error {
		return r.table.Errorf(r.table.HeaderLine, "no column is known to hold %s; give %s with one of these: %s%s",
			what, flag, r.nameAll(unused), orElse)
	}
	switch {
	case r.time < 0:
		return missing("the times", "--time-column", "")
	case r.time == r.system || r.time == r.kind || r.kind >= 0 && r.kind == r.system:
		return r.table.Errorf(r.table.HeaderLine, "two flags name one column; each needs its own")
	case r.kind == undecided && slices.ContainsFunc(unused, r.fewValues):
		return missing("the type of event", "--type-column", "; or with none if every row is a failure")
	case r.system == undecided && slices.ContainsFunc(unused, r.repeats):
		return missing("the system", "--system-column", "; or with none if all rows are of one system")
	}
	for i, name := range r.table.Header {
		if (r.system == undecided && suit(name, systemWords) >= 0 || r.kind == undecided && suit(name, kindWords) >= 0) && r.table.IsEmpty(i) {
			r.warn("the column %s is empty, and was not used", words.Quote(name))
		}
	}
	describe := func(column int, role, orElse string) string {
		if column < 0 {
			return orElse
		}
		return fmt.Sprintf("%s is %s", words.Quote(r.table.ColumnName(column)), role)
	}
	r.say("columns: %s, %s, %s", describe(r.system, "the system", "all rows are of one system"),
		describe(r.time, "the time", ""), describe(r.kind, "the type of event", "every row is a failure"))
	if r.clock >= 0 {
		r.say("%s", describe(r.clock, "the time of day", ""))
	}
	if len(unused) > 0 {
		r.say("not used: %s", r.nameAll(unused))
	}
	return nil
}

// distinct counts a column's values, or returns 0 if it has a gap or its name explains it.
func (r *reader) distinct(column int) int {
	if slices.ContainsFunc(nameParts(r.table.Header[column]), func(part string) bool { return slices.Contains(otherWords, part) }) {
		return 0
	}
	seen := map[string]bool{}
	for _, row := range r.table.Rows[:min(len(r.table.Rows), 1000)] {
		seen[row.Text(column)] = true
	}
	if seen[""] {
		return 0
	}
	return len(seen)
}

func (r *reader) fewValues(column int) bool { return r.repeats(column) && r.distinct(column) <= 6 }

func (r *reader) repeats(column int) bool {
	count := r.distinct(column)
	return count > 1 && 4*count <= 3*min(len(r.table.Rows), 1000)
}
