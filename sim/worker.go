package sim

import (
	"context"

	"github.com/mcvalidate/mcvalidate/internal/estimate"
)

// A worker plays blocks on one goroutine.
type worker struct {
	stream     *Stream
	replicate  Replication
	controlled bool
	design     *design
	rival      *worker
	row        []float64
}

func newWorker(e Experiment, samplers *samplerCache) *worker {
	w := &worker{stream: &Stream{samplers: samplers}, controlled: e.Method != Plain && !e.weighted}
	w.replicate = e.Setup(w.stream)
	if e.rival != nil {
		w.rival = newWorker(Experiment{Setup: e.rival.Setup, Method: Plain}, samplers)
	}
	return w
}

func (w *worker) adopt(d *design) {
	if w.design == d {
		return
	}
	w.design = d
	for _, source := range w.stream.sources {
		source.controls = 0
		if w.controlled && d.centred {
			source.keepControls()
		}
	}
	w.stream.points = newPointSet(w.stream.sources, d.coordinates)
	if w.rival != nil {
		w.rival.adopt(d)
	}
}

func (w *worker) seek(ctx context.Context, at address) {
	w.stream.seek(ctx, at)
	if w.rival != nil {
		w.rival.seek(ctx, at)
	}
}

func (w *worker) scramble(number int) {
	if w.stream.points != nil { // a rival may have no chance in it
		w.stream.points.scramble(number)
	}
	if w.rival != nil {
		w.rival.scramble(number)
	}
}

// block plays independent replications in groups, and returns their sums.
func (w *worker) block(replications, groupSize int64) sums {
	s := w.emptySums()
	for s.Replications < replications {
		size := min(groupSize, replications-s.Replications)
		s.add(w.group(0, int(size), &s.Spans), size)
	}
	w.report(&s)
	return s
}

// scrambledBlock deals replications out to the scrambles, at most a run to each, and returns their totals.
func (w *worker) scrambledBlock(replications int64) sums {
	s := w.emptySums()
	s.Replications = replications
	for i := range scrambles {
		w.scramble(i)
		row := w.group(0, int(dealt(replications, i)), &s.Spans)
		if i == 0 {
			s.Scrambles = make([]float64, 0, scrambles*len(row))
		}
		s.Scrambles = append(s.Scrambles, row...)
	}
	w.report(&s)
	return s
}

func (w *worker) emptySums() sums {
	s := sums{Spans: [2]span{emptySpan(), {}}}
	if w.rival != nil {
		s.Spans[1] = emptySpan()
	}
	return s
}

// report adds what the simulator has told its stream during the block.
func (w *worker) report(s *sums) {
	s.Events, s.Capped, s.Drift, s.SquaredDrift = w.stream.events, w.stream.capped, w.stream.drift, w.stream.squaredDrift
	s.Events, s.Seen = s.Events+w.stream.counts.Events, w.stream.counts.Seen
	if w.rival != nil {
		s.Seen |= w.rival.stream.counts.Seen & estimate.LostBit
		s.Events += w.rival.stream.events + w.rival.stream.counts.Events
	}
}

// group plays replications, numbered as the points of a run, and returns the row of their totals.
// The row lasts until the next call.
func (w *worker) group(from, to int, seen *[2]span) []float64 {
	if w.rival == nil {
		reward, length := w.play(from, to, &seen[0])
		w.row = append(w.row[:0], reward, length)
	} else {
		w.playPairs(from, to, seen)
	}
	if w.controlled {
		w.row = w.stream.takeControls(w.row)
	}
	return w.row
}

// play is kept out of line, so that what it calls is inlined into it.
//
//go:noinline
func (w *worker) play(from, to int, seen *span) (rewards, lengths float64) {
	stream, scrambled := w.stream, w.stream.points != nil
	if stream.several != nil && to-from > 1 && !scrambled {
		// The first block's single replications have shown the extremes.
		stream.batchesLeft = min(to-from, 64) * (drawLimit / batchSize)
		return stream.several(int64(to - from))
	}
	for i := from; i < to; i++ {
		stream.batchesLeft = drawLimit / batchSize
		if scrambled {
			stream.points.read(i)
		}
		reward, length := w.replicate()
		rewards += reward
		lengths += length
		seen.Reward.include(reward)
		seen.Length.include(length)
	}
	return rewards, lengths
}

func (w *worker) playPairs(from, to int, seen *[2]span) {
	w.row = append(w.row[:0], 0, 0, 0, 0)
	for pair := from; pair < to; pair++ {
		for i, side := range [2]*worker{w, w.rival} {
			reward, length := side.play(pair, pair+1, &seen[i])
			w.row[2*i] += reward
			w.row[2*i+1] += length
		}
		w.stream.alignWith(w.rival.stream)
		w.rival.stream.alignWith(w.stream)
	}
}
