package scenario

import (
	"errors"
	"strings"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// ParseTolerance reads a relative tolerance such as "1%", an absolute one such
// as "0.001", or one of each. Its error is the broken rule.
func ParseTolerance(texts ...string) (compare.Tolerance, error) {
	var t compare.Tolerance
	for _, text := range texts {
		text = strings.TrimPrefix(strings.Trim(words.Plain(text), `"'`), "±")
		part := &t.Absolute
		if strings.HasSuffix(text, "%") {
			part = &t.Relative
		}
		x, err := words.ParseNumber(text)
		switch {
		case err != nil:
			return t, errors.New("it must be relative, as in 1%, absolute, as in 0.001, or a list of both")
		case x <= 0:
			return t, errors.New("it must be above 0, because no simulation can show that a claim is exactly right")
		case *part != 0:
			return t, errors.New("a list holds one relative tolerance and one absolute")
		}
		*part = x
	}
	return t, nil
}

func (l *loader) tolerance(f field) compare.Tolerance {
	if f.value == nil {
		return compare.Tolerance{}
	}
	var texts []string
	for _, item := range f.each() {
		if !l.add(item.need(scalar)) {
			return compare.Tolerance{}
		}
		texts = append(texts, item.value.text)
		if strings.HasPrefix(item.value.text, "+") {
			item.value.doubts.Warn(item.errorf("tolerance is %s, but the band has two sides: a claim may be that much too low",
				words.Quote(item.value.text)).Error())
		}
	}
	if len(texts) == 0 {
		l.add(f.need(scalar))
	}
	t, err := ParseTolerance(texts...)
	if err != nil {
		l.add(f.errorf("tolerance is %s; %w", words.Quote(strings.Join(texts, ", ")), err))
	}
	return t
}
