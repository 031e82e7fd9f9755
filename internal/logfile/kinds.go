package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Kind is what a row of a log stands for. Its text is also the name of its flag.
type Kind string

// The kinds.
const (
	New    Kind = "new" // the system was put into service
	CM     Kind = "cm"
	PM     Kind = "pm"
	End    Kind = "end"
	Ignore Kind = "ignore"
)

// Kinds lists the kinds, in the order that they take at one time.
var Kinds = []Kind{New, CM, PM, End, Ignore}

// Meaning says what the kind stands for.
func (k Kind) Meaning() string {
	return map[Kind]string{New: "the start of a record", CM: "a failure", PM: "a PM",
		End: "the end of a record", Ignore: "a row to leave out"}[k]
}

//nolint:misspell // some are French, German, Spanish or Portuguese
var usualWords = map[Kind][]string{
	New: strings.Fields(`new start started begin install installed installation commissioned commissioning début inicio`),
	CM: strings.Fields(`cm f fail failed failure failures fault breakdown broken repair repaired corrective unplanned unscheduled
		emergency report replacement panne défaillance correctif ausfall störung reparatur falla fallo falha avería correctivo`),
	PM: strings.Fields(`pm preventive preventative planned scheduled service serviced servicing overhaul
		préventif préventive preventif wartung preventivo preventiva`),
	End: strings.Fields(`end ended eos censored censor censoring cens suspended suspension retired fin ende fim censure`),
}

// code returns one spelling for the texts that mean the same, such as "1" for "1.0".
func code(text string) string {
	text = strings.ToLower(strings.Trim(words.Plain(text), `.!"' `))
	if x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
		return words.Exact(x + 0)
	}
	return text
}

// kindOfWord returns what a flag or the usual words make of a code, or "". In
// a phrase, "replacement" and the like give way to a word that is more exact.
func (r *reader) kindOfWord(text string) Kind {
	for _, kind := range Kinds {
		if slices.ContainsFunc(r.options.Codes[kind], func(given string) bool { return code(given) == text }) {
			return kind
		}
	}
	var exact, vague []Kind
	for _, part := range strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if slices.Contains([]string{"no", "not", "non", "un", "without", "cancelled", "canceled", "skipped"}, part) {
			return ""
		}
		for _, kind := range Kinds {
			switch {
			case !slices.Contains(usualWords[kind], part):
			case slices.Contains([]string{"repair", "replacement", "report", "service"}, part):
				vague = append(vague, kind)
			default:
				exact = append(exact, kind)
			}
		}
	}
	if exact == nil {
		exact = vague
	}
	if len(slices.Compact(exact)) != 1 {
		return ""
	}
	return exact[0]
}

// A usage is how a code appears in the log.
type usage struct {
	first, count int // its first row, and how many have it
	kind         Kind
}

// readKinds returns an entry for each row that is not to be ignored.
func (r *reader) readKinds() ([]entry, error) {
	const mostSpellings = 1000
	byText, byCode := map[string]*usage{}, map[string]*usage{}
	usages := make([]*usage, len(r.table.Rows))
	for i, row := range r.table.Rows {
		text := row.Text(r.kind)
		if byText[text] == nil {
			if len(byText) == mostSpellings {
				return nil, r.table.CellError(row, r.kind, fmt.Errorf("the column is past the limit of %d types, so give --type-column", mostSpellings))
			}
			c := code(text)
			byCode[c] = cmp.Or(byCode[c], &usage{first: i, kind: r.kindOfWord(c)})
			byText[text] = byCode[c]
		}
		usages[i] = byText[text]
		usages[i].count++
	}
	if r.kind < 0 {
		byCode[""].kind = CM
	} else if err := r.settleCodes(byCode, usages); err != nil {
		return nil, err
	}
	entries := make([]entry, 0, len(usages))
	for i, u := range usages {
		if u.kind != Ignore {
			entries = append(entries, entry{row: i, kind: u.kind})
		}
	}
	return entries, nil
}

var errUnknownCode = errors.New("say what it means with --cm (a failure), --pm, --end, --new or --ignore")

func (r *reader) settleCodes(codes map[string]*usage, rows []*usage) error {
	if err := r.settleNumbers(codes, rows); err != nil {
		return err
	}
	var meanings []string
	for _, c := range slices.SortedFunc(maps.Keys(codes), func(a, b string) int { return codes[a].first - codes[b].first }) {
		if codes[c].kind == "" {
			return r.table.CellError(r.table.Rows[codes[c].first], r.kind, errUnknownCode)
		}
		meanings = append(meanings, fmt.Sprintf("%s is %s (%s)", words.Quote(c), codes[c].kind.Meaning(), words.Count(codes[c].count, "row")))
	}
	slices.Sort(meanings)
	r.say("types: %s", strings.Join(meanings, ", "))
	return nil
}

// settleNumbers reads the codes −1, 0 and 1. With −1 they are those of the R
// package VAM. Without it, the one of 0 and 1 that can end the records does so.
// Otherwise the log could mean failure or PM by either, and the user must say.
func (r *reader) settleNumbers(codes map[string]*usage, rows []*usage) error {
	zero, one := cmp.Or(codes["0"], codes["false"], codes["no"]), cmp.Or(codes["1"], codes["true"], codes["yes"])
	open := func(u *usage) bool { return u != nil && u.kind == "" }
	if !open(zero) && !open(one) && !open(codes["-1"]) {
		return nil
	}
	name := strings.Join(nameParts(r.table.Header[r.kind]), " ")
	marksEnd := strings.Contains(name, "cens") || strings.Contains(name, "susp")
	reading := map[*usage]Kind{}
	switch {
	case codes["-1"] != nil:
		reading = map[*usage]Kind{codes["-1"]: CM, one: PM, zero: End}
	case !marksEnd && r.canEnd(zero, rows):
		reading = map[*usage]Kind{one: CM, zero: End}
	case r.canEnd(one, rows) && (marksEnd || !r.canEnd(zero, rows)):
		reading = map[*usage]Kind{zero: CM, one: End}
	case r.canEnd(zero, rows):
		reading = map[*usage]Kind{one: CM, zero: End}
	}
	var taken []string
	for _, u := range []*usage{codes["-1"], zero, one} {
		if u != nil && u.kind != "" && u.kind != reading[u] {
			return nil // the flags follow another custom, and must say all
		}
	}
	for _, u := range []*usage{codes["-1"], zero, one} {
		if !open(u) {
			continue
		}
		row := r.table.Rows[u.first]
		if u.kind = reading[u]; u.kind == "" {
			return r.table.CellError(row, r.kind, errors.New("sources differ on what 0 and 1 mean, so say it, as in --cm 0 --pm 1 or --cm 1 --pm 0"))
		}
		taken = append(taken, code(row.Text(r.kind))+" as "+u.kind.Meaning())
	}
	r.guessedCodes = true
	r.warn("sources differ on what such codes mean; this reading took %s; --cm, --pm and --end set another", strings.Join(taken, ", "))
	return nil
}

// canEnd reports whether no system has the code twice.
func (r *reader) canEnd(u *usage, rows []*usage) bool {
	ended := map[string]bool{}
	for i, row := range r.table.Rows {
		if rows[i] == u {
			if ended[row.Text(r.system)] {
				return false
			}
			ended[row.Text(r.system)] = true
		}
	}
	return true
}
