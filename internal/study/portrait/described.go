package portrait

import (
	"context"
	"errors"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

// The bounds on a search, each of which takes some milliseconds.
const (
	searchedEvents = 20_000
	mostHistories  = 200
	mostReads      = 20_000_000 // of slots
	mostReviews    = 50         // each after a million steps of work
)

// A recorder plays histories of a described system, and keeps the best stretch so far.
type recorder struct {
	*sim.Stream
	in     *system.Instance
	gauges []gauge
	// window is how many events a stretch shows, and eventsLeft how many more may be played.
	window, eventsLeft int
	reviews            int
	// searches says that a later stretch may be taken for the first.
	searches bool

	frames []frame // of the history under way
	best   stretch
}

// A stretch is a part of a history that starts and ends between instants.
type stretch struct {
	frames []frame
	number int
	ends   bool
	merit  int
}

// record searches through so many events beyond the first stretch. The history's number is 0 if it found none.
func record(ctx context.Context, in *system.Instance, stream string, seed uint64, searched int) results.History {
	gauges, omitted := gaugesOf(in)
	// Enough for each clock to be seen a few times, and few enough to be told apart.
	window := min(max(6*len(in.Clocks), 24), results.MaxShownEvents)
	r := &recorder{in: in, gauges: gauges, window: window, searches: searched > 0}
	r.eventsLeft = window + min(searched, mostReads/in.Slots)
	experiment := sim.Experiment{Name: stream, Setup: func(s *sim.Stream) sim.Replication {
		r.Stream = s
		h := gsmp.New(in, r, &gsmp.Tables{})
		return func() (_, _ float64) {
			r.search(h)
			return 0, 0
		}
	}}
	_, _, _, _ = sim.Trace(ctx, experiment, seed) // what ends it early leaves the best stretch so far
	if r.best.frames == nil {
		return results.History{}
	}
	found := results.History{Number: r.best.number, Ends: r.best.ends, Omitted: omitted}
	for i, event := range in.Events {
		if i < results.MaxEventRows {
			found.Events = append(found.Events, results.EventRow{Name: event.Name.Text})
		} else {
			found.Omitted = append(found.Omitted, event.Name.Text)
		}
	}
	for _, g := range gauges {
		found.Tracks = append(found.Tracks, g.Track)
	}
	fill(&found, r.best.frames)
	return found
}

func (r *recorder) search(h *gsmp.History) {
	for row, event := range r.in.Events {
		h.OnEvent(event, func() { r.capture(h, row) })
	}
	for number := 1; number <= mostHistories; number++ {
		ends := r.play(h)
		r.consider(number, ends)
		if !ends || !r.searches || r.in.LongRun() || r.best.merit == r.fullMerit() {
			return
		}
	}
}

// play records one history, and reports whether it came to its end.
func (r *recorder) play(h *gsmp.History) (ends bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != errCutShort { //nolint:errorlint // it is never wrapped
			panic(cause)
		}
	}()
	r.frames = nil
	h.Start()
	r.capture(h, noEvent)
	for r.eventsLeft > 0 {
		ending := h.Run(r.in.At, 1)
		r.capture(h, noEvent)
		if ending != gsmp.Paused {
			return true
		}
	}
	return false
}

// capture leaves out the repeats of an event in a crowded instant, so that the frames stay few.
func (r *recorder) capture(h *gsmp.History, event int) {
	if event != noEvent {
		r.eventsLeft--
		recent := r.frames[max(len(r.frames)-r.window, 0):]
		crowded := len(recent) == r.window && recent[0].time == h.Now()
		repeats := func(f frame) bool { return f.event == event }
		if crowded && (event >= results.MaxEventRows || slices.ContainsFunc(recent, repeats)) {
			return
		}
	}
	values := make([]float64, len(r.gauges))
	for i, g := range r.gauges {
		values[i] = g.read(h.Get)
	}
	r.frames = append(r.frames, frame{h.Now(), values, event})
}

// consider looks at overlapping stretches of the history just played. Of equals the earliest wins.
func (r *recorder) consider(number int, ends bool) {
	for start := 0; start < len(r.frames)-1; start = r.after(start, r.window/4) {
		end := r.after(start, r.window)
		s := stretch{frames: r.frames[start : end+1], number: number, ends: ends && end == len(r.frames)-1}
		// An event counts only if there is room to see what it leads to.
		counted := r.frames[start:r.after(start, r.window*3/4)]
		if s.ends {
			counted = s.frames
		}
		s.merit = r.merit(counted)
		if r.best.frames == nil || s.merit > r.best.merit {
			r.best = s
		}
		if !r.searches {
			return
		}
	}
}

// after returns the frame that ends the instant in which so many more events have happened, or else the last.
// Events at time 0 do not count, so that a stretch takes some time.
func (r *recorder) after(start, events int) int {
	for i := start + 1; i < len(r.frames); i++ {
		switch f := r.frames[i]; {
		case f.event == noEvent && events <= 0:
			return i
		case f.event != noEvent && f.time > 0:
			events--
		}
	}
	return len(r.frames) - 1
}

// fewEvents are enough for a short history to show something.
const fewEvents = 4

// merit counts the kinds of event, and between equals the first few events.
func (r *recorder) merit(frames []frame) int {
	var kinds []int
	events := 0
	for _, f := range frames {
		if f.event == noEvent {
			continue
		}
		events++
		if !slices.Contains(kinds, f.event) {
			kinds = append(kinds, f.event)
		}
	}
	return len(kinds)*(fewEvents+1) + min(events, fewEvents)
}

func (r *recorder) fullMerit() int { return len(r.in.Events)*(fewEvents+1) + fewEvents }

var errCutShort = errors.New("the history is cut short")

// Open implements [gsmp.Stream].
func (r *recorder) Open(law model.Law) func() float64 {
	if law == nil {
		return r.Uniform().Next
	}
	return r.Source(law).Next
}

// Review implements [gsmp.Stream].
func (r *recorder) Review() {
	r.reviews++
	if r.reviews > mostReviews {
		r.Abort(errCutShort)
	}
}

// Abort implements [gsmp.Stream]. What came before a mistake is still worth seeing.
func (r *recorder) Abort(error) { panic(errCutShort) }
