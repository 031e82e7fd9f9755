package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A form is what a log's times measure.
type form string

const (
	ages  form = "ages"
	gaps  form = "gaps"
	dates form = "dates"
)

func isUndecidedNumber(err error) bool { return errors.Is(err, table.ErrDecimalMark) }

func (r *reader) findForm() (form, error) {
	given, err := choose("--times", r.options.Times, []form{ages, gaps, dates})
	parts := nameParts(r.table.Header[r.time])
	has := func(word string) bool { return slices.Contains(parts, word) }
	switch {
	case given != "" || err != nil:
		return given, err
	case r.holdsDates(r.time), slices.ContainsFunc(dateWords, has) && r.holdsDayNumbers():
		return dates, nil
	case slices.ContainsFunc(gapWords, has), has("since") && (has("last") || has("previous")):
		return gaps, nil
	}
	return ages, nil
}

// readTimes gives each entry its number: an age, a gap, or a date in seconds.
func (r *reader) readTimes(entries []entry) (err error) {
	if r.form, err = r.findForm(); err != nil {
		return err
	}
	switch {
	case r.form == dates:
		return r.readDates(entries)
	case r.options.Start != "":
		return errors.New("--start is for a log of dates, and its times are numbers" + cmp.Or(r.datesInstead(), "; give --times dates if they are dates"))
	case r.form == gaps:
		r.say("times: each is the gap since the system's row before")
	default:
		r.say("times: each is counted from when the system was new")
	}
	for i, e := range entries {
		row := r.table.Rows[e.row]
		x, err := r.table.Number(row, r.time)
		if err != nil {
			return fmt.Errorf("%w%s", err, r.datesInstead())
		}
		if x < 0 || x > 1e90 || x > 0 && x < 1e-90 {
			return r.table.CellError(row, r.time, errors.New("it must be 0, or from 1e-90 to 1e90"))
		}
		entries[i].time = x
	}
	return r.doubtAges(entries)
}

// datesInstead points to a column of dates that was passed over by a guess, and is otherwise empty.
func (r *reader) datesInstead() string {
	dated := slices.DeleteFunc(r.unused(), func(i int) bool { return !r.holdsDates(i) })
	if len(dated) == 0 || r.options.Time != "" {
		return ""
	}
	return "; give --time-column with one of these: " + r.nameAll(append(dated, r.time))
}

// doubtAges speaks up about numbers that were taken for ages and may be something else.
func (r *reader) doubtAges(entries []entry) error {
	if r.form != ages || r.options.Times != "" {
		return nil
	}
	name, instead, wander := words.Quote(r.table.ColumnName(r.time)), r.datesInstead(), r.looksLikeGaps(entries)
	switch {
	case wander && instead != "":
		return r.table.Errorf(r.table.HeaderLine, "the numbers in %s go up and down, so they may be no ages%s", name, instead)
	case instead != "":
		r.warn("%s was taken for each system's age and the dates were not used, which is wrong if it holds something else, "+
			"such as the length of a repair%s", name, instead)
		return nil
	case !wander:
		return nil
	}
	if r.kind < 0 { // a bare list of failure times is more often one of gaps
		return r.table.Errorf(r.table.HeaderLine, "the times in %s go up and down, so they could be gaps between failures, "+
			"or ages in no order; give --times gaps or --times ages", name)
	}
	r.warn("a system's times go up and down, and were sorted; if they are gaps between events, give --times gaps")
	return nil
}

// looksLikeGaps reports whether the times of a system often rise and often fall.
func (r *reader) looksLikeGaps(entries []entry) bool {
	rises, falls := 0, 0
	for i := 1; i < len(entries); i++ {
		before, e := entries[i-1], entries[i]
		if r.table.Rows[before.row].Text(r.system) != r.table.Rows[e.row].Text(r.system) {
			continue
		}
		if e.time > before.time {
			rises++
		} else if e.time < before.time {
			falls++
		}
	}
	return 4*min(rises, falls) > rises+falls
}
