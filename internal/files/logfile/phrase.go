package logfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A phrase is a header or a code, as words.
type phrase struct {
	words []string // in the vocabulary's spelling, and without numbers
	sense          // of all its words
	// numbered says that it holds a number, and coded that one follows a short word, as in PM01.
	numbered, coded bool
}

func (s sense) has(some sense) bool { return s&some != 0 }

var (
	wordOrNumber = regexp.MustCompile(`\p{Lu}+\p{Ll}*|\pL\p{Ll}*|\d+`)
	plantCode    = regexp.MustCompile(`(?i)(^|\PL)\pL{1,3}[ _-]?\d{1,3}(\D|$)`)
	bracketed    = regexp.MustCompile(`[(\[][^()\[\]]*[)\]]`)
)

// longestPhrase is in bytes. What is longer is prose, and its words say nothing of a column or a row.
const longestPhrase = 200

func readPhrase(text string) phrase {
	if len(text) > longestPhrase {
		return phrase{}
	}
	p := phrase{coded: plantCode.MatchString(text)}
	before := ""
	for _, word := range wordOrNumber.FindAllString(withoutAccents(text), -1) {
		word = strings.ToLower(word)
		lettered := len(word) == 1 && word != "n" && vocabulary[before].has(asset|assembly) // "Pump A", and not "Pump N°"
		if word[0] <= '9' || lettered {
			p.numbered = true
		} else {
			p.words = append(p.words, splitCompound(word)...)
		}
		before = word
	}
	if len(p.words) > 1 {
		p.words = strings.Fields(idioms.Replace(" " + strings.Join(p.words, " ") + " "))
	}
	for _, word := range p.words {
		p.sense |= p.senseOf(word)
	}
	p.numbered = p.numbered || p.has(ordinal)
	return p
}

// isKnown reports whether each word is in the vocabulary.
func (p phrase) isKnown() bool { return !slices.ContainsFunc(p.words, isUnknown) }

func isUnknown(word string) bool { return vocabulary[word] == 0 && units[word] == "" }

// senseOf lets a single letter have a sense only if it stands alone.
func (p phrase) senseOf(word string) sense {
	if len(word) == 1 && len(p.words) > 1 {
		return 0
	}
	return vocabulary[word]
}

// readHeader also returns the unit. What is in brackets may only say which of several times a column holds.
func readHeader(title string) (p phrase, unit string) {
	p = readPhrase(bracketed.ReplaceAllString(title, " "))
	all := readPhrase(title)
	if p.has(date | measured) {
		p.sense |= all.sense & (actual | paperwork | start | stop | lower | upper)
	}
	for _, word := range all.words {
		unit = cmp.Or(units[word], unit)
	}
	switch {
	case p.has(since) && p.has(previous|failed|preventive):
		p.sense = p.sense&^previous | gap
	case p.has(since): // as in "hours since installation"
		p.sense = p.sense&^(installed|start) | running
	case p.has(previous) && p.has(watch):
		p.sense = p.sense&^previous | stop
	case len(p.words) > 0 && p.words[len(p.words)-1] == "to": // and not "time to failure"
		p.sense |= stop
	case p.has(previous) && p.has(surviving) && !p.has(measured): // "last OK"
		p.sense = p.sense&^previous | lower
	case p.has(identifier) && slices.Contains(p.words, "of"): // "number of units"
		p.sense = p.sense&^identifier | quantity
	case inService.MatchString(strings.Join(p.words, " ")):
		p.sense &^= preventive | vague
		if !p.has(measured) { // "hours in service" are an age
			p.sense |= installed
		}
	}
	return p, unit
}

var inService = regexp.MustCompile(`\b(in|en) service\b`)

func withoutAccents(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(text))
}

// splitCompound cuts a word such as "actfinish" or "betriebsstunden" into known ones, if it can.
func splitCompound(word string) []string {
	const mostParts = 3
	if parts := knownParts(word, mostParts); parts != nil {
		return parts
	}
	return []string{word}
}

func knownParts(word string, most int) []string {
	if vocabulary[word] != 0 {
		return []string{word}
	}
	// Shorter parts are found in too many words, so only these few may be one.
	short := func(part string) bool { return len(part) < 3 && part != "id" && part != "wo" && part != "nr" }
	for cut := len(word) - 1; cut > 0 && most > 1; cut-- {
		head := word[:cut]
		if vocabulary[head] == 0 || short(head) {
			continue
		}
		for _, rest := range []string{word[cut:], strings.TrimPrefix(word[cut:], "s")} { // German joins by an s
			if tail := knownParts(rest, most-1); tail != nil && !short(tail[0]) {
				return append([]string{head}, tail...)
			}
		}
	}
	return nil
}

// kind returns what the usual words make of a code, or "".
func (p phrase) kind() Kind {
	var exact, loose []Kind
	for i, word := range p.words {
		s := p.senseOf(word)
		kind := kindOfSense(s)
		qualifies := i+1 < len(p.words) && qualifiable(p.words[i+1])
		switch {
		case kind == PM && s.has(vague) && qualifies: // a "service interruption" is no service
		case kind == "", p.coded && len(word) <= 3: // PM01 is a repair in most plants that use SAP
		case s.has(vague):
			loose = append(loose, kind)
		default:
			exact = append(exact, kind)
		}
	}
	if exact == nil && !p.has(aside) {
		exact = loose
	}
	switch {
	case p.has(negation|probe) || len(slices.Compact(exact)) != 1:
		return ""
	case exact[0] != CM && exact[0] != PM && slices.Contains(loose, CM): // "end of repair" ends no record
		return ""
	case exact[0] == started && p.has(watch):
		return Entry
	case exact[0] == End && p.has(leftOf):
		return Left
	}
	return exact[0]
}

// qualifiable reports whether a word may be the noun that the one before it only qualifies.
func qualifiable(word string) bool {
	return len(word) > 1 && isUnknown(word) || vocabulary[word].has(paperwork) && !vocabulary[word].has(done|preventive)
}

func kindOfSense(s sense) Kind {
	switch {
	case s.has(failed):
		return CM
	case s.has(preventive):
		return PM
	case s.has(ended | retired | censored):
		return End
	case s.has(installed):
		return New
	case s.has(entered):
		return Entry
	case s.has(start):
		return started
	}
	return ""
}
