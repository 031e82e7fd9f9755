package portrait

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

// The built-in simulators keep only what their quantity needs, so their state is read off the words of
// their traces. A test holds every model's trace to these patterns.
var (
	failureStep  = regexp.MustCompile(`^(failure|a unit fails)`)
	pmStep       = regexp.MustCompile(`^PM`)
	repairedStep = regexp.MustCompile(`^(a )?repair ends`)
	takes        = regexp.MustCompile(`^(?:PM|failure.*) takes (\S+)`)
	ageNow       = regexp.MustCompile(`the virtual age is now (\S+)`)
	failedNow    = regexp.MustCompile(`(\S+) failed$`)
)

// The rows and tracks that a built-in model may have.
const (
	failureRow = iota
	repairedRow
	pmRow
)

const (
	modeTrack = iota
	failuresTrack
	ageTrack
	failedTrack
	trackCount
)

const (
	working = iota
	inRepair
	inPM
)

// nextCycle parts the replications of one trace.
const nextCycle = "the next cycle"

// wholeHorizon lists the quantities whose history goes on after its last event, up to the model's time.
var wholeHorizon = []model.Quantity{
	model.Failures, model.PMCount, model.CostRate, model.CMIntensityRatio, model.PMIntensityRatio,
	model.Reliability, model.PointAvailability,
}

// builtInHistory reads the traced replication. If that is a short renewal cycle, the next ones follow it.
func builtInHistory(
	ctx context.Context, c catalog.Case, p catalog.Parameters, q catalog.Quantity, seed uint64,
) (results.History, error) {
	const enoughEvents, mostCycles = 12, 16
	experiment, err := c.Experiment(ctx, sim.Plain)
	if err != nil {
		return results.History{}, err
	}
	var r *traceReader
	for cycles := 1; ; cycles *= 2 {
		steps, _, _, err := sim.Trace(ctx, repeated(experiment, cycles), seed)
		if err != nil {
			return results.History{}, err
		}
		r = &traceReader{repairsTakeTime: p.Text("clock") != string(model.Instant)}
		r.readAll(steps)
		if r.events >= enoughEvents || cycles == mostCycles || !r.renewed(q.Name) {
			break
		}
	}
	horizon, _ := p.Number(p.Model.InRole(catalog.Horizon))
	stoppedEarly := r.cut || q.Name == model.Reliability && r.down
	if r.events == 0 || slices.Contains(wholeHorizon, q.Name) && !stoppedEarly {
		r.advance(horizon, noEvent)
	}
	return r.history(), nil
}

func repeated(e sim.Experiment, cycles int) sim.Experiment {
	setup := e.Setup
	e.Setup = func(s *sim.Stream) sim.Replication {
		replicate := setup(s)
		return func() (_, _ float64) {
			for range cycles {
				s.Note(0, nextCycle)
				replicate()
			}
			return 0, 0
		}
	}
	return e
}

// A traceReader follows the state of a built-in model through its trace.
type traceReader struct {
	repairsTakeTime bool

	frames []frame
	values [trackCount]float64
	used   [trackCount]bool
	// start is that of the cycle under way.
	start, now float64
	events     int
	// renews says that the last event did, and cut that there was no room for all.
	down, renews, cut bool
}

func (r *traceReader) readAll(steps []sim.Step) {
	r.advance(0, noEvent)
	last := 0.0
	for _, step := range steps {
		if step.Event == nextCycle {
			r.start, last = r.now, 0
			continue
		}
		// Time goes back where a second batch starts.
		if r.events == results.MaxShownEvents || step.Time < last {
			r.cut = true
			return
		}
		last = step.Time
		r.read(r.start+step.Time, step.Event)
	}
}

func rowOf(text string) int {
	return slices.IndexFunc([]*regexp.Regexp{failureRow: failureStep, repairedRow: repairedStep, pmRow: pmStep},
		func(pattern *regexp.Regexp) bool { return pattern.MatchString(text) })
}

func numberIn(text string, pattern *regexp.Regexp) (x float64, found bool) {
	match := pattern.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	x, err := strconv.ParseFloat(match[1], 64)
	return x, err == nil
}

func (r *traceReader) read(time float64, text string) {
	row := rowOf(text)
	if row < 0 {
		return
	}
	failed, counted := numberIn(text, failedNow)
	if counted && r.events == 0 { // a cycle need not start with all units working
		r.values[failedTrack] = failed + 1
		if row == failureRow {
			r.values[failedTrack] = failed - 1
		}
		r.frames[0].values[failedTrack] = r.values[failedTrack]
	}
	r.events++
	r.advance(time, row)
	r.down, r.renews = strings.Contains(text, "goes down"), strings.Contains(text, "renews")
	if age, known := numberIn(text, ageNow); known {
		r.set(ageTrack, age)
	}
	duration, lasts := numberIn(text, takes)
	switch {
	case counted:
		r.set(failedTrack, failed)
	case row == repairedRow:
		r.set(modeTrack, working)
	case row == failureRow:
		r.set(failuresTrack, r.values[failuresTrack]+1)
	}
	if lasts && r.repairsTakeTime {
		r.stop(row, duration)
	}
	r.advance(r.now, noEvent)
}

// stop takes the system out of service. A PM that does not renew only pauses a repair.
func (r *traceReader) stop(row int, duration float64) {
	afterwards := r.values[modeTrack]
	if r.renews {
		afterwards = working
	}
	r.set(modeTrack, inRepair)
	if row == pmRow {
		r.set(modeTrack, inPM)
	}
	if row == pmRow || r.renews { // no later step tells of its end
		r.advance(r.now, noEvent)
		r.advance(r.now+duration, noEvent)
		r.set(modeTrack, afterwards)
	}
}

func (r *traceReader) set(track int, value float64) { r.values[track], r.used[track] = value, true }

// advance adds a frame. A duration has few digits in a trace, so the time given may lie a little before now.
func (r *traceReader) advance(time float64, event int) {
	time = max(time, r.now)
	r.values[ageTrack] += time - r.now
	r.now = time
	r.frames = append(r.frames, frame{time, slices.Clone(r.values[:]), event})
}

// renewed reports whether another replication would carry this history on.
func (r *traceReader) renewed(q model.Quantity) bool {
	if r.used[failedTrack] {
		longRun := !slices.Contains([]model.Quantity{model.MTTF, model.Reliability, model.PointAvailability}, q)
		return longRun && !r.cut && r.values[failedTrack] == r.frames[0].values[failedTrack]
	}
	return r.renews && r.repairsTakeTime
}

// history keeps the rows and tracks that the trace told of.
func (r *traceReader) history() results.History {
	h := results.History{
		Number: 1,
		Events: []results.EventRow{
			failureRow: {Name: "failure"}, repairedRow: {Name: "repair ends"}, pmRow: {Name: "PM"},
		},
		Tracks: []results.Track{
			modeTrack:     {Name: "system", Words: []string{working: "working", inRepair: "in repair", inPM: "in PM"}},
			failuresTrack: {Name: "failures so far"},
			ageTrack:      {Name: "virtual age", Flows: true},
			failedTrack:   {Name: "units failed"},
		},
	}
	fill(&h, r.frames)
	h.Events = slices.DeleteFunc(h.Events, func(row results.EventRow) bool {
		return row.Times == nil && row.Name != "failure" // that none came is worth seeing
	})
	for track, used := range slices.Backward(r.used[:]) {
		if !used {
			h.Tracks = slices.Delete(h.Tracks, track, track+1)
		}
	}
	return h
}
