package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Kind is what a code in a table stands for. Its text is also the name of its flag.
type Kind string

// The kinds.
const (
	New    Kind = "new" // the system was put into service
	CM     Kind = "cm"
	PM     Kind = "pm"
	End    Kind = "end"
	Entry  Kind = "entry"
	Left   Kind = "left" // left-censored
	Ignore Kind = "ignore"
	Done   Kind = "done" // a status, and no type of event

	started Kind = "start" // New or Entry, as the rest of the log shows
	quiet   Kind = "quiet" // the system was seen, and nothing happened
)

// Kinds lists the kinds that have a flag.
var Kinds = []Kind{CM, PM, End, New, Entry, Left, Done, Ignore}

// Meaning says what the kind stands for.
func (k Kind) Meaning() string {
	return map[Kind]string{
		New: "a new system", CM: "a failure", PM: "a PM", End: "the end of a record", Entry: "the start of watching",
		Left: "a failure at some time before", Ignore: "a row to leave out", Done: "an order that was carried out",
		started: "the start of a record",
	}[k]
}

func (s *source) meaning(k Kind) string {
	switch {
	case s.life && (k == End || k == PM):
		return "a suspension"
	case s.windows && k == End:
		return "no event"
	}
	return k.Meaning()
}

// The codes by which flags name an empty cell, and a row with no time.
const emptyCode, undatedCode = "empty", "undated"

// code returns one spelling for the texts that mean the same, such as "1" for "1.0".
func code(text string) string {
	text = strings.ToLower(strings.Trim(words.Plain(text), `.!"' `))
	if x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
		return words.Exact(x + 0)
	}
	if isBlank(text) {
		return emptyCode
	}
	return text
}

func affirms(code string) bool { return code == "1" || vocabulary[withoutAccents(code)].has(yes) }

func denies(code string) bool { return code == "0" || vocabulary[withoutAccents(code)].has(negation) }

// flagged returns the first of some kinds whose flag names a code, or "".
func (s *source) flagged(text string, kinds ...Kind) Kind {
	for _, kind := range kinds {
		if slices.ContainsFunc(s.options.Codes[kind], func(given string) bool { return code(given) == text }) {
			return kind
		}
	}
	return ""
}

// kindOfCode returns what a flag or the usual words make of a type of event, or "".
func (s *source) kindOfCode(text string) Kind {
	if kind := s.flagged(text, New, CM, PM, End, Entry, Left); kind != "" {
		return kind
	}
	p := readPhrase(text)
	kind := p.kind()
	switch {
	case !s.life && p.has(void) && kind != "":
		return Ignore
	case !s.life:
		return kind
	case p.has(gap) && p.has(censored), text == "i", text == "interval": // the upper end says the rest
		return CM
	case kind == "" && len(p.words) == 1 && p.has(leftOf):
		return Left
	case kind == "" && (p.has(surviving) && !p.has(negation|failed) || inService.MatchString(text) || text == "c"):
		return End
	case kind == "" && len(p.words) == 2 && p.has(negation) && p.has(failed) && !p.has(vague):
		return End
	case kind == New || kind == Entry || kind == started, p.has(vague) && kind == CM && len(p.words) == 1:
		return "" // a unit may be replaced before it fails
	}
	return kind
}

// kindOfName returns what the name of the file or sheet says of its rows, or "".
func (s *source) kindOfName() Kind {
	name := code(s.label)
	if kind := s.flagged(name, New, CM, PM, End, Entry, Left, Ignore); kind != "" {
		return kind
	}
	kind := s.kindOfCode(name)
	// "Planned" may be work still to be done, and "New" a version.
	if p := readPhrase(name); p.has(paperwork) || kind == started || slices.Contains(p.words, "new") {
		return ""
	}
	return kind
}

// readKinds finds what each row stands for. It is "" where the name of a column of times says that.
func (s *source) readKinds(all []*source) error {
	s.kinds = make([]Kind, len(s.Rows))
	s.dropUndated()
	for _, c := range s.all(StatusColumn) {
		if err := s.dropOrders(c); err != nil {
			return err
		}
	}
	if c := s.the(TypeColumn); c != nil {
		return s.readTypes(c)
	}
	kind, err := s.kindOfAllRows(all)
	for i := range s.kinds {
		s.kinds[i] = cmp.Or(s.kinds[i], kind)
	}
	return err
}

func (s *source) kindOfAllRows(all []*source) (Kind, error) {
	times := s.all(TimeColumn)
	several := len(filter(all, func(s *source) bool { return !s.isRegister() })) > 1
	switch {
	case s.the(inspectedColumn) != nil:
		s.say("the failed units failed at some time before that age, and the others still worked")
		return Left, nil
	case len(times) == 0 || s.the(UpperColumn) != nil || s.the(survivorsColumn) != nil:
		return CM, nil
	case several && s.kindOfName() != "":
		s.warn("by the name %s, every row was taken for %s; --cm, --pm and --end set another reading",
			words.Quote(s.label), s.meaning(s.kindOfName()))
		return s.kindOfName(), nil
	case len(times) > 1:
		s.say("each time is a failure, unless its column's name says that it is a PM")
		return CM, nil
	case times[0].eventKind() != "":
		s.say("every row is %s", s.meaning(times[0].eventKind()))
		return times[0].eventKind(), nil
	case several && !s.refused[TypeColumn] && s.layout != systemSheets:
		name := words.ShellWord(s.label)
		return "", s.ask("nothing says what the rows stand for; give --cm %s if they are failures, "+
			"--pm %[1]s if they are PMs, --end %[1]s if they end the records, or --ignore %[1]s", name)
	case s.life && s.the(EndColumn) == nil && !s.refused[TypeColumn]:
		s.warn("no column says which units failed, so every time was taken for a failure")
	}
	s.say("every row is a failure")
	return CM, nil
}

