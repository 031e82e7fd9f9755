package gsmp

import (
	"errors"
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
	h.stream.Abort(fmt.Errorf("%w%s", err, context))
}

func (h *History) failNegative(x float64, e *lang.Expr, c *clock) {
	if math.IsNaN(x) {
		h.Fail(system.NotANumber(e, &h.machine))
	}
	h.Fail(c.Blame(e).Errorf("it came to %s for %s; it must be 0 or more", words.Short(x, 8), c))
}

func (h *History) failNotFinite(x float64, e *lang.Expr) {
	if math.IsNaN(x) {
		h.Fail(system.NotANumber(e, &h.machine))
	}
	h.Fail(e.Errorf("it came to %s; it must be finite", words.Exact(x)))
}

func (h *History) failStopped() {
	rule := "the system came to a stop before its until held; give it an at too, or an until that must come"
	if h.LongRun() {
		rule = "the system came to a stop, which no pilot run did; its long-run average may settle in more than one way"
	}
	h.Fail(h.Name.Source().Errorf("%s", rule))
}

func (h *History) failEndlessInstant() {
	c := h.clocks[h.recent[(h.Events-1)&7].clock]
	h.Fail(c.Event.Name.Source().Errorf("it goes on happening while no time passes, past the limit of %d events in one instant; "+
		"an immediate event must make its own when false", MaxInstantEvents))
}

// ErrEndless is wrapped by the mistake of a history that passes a limit.
var ErrEndless = errors.New("a history does not end")

type endless struct{ error }

func (e endless) Unwrap() error { return e.error }

func (endless) Is(target error) bool { return target == ErrEndless }

func (h *History) failEndless(what string, limit int) {
	advice := "too much happens before its at"
	switch {
	case h.now.high == 0:
		advice = "no time has passed"
	case h.LongRun():
		advice = "the system does not come back to where it was, as an unstable queue does not"
	case math.IsInf(h.At, 1):
		advice = "its until may never hold"
	}
	h.Fail(endless{h.Name.Source().Errorf("one history passed the limit of %d %s; %s", limit, what, advice)})
}
