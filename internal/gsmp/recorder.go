package gsmp

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Recorder plays single instants of a discrete system, and says what each does as plain values. So a quicker
// engine can replay them, with no rule of time of its own. All its draws are 1, so that a delay comes out as its
// scale. It numbers the timed clocks and then the crossings as slots, and the flowing variables from 0.
type Recorder struct {
	h *History
	// Timed lists the clocks in the slots.
	Timed []*system.Clock
	// Toss decides a chance(p).
	Toss func(p float64) bool

	timed []*clock
	flows []*flow
	ties  calendar

	assigned uint // the flows that the instant under way has set
	seen     uint64
}

// An Instant is all that happens at one time.
type Instant struct {
	Earned [2]float64
	Events int64
	// Seen has a bit for each watched event that happened.
	Seen uint64
	// Memoryless says that the future follows from the variables alone.
	Memoryless bool
	Assigns    []Assign
	// Starts holds the clocks that start in it, and Kept the slots of those that run on.
	Starts []Start
	Kept   []uint8
}

// An Assign gives a flowing variable a value.
type Assign struct {
	Flow  uint8
	Value float64
}

// A Start sets a clock: to Scale times its draw, if it has one, or to the time in which Hazard builds up that draw.
type Start struct {
	Slot uint8
	// Flow is the age that Hazard reads.
	Flow   uint8
	Scale  float64
	Hazard *Hazard
}

// A Hazard is a multiple of a law's, at an age that grows in a straight line.
type Hazard struct{ curve curve }

// Wait returns the time in which it builds up a cumulative hazard, from an age on.
func (h *Hazard) Wait(age, cumulative float64) float64 {
	c := h.curve
	c.age = age
	return c.wait(cumulative)
}

// A Situation is what holds between two instants.
type Situation struct {
	State          State
	Levels, Finals [2]float64
	FlowRates      []float64
	Until          bool
	// Running has a bit for each slot whose clock runs, and Rates the rate of each that has a steady one.
	Running uint
	Rates   []float64
}

type unitDraws struct{ Stream }

func (unitDraws) Open(model.Law) func() float64 { return func() float64 { return 1 } }

// NewRecorder takes the events to watch, of which any may be nil.
func NewRecorder(in *system.Instance, stream Stream, tables *Tables, watched []*system.Family) *Recorder {
	r := &Recorder{}
	r.h = NewProbed(in, unitDraws{stream}, tables, Probe{Stored: func(slot int, _, _ float64) {
		if i := r.flowOf(slot); i >= 0 {
			r.assigned |= 1 << i
		}
	}})
	r.h.Steer()
	r.h.Toss = func(p float64) bool { return r.Toss(p) }
	if in.Features.ReadsTime {
		r.h.flows = append(r.h.flows, r.h.signals[0].flow)
	}
	r.flows = r.h.flows
	var entries []*entry
	for i := range r.h.clocks {
		if c := &r.h.clocks[i]; !c.Immediate() {
			r.timed, r.Timed, entries = append(r.timed, c), append(r.Timed, c.Clock), append(entries, &entry{exact: c.exact})
		}
	}
	for range r.h.crossings {
		entries = append(entries, &entry{})
	}
	r.ties = newCalendar(entries)
	for bit, event := range watched {
		if event != nil {
			r.h.OnEvent(event, func() { r.seen |= 1 << bit })
		}
	}
	return r
}

// Slots counts them.
func (r *Recorder) Slots() int { return len(r.ties.entries) }

// History is the recorder's, which knows how to report a mistake in the state that it has been put in.
func (r *Recorder) History() *History { return r.h }

func (r *Recorder) flowOf(slot int) int {
	return slices.IndexFunc(r.flows, func(f *flow) bool { return f.slot == slot })
}

// Split returns the values of a state that do not flow, and those that do.
func (r *Recorder) Split(s State) (discrete, flowing []float64) {
	flowing = make([]float64, len(r.flows))
	for i, slot := range r.h.usedSlots() {
		if flow := r.flowOf(slot); flow >= 0 {
			flowing[flow] = s[i]
		} else {
			discrete = append(discrete, s[i])
		}
	}
	return discrete, flowing
}

// Load puts the history into a situation, with its clocks running since before this instant.
func (r *Recorder) Load(s *Situation, flows []float64, now float64) {
	h := r.h
	h.startIn(s.State)
	h.now = moment{high: now}
	for i, f := range r.flows {
		h.Set(f.slot, flows[i])
	}
	for i, c := range h.crossings {
		r.placeOnSide(c, s.Running&(1<<(len(r.timed)+i)) != 0)
	}
	for i, c := range r.timed {
		if c.remembers && s.Running&(1<<i) != 0 {
			c.phase, c.startEvent = running, -1
			h.remembering++
		}
	}
	h.refresh()
	h.instant++
}

