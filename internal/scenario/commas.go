package scenario

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/goccy/go-yaml/token"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Inside { } or [ ], YAML ends a text at each comma and square bracket. These stand in for those of
// an expression while the lexer reads it.
var (
	standIns = map[rune]string{'[': mask + "L", ']': mask + "R", ',': mask + "C"}
	unmask   = strings.NewReplacer(standIns['['], "[", standIns[']'], "]", standIns[','], ",", mask, "")
)

// maskPunctuation hides a line's index brackets, as in up[i], and the commas of its calls. Outside
// { } and [ ] that does no harm, so it need not know where it is.
func maskPunctuation(line string) string {
	text := []rune(line + " ")
	hidden := make([]bool, len(text))
	var open [][]int // the place of each bracket that is still open, and those of its commas
	for i, r := range text {
		last := len(open) - 1
		switch {
		case r == '(' || r == '[' && i > 0 && endsName(text[i-1]):
			open = append(open, []int{i})
		case last < 0:
		case r == ',':
			open[last] = append(open[last], i)
		case r == ')' && text[open[last][0]] == '(' || r == ']' && text[open[last][0]] == '[':
			for _, place := range append(open[last], i) {
				hidden[place] = true
			}
			open = open[:last]
		case strings.ContainsRune(`)[]{}"'#`, r) || r == ':' && text[i+1] == ' ': // what is open is no expression
			open = nil
		}
	}
	var masked strings.Builder
	for i, r := range text[:len(text)-1] {
		if hidden[i] && standIns[r] != "" {
			masked.WriteString(standIns[r])
		} else {
			masked.WriteRune(r)
		}
	}
	return masked.String()
}

func endsName(r rune) bool {
	return r == '_' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
}

// A bracket is a { or [ that is still open.
type bracket struct {
	isList bool
	// A list such as [0,5, 0,6] has both kinds of comma, and no sure reading.
	tight  string // two whole numbers with a bare comma between
	spaced bool
}

// mendCommas gives back to a value the commas that belong to it: that of {ratio: 0,6}, and
// those of a call that takes several lines.
func mendCommas(file string, tokens token.Tokens) (token.Tokens, error) {
	var mended token.Tokens
	var open []bracket
	for i := 0; i < len(tokens); i++ {
		t, last := tokens[i], len(open)-1
		switch {
		case t.Type == token.MappingStartType || t.Type == token.SequenceStartType:
			open = append(open, bracket{isList: t.Type == token.SequenceStartType})
		case last < 0:
		case t.Type == token.MappingEndType || t.Type == token.SequenceEndType:
			open = open[:last]
		case t.Type == token.CollectEntryType && isPlain(t.Prev) && isPlain(t.Next) &&
			t.Next.NextType() != token.MappingValueType:
			b, head, tail := &open[last], t.Prev, t.Next
			if b.joins(head.Value, tail) {
				head.Type, head.Value = token.StringType, head.Value+","+strings.Repeat(" ", gap(tail))+tail.Value
				head.Next = tail.Next
				if tail.Next != nil {
					tail.Next.Prev = head
				}
				i++
				continue
			}
			if b.tight != "" && b.spaced {
				return nil, place{file, t.Position.Line}.errorf(
					"%s in this list could be one number or two; write a decimal point, or a space after the comma",
					words.Quote(b.tight))
			}
		}
		mended = append(mended, t)
	}
	return mended, nil
}

func isPlain(t *token.Token) bool {
	return t != nil && t.Indicator == token.NotIndicator && t.Type != token.InvalidType
}

// gap is 1 if there is space before a token, and otherwise 0.
func gap(t *token.Token) int {
	return min(len(t.Origin)-len(strings.TrimLeft(t.Origin, " \n")), 1)
}

var (
	wholeNumber = regexp.MustCompile(`^[-−+]?\d[\d,]{0,20}$`)
	decimals    = regexp.MustCompile(`^\d+(?:[eE][-+]?\d+| ?%)?$`)
)

// joins reports whether the comma between two texts is part of one value.
func (b *bracket) joins(head string, tail *token.Token) bool {
	switch {
	case len(head) < 10*maxValueLength && strings.Count(head, "(") > strings.Count(head, ")"):
		return true
	case gap(tail) > 0 || !wholeNumber.MatchString(head) || !decimals.MatchString(tail.Value):
		b.spaced = b.spaced || gap(tail) > 0
	case !b.isList:
		return true
	default:
		b.tight = head + "," + tail.Value
		b.spaced = b.spaced || len(tail.Value) > 1 && tail.Value[0] == '0' // nobody starts a number as in [1,05]
	}
	return false
}
