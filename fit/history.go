package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/montanaflynn/stats"

	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A history is the records as a likelihood walks them: one system after the
// other, in units of the mean time between failures.
type history struct {
	records  Fleet // with the ties resolved
	burnIn   float64
	logUnit  float64
	gaps     []gap
	warnings []string
	// unknownGaps says why the times between repairs are not all known and above 0, or is empty.
	unknownGaps  string
	hasUnwatched bool

	failures, pms int // those in the likelihood
	hasPM         bool
	longest       int     // the most events in one record
	pairs         float64 // of events within one record
	horizon       float64 // the latest end
}

// A gap is an interval of a record with no maintenance inside.
type gap struct {
	from, to float64 // since the last maintenance
	ending   ending
	counted  bool // it was watched, and lies after the burn-in
}

type ending uint8

const (
	cut ending = iota // nothing happens, and the next gap goes on from here
	failure
	service
	recordEnd
)

func newHistory(records Fleet, burnIn float64) (*history, error) {
	if !(burnIn >= 0) {
		return nil, fmt.Errorf("the burn-in is %v; it must be 0 or more", burnIn)
	}
	var merged ties
	clean := make(Fleet, len(records))
	span, failures := 0.0, 0
	for i, record := range records {
		if err := cmp.Or(validateRecord(record.Record), validateUnwatched(record)); err != nil {
			return nil, fmt.Errorf("the record of system %s %w", words.Quote(record.System), err)
		}
		clean[i] = merged.resolve(record)
		span += record.End
		failures += countFailures(clean[i].Events)
	}
	if failures == 0 {
		return nil, errors.New("the records hold no failure after time 0, so nothing can be estimated")
	}
	h := (&history{burnIn: burnIn, logUnit: math.Log(span / float64(failures)), warnings: merged.warnings()}).with(clean)
	if h.failures == 0 && burnIn == 0 {
		return nil, errors.New("the records hold no failure in watched time, so nothing can be estimated")
	}
	if h.failures == 0 {
		return nil, fmt.Errorf("the records hold no failure after the burn-in of %s; shorten it", words.Exact(burnIn))
	}
	return h, nil
}

func countFailures(events []model.Event) int {
	count := 0
	for _, event := range events {
		if !event.Preventive {
			count++
		}
	}
	return count
}

func validateRecord(record model.Record) error {
	last := 0.0
	for _, event := range record.Events {
		if !(event.Time >= last) {
			return fmt.Errorf("has the time %v after %v; its events must be in order, from 0", event.Time, last)
		}
		last = event.Time
	}
	if !(record.End >= last && record.End <= 1e100) {
		return fmt.Errorf("ends at %v; it must end from %v to 1e100", record.End, last)
	}
	return nil
}

func validateUnwatched(record model.Observation) error {
	last := 0.0
	for _, span := range record.Unwatched {
		if !(span.From >= last && span.To > span.From && span.To <= record.End) {
			return fmt.Errorf("is unwatched from %v to %v; such spans must be in order, and within the record",
				span.From, span.To)
		}
		last = span.To
	}
	return nil
}

// with returns the history of other records, in the same unit and with the
// same burn-in. Its gaps are also cut at the given times.
func (h *history) with(records Fleet, cuts ...float64) *history {
	next := &history{records: records, burnIn: h.burnIn, logUnit: h.logUnit, warnings: h.warnings}
	cuts = slices.Sorted(slices.Values(append(cuts, h.burnIn)))
	size := len(records)
	for _, record := range records {
		n := len(record.Events)
		size, next.longest, next.pairs = size+n, max(next.longest, n), next.pairs+float64(n)*float64(n)/2
		next.horizon = max(next.horizon, record.End)
	}
	next.gaps = make([]gap, 0, size)
	for _, record := range records {
		next.add(record, cuts)
	}
	return next
}

func (h *history) add(record model.Observation, cuts []float64) {
	unwatched := record.Unwatched
	if len(unwatched) > 0 {
		h.hasUnwatched = true
		h.unknownGaps = fmt.Sprintf("system %s was not watched from %s to %s, so its repairs in that time are unknown",
			words.Quote(record.System), words.Short(unwatched[0].From, 8), words.Short(unwatched[0].To, 8))
		cuts = slices.Clone(cuts)
		for _, span := range unwatched {
			cuts = append(cuts, span.From, span.To)
		}
		slices.Sort(cuts)
	}
	perUnit := math.Exp(-h.logUnit)
	maintained, now := 0.0, 0.0
	reach := func(t float64, e ending) {
		for len(unwatched) > 0 && unwatched[0].To < t {
			unwatched = unwatched[1:]
		}
		counted := t > h.burnIn && (len(unwatched) == 0 || t <= unwatched[0].From)
		h.gaps = append(h.gaps, gap{(now - maintained) * perUnit, (t - maintained) * perUnit, e, counted})
		now = t
	}
	advance := func(t float64, e ending) {
		for ; len(cuts) > 0 && cuts[0] < t; cuts = cuts[1:] {
			if cuts[0] > now {
				reach(cuts[0], cut)
			}
		}
		reach(t, e)
		h.count(h.gaps[len(h.gaps)-1])
		if e == failure && t == maintained && h.unknownGaps == "" {
			h.unknownGaps = fmt.Sprintf("system %s has several failures at %s, with no time between them",
				words.Quote(record.System), words.Short(t, 8))
		}
		maintained = t
	}
	for _, event := range record.Events {
		if event.Preventive {
			h.hasPM = true
			advance(event.Time, service)
		} else {
			advance(event.Time, failure)
		}
	}
	advance(record.End, recordEnd)
}

func (h *history) count(g gap) {
	switch {
	case g.counted && g.chance() == failure:
		h.failures++
	case g.counted && g.chance() == service:
		h.pms++
	}
}

func (h *history) withoutPMs() *history {
	records := slices.Clone(h.records)
	for i, record := range records {
		records[i].Events = slices.DeleteFunc(slices.Clone(record.Events), func(e model.Event) bool { return e.Preventive })
	}
	return h.with(records)
}

// medianPeriod is the median time from one PM to the next, or with no PM the horizon.
func (h *history) medianPeriod() float64 {
	var periods []float64
	for _, record := range h.records {
		last := 0.0
		for _, event := range record.Events {
			if event.Preventive {
				periods, last = append(periods, event.Time-last), event.Time
			}
		}
	}
	median, err := stats.Median(periods)
	if err != nil {
		return h.horizon
	}
	return median
}

// sample returns about size gaps: the early part of systems from all over the
// fleet. It returns h itself if that is not much larger, or has few failures.
func (h *history) sample(size int) *history {
	const (
		shortestPart   = 200 // gaps of one system
		fewestFailures = 50  // in the whole sample
	)
	if len(h.gaps) <= 2*size {
		return h
	}
	part, total := max(size/len(h.records), shortestPart), 0
	for _, record := range h.records {
		total += min(len(record.Events), part) + 1
	}
	var records Fleet
	for i := 0; i < len(h.records); i += max(1, total/size) {
		record := h.records[i]
		early := slices.IndexFunc(record.Events, func(e model.Event) bool { return e.Time > h.burnIn })
		if early >= 0 && early+part < len(record.Events) {
			record.Events = record.Events[:early+part]
			record.End = record.Events[early+part-1].Time
		}
		records = append(records, record)
	}
	if small := h.with(records); small.failures >= fewestFailures && 4*len(small.gaps) <= 3*len(h.gaps) {
		return small
	}
	return h
}
