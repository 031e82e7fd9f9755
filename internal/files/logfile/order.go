package logfile

import (
	"cmp"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// atOneTime is the order of the kinds that fall together.
var atOneTime = []Kind{New, CM, PM, quiet, End, started, Entry}

// sort adds up gaps, and puts the entries in order of time.
func (s *system) sort() {
	sum := 0.0
	for i, e := range s.entries {
		if e.source.form == gaps && !e.isMark() {
			sum += e.time
			s.entries[i].time = sum
		}
	}
	slices.SortStableFunc(s.entries, func(a, b entry) int {
		if a.time != b.time {
			return cmp.Compare(a.time, b.time)
		}
		return slices.Index(atOneTime, a.kind) - slices.Index(atOneTime, b.kind)
	})
}

// dropCopies leaves out the failures and PMs that an earlier table has too. Two sheets that share most of
// theirs, and not all, may be versions of one log.
func (a *Account) dropCopies(sources []*source, systems []*system) error {
	events, copies, original := map[*source]int{}, map[*source]int{}, map[*source]*source{}
	for _, system := range systems {
		var last entry
		system.entries = slices.DeleteFunc(system.entries, func(e entry) bool {
			if e.kind != CM && e.kind != PM {
				return false
			}
			events[e.source]++
			if e.time != last.time || e.kind != last.kind || e.source == last.source {
				last = e
				return false
			}
			copies[e.source]++
			original[e.source] = last.source
			return true
		})
	}
	for _, s := range filter(sources, func(s *source) bool { return copies[s] > 0 }) {
		fewer := min(events[s], events[original[s]])
		if 2*copies[s] > fewer && copies[s] < fewer {
			return s.ask("it shares %s with %s, and each has others too, so they may be versions of one log; "+
				"name only the one that counts, with --sheet if it is a sheet",
				words.Count(copies[s], "event"), original[s].Name)
		}
		a.warn("%s repeats %s of %s, which counted once", s.Name, words.Count(copies[s], "event"), original[s].Name)
	}
	return nil
}
