package scenario

import (
	"regexp"
	"strings"

	"github.com/goccy/go-yaml/token"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A bracket is a { or [ that is still open.
type bracket struct {
	isList bool
	// A list such as [0,5, 0,6] has both kinds of comma, and no sure reading.
	tight  string // two whole numbers with a bare comma between
	spaced bool
}

// mendCommas gives back to a value the commas that belong to it, as in
// {lifetime: gamma(shape=3, scale=3), ratio: 0,6}. YAML would end the value at each.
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
		case t.Type == token.CollectEntryType && isPlain(t.Prev) && isPlain(t.Next) && t.Next.NextType() != token.MappingValueType:
			b, head, tail := &open[last], t.Prev, t.Next
			if b.joins(head.Value, tail) {
				head.Type, head.Value = token.StringType, head.Value+","+strings.Repeat(" ", gap(tail))+tail.Value
				if head.Next = tail.Next; tail.Next != nil {
					tail.Next.Prev = head
				}
				i++
				continue
			}
			if b.tight != "" && b.spaced {
				return nil, place{file, t.Position.Line}.errorf(
					"%s in this list could be one number or two; write a decimal point, or a space after the comma", words.Quote(b.tight))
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
