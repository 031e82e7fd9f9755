package logfile

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// settleNumbers reads the codes −1, 0 and 1, and no and yes like the last two. Sources differ on them, so
// it warns of a reading that the table suggests, and asks if it suggests none.
func (s *source) settleNumbers(c *column, codes, rows []*usage) error {
	var zero, one *usage
	for _, u := range codes {
		switch {
		case denies(u.code):
			zero = cmp.Or(zero, u)
		case affirms(u.code):
			one = cmp.Or(one, u)
		}
	}
	if zero == nil && one != nil && (s.life || s.windows) && c.has(failed|censored) { // a column of ticks
		zero = withCode(codes, emptyCode)
	}
	minus, two := withCode(codes, "-1"), withCode(codes, "2")
	var reading map[*usage]Kind
	switch {
	case s.life && slices.Equal(c.words, []string{"c"}): // SurPyval
		reading = map[*usage]Kind{minus: Left, zero: CM, one: End, two: CM}
	case !s.life && minus != nil: // the R package VAM
		reading = map[*usage]Kind{minus: CM, one: PM, zero: End}
	case s.life || s.windows:
		reading = readingByName(c, zero, one)
		if two != nil || minus != nil {
			reading = nil
		}
	case !c.has(censored) && s.canEnd(zero, rows):
		reading = map[*usage]Kind{one: CM, zero: End}
	case s.canEnd(one, rows):
		reading = map[*usage]Kind{zero: CM, one: End}
	case s.canEnd(zero, rows):
		reading = map[*usage]Kind{one: CM, zero: End}
	}
	present := filter([]*usage{minus, zero, one, two}, func(u *usage) bool {
		return u != nil && (u != two || reading[two] != "")
	})
	if slices.ContainsFunc(present, func(u *usage) bool { return u.kind != "" && u.kind != reading[u] }) {
		return nil // the flags follow another custom, and must say all
	}
	var taken []string
	for _, u := range filter(present, func(u *usage) bool { return u.kind == "" }) {
		if reading[u] == "" {
			return s.CellError(s.Rows[u.first], c.index, s.askForNumbers())
		}
		u.kind = reading[u]
		taken = append(taken, u.code+" as "+s.meaning(u.kind))
	}
	if taken != nil {
		s.guessedCodes = true
		s.warn("sources differ on what such codes mean; this reading took %s; "+
			"--cm, --pm and --end set another", strings.Join(taken, ", "))
	}
	return nil
}

// readingByName is for rows that each end in a failure or in none, so that only the column's name can tell.
// Under "censor" or "cens" a 1 means the one as often as the other.
func readingByName(c *column, zero, one *usage) map[*usage]Kind {
	switch {
	case c.says("cens", "censor", "censoring", "censura") || c.has(negation):
		return nil
	case c.has(censored | surviving):
		return map[*usage]Kind{zero: CM, one: End}
	case c.has(failed|state|watch) || c.says(indicators...):
		return map[*usage]Kind{one: CM, zero: End}
	}
	return nil
}

func (s *source) askForNumbers() error {
	if s.life || s.windows {
		return errors.New("sources differ on what such codes mean, so give the code of a failure with --cm, " +
			"and that of none with --end")
	}
	return errors.New("sources differ on what 0 and 1 mean, so say it, as in --cm 0 --pm 1 or --cm 1 --pm 0")
}

// canEnd reports whether no system has the code twice.
func (s *source) canEnd(u *usage, rows []*usage) bool {
	naming, name, ended := s.all(SystemColumn), "", map[string]bool{}
	for i, row := range s.Rows {
		if text := nameIn(row, naming); !isBlank(text) {
			name = text
		}
		if u != nil && rows[i] == u {
			if ended[name] {
				return false
			}
			ended[name] = true
		}
	}
	return true
}
