package portrait

import (
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A frame holds the values of all tracks at one time.
type frame struct {
	time   float64
	values []float64
	// event is the row of the event that happens next, at this very time, or noEvent.
	event int
}

const noEvent = -1

// fill gives the rows and tracks of a history, which have their names, what the frames hold.
func fill(h *results.History, frames []frame) {
	rounded := func(x float64) float64 { return words.Rounded(x, digits) }
	h.From, h.To = rounded(frames[0].time), rounded(frames[len(frames)-1].time)
	for i, f := range frames {
		time := rounded(f.time)
		if f.event != noEvent && f.event < len(h.Events) {
			h.Events[f.event].Times = append(h.Events[f.event].Times, time)
		}
		for k := range h.Tracks {
			t := &h.Tracks[k]
			if i > 0 && f.values[k] == frames[i-1].values[k] && (!t.Flows || f.time == frames[i-1].time) {
				continue
			}
			t.Times, t.Values = append(t.Times, time), append(t.Values, results.Number(rounded(f.values[k])))
		}
	}
}
