package gsmp

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A happening is one of the last few events, kept for messages.
type happening struct {
	clock int32
	time  float64
}

// Fail implements [system.Actor]. It adds the last few events and the state to the mistake.
func (h *History) Fail(err error) {
	h.ahead = 0
	var events []string
	for i := max(h.Events-int64(len(h.recent)), h.historyStart); i < h.Events; i++ {
		e := h.recent[i&7]
		events = append(events, fmt.Sprintf("%s at %s", h.clocks[e.clock].Clock, words.Short(e.time, 8)))
	}
	context := "\n  at time " + words.Short(h.now.high, 10)
	if len(events) > 0 {
		context += ", after " + strings.Join(slices.Compact(events), ", ")
	}
	if state := h.SpellState(h.Get); state != "" {
		context += "\n  with " + state
	}
	err = fmt.Errorf("%w%s", err, context)
	if h.trying {
		panic(caught{err})
	}
	h.stream.Abort(err)
}

type caught struct{ error }

// Try plays a part of a history that is forced, and returns the mistake that it runs into. That may be as unlikely
// as the end of an array of slots, and so be no error. After one, the history must be started or restored.
func (h *History) Try(play func()) (err error) {
	defer func(before bool) {
		h.trying = before
		switch cause := recover().(type) {
		case nil:
		case caught:
			err = cause.error
		default:
			panic(cause)
		}
	}(h.trying)
	h.trying = true
	play()
	return nil
}

func (h *History) failNegative(x float64, e *lang.Expr, c *clock) {
	if math.IsNaN(x) {
		h.Fail(system.NotANumber(e, &h.machine))
	}
	h.Fail(c.Blame(e).Errorf("it came to %s for %s; it must be 0 or more", words.Short(x, 8), c))
}

// FailNotFinite reports the value of an expression that must be finite.
func (h *History) FailNotFinite(x float64, e *lang.Expr) {
	if math.IsNaN(x) {
		h.Fail(system.NotANumber(e, &h.machine))
	}
	h.Fail(e.Errorf("it came to %s; it must be finite", words.Exact(x)))
}

// FailStopped reports that no event will ever happen, in a history that has yet to end.
func (h *History) FailStopped() {
	rule := "the system came to a stop before its until held; give it an at too, or an until that must come"
	if h.LongRun() {
		rule = "the system came to a stop, which no pilot run did; its long-run average may settle in more than one way"
	}
	h.Fail(h.Name.Source().Errorf("%s", rule))
}

func (h *History) failEndlessInstant() {
	c := h.clocks[h.recent[(h.Events-1)&7].clock]
	h.Fail(c.Event.Name.Source().Errorf(
		"it goes on happening while no time passes, past the limit of %d events in one instant; "+
			"an immediate event must make its own when false", MaxInstantEvents))
}

// FailEndless reports a history that has passed a limit.
func (h *History) FailEndless(what string, limit int) {
	advice := "too much happens before its at"
	switch {
	case h.now.high == 0:
		advice = "no time has passed"
	case h.LongRun():
		advice = "the system does not come back to where it was, as an unstable queue does not"
	case math.IsInf(h.At, 1):
		advice = "its until may never hold"
	}
	h.Fail(h.Name.Source().Errorf("one history passed the limit of %d %s; %s", limit, what, advice))
}
