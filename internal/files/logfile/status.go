package logfile

import (
	"cmp"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

func (s *source) dropUndated() {
	times, dropped := s.all(TimeColumn), 0
	if len(times) != 1 || s.flagged(undatedCode, Ignore) == "" {
		return
	}
	for i, row := range s.Rows {
		if isBlank(times[0].text(row)) {
			s.kinds[i] = Ignore
			dropped++
		}
	}
	s.say("a row with no time was left out (%s)", words.Count(dropped, "row"))
}

// dropOrders leaves out the orders that were cancelled, and asks about those that may not have been done.
func (s *source) dropOrders(c *column) error {
	codes, rows, err := s.usages(c)
	if err != nil {
		return err
	}
	for _, u := range codes {
		u.kind = cmp.Or(s.flagged(u.code, Done, Ignore), kindOfStatus(c, u.code))
		// The rows that begin and end a record are no orders, and seldom have a status.
		if u.kind == "" && u.code == emptyCode && !s.marksAnOrder(rows, u) {
			u.kind = Done
		}
	}
	for i, u := range rows {
		if u != nil && u.kind == Ignore {
			s.kinds[i] = Ignore
		}
	}
	return s.settle(c, codes, "give --done with it if such an order was carried out, and --ignore if not; "+
		"if the column is no status of orders, give "+c.flag(IgnoreColumn))
}

func (s *source) marksAnOrder(rows []*usage, status *usage) bool {
	types, checked := s.the(TypeColumn), map[string]bool{}
	for i, u := range rows {
		if text := types.text(s.Rows[i]); u == status && !checked[text] {
			checked[text] = true
			if !slices.Contains([]Kind{New, started, Entry, End}, s.kindOfCode(code(text))) {
				return true
			}
		}
	}
	return false
}

func kindOfStatus(c *column, text string) Kind {
	p := readPhrase(text)
	// A word such as "unresolved" may undo "closed". The short codes that SAP strings together do not.
	const longestCode = 4
	qualified := slices.ContainsFunc(p.words, func(word string) bool { return len(word) > longestCode && isUnknown(word) })
	switch {
	case c.has(void) && affirms(text), c.has(done) && denies(text), p.has(void) && !p.has(negation):
		return Ignore
	case c.has(void) && (denies(text) || text == emptyCode), c.has(done) && (affirms(text) || text == "100"),
		p.has(done) && !p.has(negation) && !qualified:
		return Done
	}
	return ""
}
