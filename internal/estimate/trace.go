package estimate

import (
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// Trace plays the whole system from its first values: to its end, or for its first events if that may be far off.
func Trace(in *system.Instance, stream gsmp.Stream, note func(time float64, event string)) Replication {
	const longRunEvents, untilEvents = 100, 2000
	h := gsmp.NewTraced(in.Whole, stream, &gsmp.Tables{}, note)
	return func() (float64, float64) {
		h.Start()
		if state := h.SpellState(h.Get); state != "" {
			note(0, "start with "+state)
		}
		switch {
		case in.LongRun() && h.Run(in.At, longRunEvents) == gsmp.Stopped:
			note(h.Now(), "the system has come to a stop")
		case in.LongRun():
			note(h.Now(), fmt.Sprintf("the long run goes on; these were its first %d events", h.Events))
		case math.IsInf(in.At, 1) && h.Run(in.At, untilEvents) == gsmp.Paused:
			note(h.Now(), fmt.Sprintf("the history goes on; these were its first %d events", h.Events))
		default:
			defer func() { note(h.Now(), "the history ends") }()
			return h.Finish()
		}
		return h.Earned()
	}
}