// A usage is how a code appears in a column.
type usage struct {
	code         string
	first, count int // its first row, and how many have it
	kind         Kind
}

// usages returns the codes of a column in the order of the file, and that of each row that is still read.
func (s *source) usages(c *column) (codes, rows []*usage, err error) {
	byText := map[string]*usage{}
	rows = make([]*usage, len(s.Rows))
	for i, row := range s.Rows {
		if s.kinds[i] == Ignore {
			continue
		}
		text := c.text(row)
		if c.content == calendar && !isBlank(text) { // the date of a cancellation
			text = "yes"
		}
		if byText[text] == nil {
			if len(byText) == mostCodes {
				return nil, nil, s.CellError(row, c.index,
					fmt.Errorf("the column is past the limit of %d codes, so give --%s", mostCodes, c.role.Flag()))
			}
			byText[text] = withCode(codes, code(text))
		}
		if byText[text] == nil {
			byText[text] = &usage{code: code(text), first: i}
			codes = append(codes, byText[text])
		}
		rows[i] = byText[text]
		rows[i].count++
	}
	return codes, rows, nil
}

// withCode returns the first usage that has one of the codes, or nil.
func withCode(usages []*usage, codes ...string) *usage {
	for _, u := range usages {
		if slices.Contains(codes, u.code) {
			return u
		}
	}
	return nil
}

// settle says what the codes were taken for, or refuses the first that has no kind.
func (s *source) settle(c *column, codes []*usage, advice string) error {
	var meanings, open []string
	for _, u := range codes {
		if u.kind == "" {
			open = append(open, words.Quote(u.code))
		}
		meanings = append(meanings, fmt.Sprintf("%s is %s (%s)", words.Quote(u.code), s.meaning(u.kind),
			words.Count(u.count, "row")))
	}
	if i := slices.IndexFunc(codes, func(u *usage) bool { return u.kind == "" }); i >= 0 {
		if readPhrase(codes[i].code).coded {
			advice = "plants differ on what such a code means, so " + advice
		}
		if len(open) > 1 {
			advice += "; likewise for " + table.List(open[1:])
		}
		return s.CellError(s.Rows[codes[i].first], c.index, errors.New(advice))
	}
	slices.Sort(meanings)
	s.say("%s: %s", map[Role]string{TypeColumn: "types", StatusColumn: "statuses"}[c.role],
		strings.Join(meanings, ", "))
	return nil
}

func (s *source) readTypes(c *column) error {
	codes, rows, err := s.usages(c)
	if err != nil {
		return err
	}
	for _, u := range codes {
		u.kind = cmp.Or(s.flagged(u.code, Ignore), s.kindOfCode(u.code))
		if u.kind == "" && !s.life && kindOfStatus(c, u.code) == Ignore {
			u.kind = Ignore
		}
	}
	if err := s.settleNumbers(c, codes, rows); err != nil {
		return err
	}
	for i, u := range rows {
		if u != nil {
			s.kinds[i] = u.kind
		}
	}
	if s.life {
		return s.settle(c, codes, "say what it means with --cm (a failure), --end (a suspension), "+
			"--left (a failure before that age) or --ignore")
	}
	return s.settle(c, codes, "say what it means with --cm (a failure), --pm, --end, --new or --ignore")
}

// checkCodes speaks of a code in a flag that no row has.
func (a *Account) checkCodes(sources []*source, options *Options) error {
	for _, kind := range Kinds {
		for _, given := range options.Codes[kind] {
			_, isNumber := words.ParseNumber(given)
			switch {
			case slices.ContainsFunc(sources, func(s *source) bool { return s.hasCode(code(given)) }):
			case kind == End && (dateSyntax.MatchString(given) || isNumber == nil && len(given) > 1):
				return fmt.Errorf("--end is %s, and no row has that type; "+
					"for the time at which the records end, give --until %s",
					words.Quote(given), words.ShellWord(words.Line(given)))
			case kind == New && dateSyntax.MatchString(given):
				return fmt.Errorf("--new is %s, and no row has that type; "+
					"for the date on which the systems were new, give --start %s",
					words.Quote(given), words.ShellWord(words.Line(given)))
			default:
				a.warn("--%s is %s, and no row has that code", kind, words.Quote(given))
			}
		}
	}
	return nil
}

func (s *source) hasCode(text string) bool {
	isText := func(cell string) bool { return code(cell) == text }
	holds := func(c *column) bool { return c.hasBlank && text == emptyCode || slices.ContainsFunc(c.codes, isText) }
	return text == undatedCode || isText(s.label) ||
		slices.ContainsFunc(append(s.all(TypeColumn), s.all(StatusColumn)...), holds)
}