// placeOnSide moves a crossing's variable to the side of its level that a situation has it on. Rounding may have
// taken it across.
func (r *Recorder) placeOnSide(c *crossing, isAhead bool) {
	slot, level := 0, c.left.Value()
	switch {
	case c.variable != nil:
		slot, level = c.variable(), c.level.Value()
	case c.slope.Value() > 0: // the time is on the left
		level = c.right.Value()
	}
	if value := r.h.Get(slot); isAhead && value >= level {
		r.h.Set(slot, level-TieShare*math.Abs(level)-math.SmallestNonzeroFloat64)
	} else if !isAhead && value < level {
		r.h.Set(slot, level)
	}
}

// untouched marks a clock that an instant has not set.
var untouched = moment{high: -1}

// Begin records the first instant: in a state, or with nil from the first values.
func (r *Recorder) Begin(in State) Instant {
	r.assigned, r.seen = math.MaxUint, 0
	r.h.Begin(in)
	return r.instant()
}

// Ring records the instant in which the clocks of some slots are due, once a situation has been loaded.
func (r *Recorder) Ring(slots uint) Instant {
	r.assigned, r.seen = 0, 0
	for i, c := range r.timed {
		if c.due = untouched; slots&(1<<i) != 0 {
			r.h.makeDue(c)
		}
	}
	for i, c := range r.h.crossings {
		if c.due = untouched; slots&(1<<(len(r.timed)+i)) != 0 {
			if r.h.cross(c); c.variable != nil {
				r.assigned |= 1 << r.flowOf(c.variable())
			}
		}
	}
	r.h.settle()
	return r.instant()
}

func (r *Recorder) instant() Instant {
	h := r.h
	in := Instant{Earned: h.Totals, Events: h.Events - h.historyStart, Seen: r.seen, Memoryless: h.Memoryless()}
	for i, f := range r.flows {
		if r.assigned&(1<<i) != 0 {
			in.Assigns = append(in.Assigns, Assign{uint8(i), h.state[f.slot]})
		}
	}
	for i, c := range r.timed {
		switch {
		case c.phase != running:
		case c.due == untouched:
			in.Kept = append(in.Kept, uint8(i))
		default:
			in.Starts = append(in.Starts, r.startOf(i, c))
		}
	}
	for i, c := range h.crossings {
		switch slot := uint8(len(r.timed) + i); {
		case !h.calendar.holds(c.place):
		case c.due == untouched:
			in.Kept = append(in.Kept, slot)
		default:
			in.Starts = append(in.Starts, Start{Slot: slot, Scale: c.due.since(h.now)})
		}
	}
	return in
}

func (r *Recorder) startOf(slot int, c *clock) Start {
	s := Start{Slot: uint8(slot), Scale: c.delay}
	if c.Rate == nil {
		return s
	}
	known, ok := r.h.steering[c.id].curve()
	switch {
	case !ok:
		r.h.failNegative(known.factor*math.Copysign(1, c.timing.Value()), c.Rate, c)
	case known.law == nil:
		s.Scale = 1 / known.factor
	default:
		s.Hazard, s.Flow = &Hazard{known}, uint8(r.flowOf(known.law.ageSlot))
	}
	return s
}

// Situation returns the one that the last instant has led to.
func (r *Recorder) Situation() Situation {
	h := r.h
	s := Situation{State: h.AppendState(State{}), Levels: h.levels, Rates: make([]float64, r.Slots())}
	s.Until = h.Ending(math.Inf(1)) == UntilHolds
	for i := range h.rewards {
		if h.rewards[i].Kind == system.Final {
			s.Finals[i] = h.rewards[i].value.Value() // which is a mistake only if the history ends here
		}
	}
	for _, f := range r.flows {
		s.FlowRates = append(s.FlowRates, f.rate)
	}
	for i, c := range r.timed {
		if c.phase == running {
			s.Running |= 1 << i
			if c.kind == plainRate {
				s.Rates[i] = c.pace
			}
		}
	}
	for i, c := range h.crossings {
		if h.calendar.holds(c.place) {
			s.Running |= 1 << (len(r.timed) + i)
		}
	}
	return s
}

// Next applies the rule of ties to the countdowns of the running slots, given what is left of each and what it
// started at. It returns the time until the next instant, and the slots that are due in it. The horizon counts
// as the slot after the last.
func (r *Recorder) Next(running uint, left, span []float64, now float64) (stretch float64, due uint) {
	start, horizon := moment{high: now}, r.Slots()
	end := entry{due: moment{high: math.Inf(1)}}
	if finite(left[horizon]) {
		end = entry{due: start.plus(left[horizon]), slack: TieShare * span[horizon]}
	}
	r.ties.clear()
	for slot, e := range r.ties.entries {
		if running&(1<<slot) != 0 && finite(now+left[slot]) {
			e.due, e.slack = start.plus(left[slot]), TieShare*span[slot]
			r.ties.schedule(slot, e)
		}
	}
	at, tied := r.ties.gather(r.ties.pop(), &end)
	for _, slot := range tied {
		due |= 1 << slot
	}
	switch {
	case at != end.due:
		return at.since(start), due
	case finite(at.high):
		due |= 1 << horizon
	}
	return left[horizon], due
}
