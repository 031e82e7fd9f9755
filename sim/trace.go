package sim

import (
	"context"
	"errors"
	"fmt"
)

// A Step is one event of a traced replication.
type Step struct {
	Time  float64 `json:"time"`
	Event string  `json:"event"`
}

const longestTrace = 100_000

// Trace plays the first replication of a seed, and returns its events with its
// outcome. An experiment built with [Plain] shows the system as it is.
func Trace(ctx context.Context, e Experiment, seed uint64) (steps []Step, reward, length float64, err error) {
	return trace(ctx, e, seed, &samplerCache{})
}

func trace(
	ctx context.Context, e Experiment, seed uint64, samplers *samplerCache,
) (steps []Step, reward, length float64, err error) {
	defer catchAbort(&err)
	stream := &Stream{samplers: samplers, trace: &steps, batchesLeft: drawLimit / batchSize}
	replicate := e.Setup(stream)
	stream.seek(ctx, address{name: e.Name, seed: seed})
	reward, length = replicate()
	return steps, reward, length, nil
}

// Tracing reports whether [Trace] is playing the replication. A hot loop asks it before [Stream.Note],
// whose arguments cost an allocation.
func (s *Stream) Tracing() bool { return s.trace != nil }

// Note adds a step to the trace, in the manner of [fmt.Sprintf]. Outside [Trace] it does nothing.
func (s *Stream) Note(time float64, format string, arguments ...any) {
	if !s.Tracing() {
		return
	}
	if len(*s.trace) == longestTrace {
		panic(abort{errors.New("the replication passed the limit of 100,000 events for a trace")})
	}
	*s.trace = append(*s.trace, Step{time, fmt.Sprintf(format, arguments...)})
}

func (s *Stream) tracing() bool { return s.Tracing() }

// note is [Stream.Note] for numbers, which it boxes only for a trace.
func (s *Stream) note(time float64, format string, numbers ...float64) {
	if !s.Tracing() {
		return
	}
	arguments := make([]any, len(numbers))
	for i, x := range numbers {
		arguments[i] = x
	}
	s.Note(time, format, arguments...)
}

// tracedBy leaves a trace to another simulator, since an estimator's own replication may be no history at all.
func tracedBy(tracer, estimator setup) setup {
	return func(stream *Stream) Replication {
		if stream.Tracing() {
			return tracer(stream)
		}
		return estimator(stream)
	}
}
