package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// Batches show how soon ordinary histories forget their start, and nothing of a clock that is too slow to ring in
// them. So a search forces a history into each state and way, and that history must return: each of its variables
// must come back to its median, and fixed delays that were in step must be so again.
// The warm-up must outlast that. A value that instead stays for very long marks
// another regime.

// regimes are those of a system with no regeneration state.
type regimes struct {
	planner
	search *splitting.Search
	// tracked holds the slots that must return, which are all but those that keep growing.
	tracked []int
	marks   []splitting.Mark
	// all has the start first, which is no regime of its own.
	all   []regime
	chain chain
	// memory outlasts the returns that matter, and longestReturn is that from a seldom way.
	memory, longestReturn float64
	// longestAway is the longest that any history took to return.
	longestAway float64
	// base is the memory of an ordinary history, and eventsIn the events that it has in that time.
	base, eventsIn float64
	doubt          string
}

// A regime is what an ordinary history does while certain marks hold.
type regime struct {
	marks uint64
	state gsmp.State
	// medians has an entry for each slot, and passes holds the values that a slot took as it moved.
	medians []float64
	passes  map[splitting.Mark]bool
	// phases holds those of its fixed delays that it keeps coming back to.
	phases []float64
}

func (p planner) findRegimes(test stretchTest, shortest float64, o *observation) *regimes {
	r := &regimes{planner: p, base: shortest, eventsIn: o.events * shortest / o.time}
	for _, v := range p.Variables {
		for slot := v.Slot; slot < v.Slot+v.Size && !test.moving[v] && slot > 0; slot++ {
			r.tracked = append(r.tracked, slot)
		}
	}
	// A new mark may split the regimes that are known, so the search starts again.
	for known := -1; known < len(r.marks) && r.doubt == ""; {
		known = len(r.marks)
		r.search, r.memory, r.longestReturn = p.newSearch("ways", o), shortest, 0
		r.all, r.chain = []regime{{marks: math.MaxUint64}}, nil
		r.explore(test.stretch)
	}
	return r
}

func (r *regimes) explore(warmUp float64) {
	h, marks := r.search.History(), len(r.marks)
	goesOn := func() bool { return r.doubt == "" && len(r.marks) == marks }
	for try := 0; len(r.all) == 1; try++ { // a history may end, or meet a mistake, before it has settled
		if try == testedHistories {
			r.doubt = "its histories end before they settle"
			return
		}
		_ = h.Try(func() {
			r.search.Release()
			h.Start()
			if h.Run(2*warmUp, longestReturn) != gsmp.UntilHolds {
				r.chain.link(0, r.regimeNow())
			}
		})
	}
	for i := 0; i < len(r.all) && goesOn(); i++ {
		from := i
		if i < 2 { // the start goes second, so that the ways of the first regime are new in it
			from = 1 - i
		}
		budget := h.Events + followedEvents
		r.search.From(r.all[from].state, func(w splitting.Witness) bool {
			stays := from == 0 || splitting.RegimeOf(h, r.marks) == r.all[from].marks
			if goesOn() && w.Ending == gsmp.Paused && (w.NewWay || !stays || h.Events < budget) {
				_ = h.Try(func() { r.follow(from, w) })
			}
			return goesOn() && stays && (from > 0 || h.Events < budget && r.startDiffers(w))
		})
	}
}

// startDiffers keeps the search from the first values short, since it soon meets the states of the first regime.
func (r *regimes) startDiffers(w splitting.Witness) bool { return w.Chance > 1e-3 || w.NewWay }

// regimeNow returns the place of the regime that the search's history is in, and studies it if it is new.
func (r *regimes) regimeNow() int {
	h := r.search.History()
	marks := splitting.RegimeOf(h, r.marks)
	place := slices.IndexFunc(r.all, func(known regime) bool { return known.marks == marks })
	if place >= 0 {
		return place
	}
	if len(r.all) > mostRegimes {
		r.doubt = fmt.Sprintf("the system has more than %d regimes that it stays in for very long", mostRegimes)
		return 0
	}
	here := new(gsmp.Snapshot)
	h.Save(here)
	r.all = append(r.all, r.study(marks))
	h.Restore(here)
	return len(r.all) - 1
}

// study follows an ordinary history from where the search's stands, for as long as that stays in its regime.
func (r *regimes) study(marks uint64) regime {
	const readings, step = 63, 0.37 // of a memory, which is in step with no calendar
	h := r.search.History()
	found := regime{marks: marks, state: h.AppendSchedule(h.AppendState(gsmp.State{})), passes: map[splitting.Mark]bool{}}
	r.search.Stored = func(slot int, old, value float64) {
		if old != value && r.isDiscrete(slot) && splitting.RegimeOf(h, r.marks) == marks {
			found.passes[splitting.Mark{Slot: slot, Value: old}] = true
		}
	}
	defer func() { r.search.Stored = nil }()
	values := make([][]float64, h.Slots)
	var phases []float64
	for i := 0; i < readings && splitting.RegimeOf(h, r.marks) == marks && h.Ending(never) == gsmp.Paused; i++ {
		for _, slot := range r.tracked {
			values[slot] = append(values[slot], h.Get(slot))
		}
		if phase := h.Phase(); r.isAmong(phase, phases) {
			found.phases = append(found.phases, phase)
		} else {
			phases = append(phases, phase)
		}
		h.Run(h.Now()+step*r.base, longestReturn)
	}
	found.medians = make([]float64, h.Slots)
	for _, slot := range r.tracked {
		if slices.Sort(values[slot]); len(values[slot]) > 0 {
			found.medians[slot] = values[slot][len(values[slot])/2]
		}
	}
	return found
}

func (r *regimes) isAmong(phase float64, phases []float64) bool {
	const rounding = 1e-7 // of a memory
	return slices.ContainsFunc(phases, func(other float64) bool { return math.Abs(phase-other) < rounding*r.base })
}

func (r *regimes) isDiscrete(slot int) bool { return !r.Continuous[r.Variable(slot)] }

// A comeback follows the slots of a witness that have yet to reach their medians.
type comeback struct {
	*regimes
	medians []float64
	// away holds the side of its median on which each such slot is, and moved when it last changed.
	away  map[int]float64
	moved map[int]int64
	// last is the time at which a slot last came back.
	last float64
}

func (c *comeback) passes(slot int, value float64) {
	if side, isAway := c.away[slot]; isAway {
		gap := value - c.medians[slot]
		isWord := c.Variable(slot).Type.Kind == lang.WordKind
		if value == c.medians[slot] || gap*side < 0 && !isWord {
			c.returns(slot)
		}
	}
}

func (c *comeback) returns(slot int) {
	delete(c.away, slot)
	c.last = c.search.History().Now()
}

const phaseSlot = -1

// look sees to what changes with no assignment: the flows, and the phase.
func (c *comeback) look(phases []float64) {
	h := c.search.History()
	for slot := range c.away {
		if slot != phaseSlot {
			c.passes(slot, h.Get(slot))
		} else if c.isAmong(h.Phase(), phases) {
			c.returns(slot)
		}
	}
}

// follow plays a witness on until it has returned, to the regime that it is then in.
func (r *regimes) follow(from int, w splitting.Witness) {
	const repeats = 6 // one return may be short by chance
	h, start := r.search.History(), new(gsmp.Snapshot)
	h.Save(start)
	for i := 0; i < 1+repeats*int(indicator(w.NewWay)) && r.doubt == ""; i++ {
		h.Restore(start)
		r.search.Release()
		if marks := splitting.RegimeOf(h, r.marks); from == 0 || marks != r.all[from].marks {
			h.Run(h.Now()+r.base, longestReturn) // it may only be passing through
		}
		if h.Ending(never) == gsmp.UntilHolds {
			continue
		}
		to := r.regimeNow()
		if r.chain.link(from, to); r.doubt != "" || !r.comesBack(r.all[to], w) {
			return
		}
	}
}

// comesBack reports false if it has found a new mark, or a doubt.
func (r *regimes) comesBack(to regime, w splitting.Witness) bool {
	h := r.search.History()
	c := comeback{r, to.medians, map[int]float64{}, map[int]int64{}, h.Now()}
	for _, slot := range r.tracked {
		if x := h.Get(slot); x != to.medians[slot] {
			c.away[slot] = math.Copysign(1, x-to.medians[slot])
		}
	}
	if to.phases != nil { // the phase counts as one more slot
		c.away[phaseSlot] = 1
	}
	r.search.Stored = func(slot int, old, value float64) {
		c.passes(slot, old)
		c.passes(slot, value)
		if old != value {
			c.moved[slot] = h.Events
		}
	}
	defer func() { r.search.Stored = nil }()
	// A value that stays for so many events is a regime, where splitting can take it for one.
	lasting := int64(max(1000, 20*r.eventsIn))
	began, first := h.Now(), h.Events
	for len(c.away) > 0 && splitting.RegimeOf(h, r.marks) == to.marks {
		ending := h.Run(h.Now()+max(r.base, h.Now()-began)*(0.1+0.3*r.search.Uniform()), longestReturn)
		c.look(to.phases)
		events := h.Events - first
		switch isIdle := math.IsInf(h.Window(never), 1); {
		case ending == gsmp.UntilHolds || len(c.away) == 0:
			c.away = nil
		case events > lasting && !r.plain && c.mark(first+events/2):
			return false
		case isIdle || events > max(longestReturn/4, 5*lasting):
			r.doubt = noWayBack
			return false
		}
	}
	if len(c.away) > 0 || h.Ending(never) == gsmp.UntilHolds {
		c.last = h.Now()
	}
	r.allowFor(h.Now()-began, c.last-began, w)
	return true
}

// allowFor lengthens the memory by a return that matters. A warm-up is five memories or more.
// The history was played for some time, of which it was away for some.
func (r *regimes) allowFor(time, away float64, w splitting.Witness) {
	if noticeable(splitting.Witness{Chance: w.Chance}, time, r.base) {
		r.memory = max(r.memory, time/2)
	}
	if w.NewWay && noticeable(w, time, r.base) {
		r.longestReturn = max(r.longestReturn, away)
	}
	r.longestAway = max(r.longestAway, away)
}

// mark makes a mark of each value that has stayed since some event, and reports whether there is any.
func (c *comeback) mark(since int64) (found bool) {
	const mostMarks = 63
	for _, slot := range c.tracked {
		mark := splitting.Mark{Slot: slot, Value: c.search.History().Get(slot)}
		_, isAway := c.away[slot]
		isPassed := slices.ContainsFunc(c.all, func(known regime) bool { return known.passes[mark] })
		if isAway && c.moved[slot] < since && c.isDiscrete(slot) && !isPassed && len(c.marks) < mostMarks &&
			!slices.Contains(c.marks, mark) {
			c.marks, found = append(c.marks, mark), true
		}
	}
	return found
}

// memoryOfEach tests the batches of some regimes, and returns the longest memory among them.
func (r *regimes) memoryOfEach(regimes []int) (memory float64, doubt string) {
	memory = r.memory
	for _, regime := range regimes {
		if regime == 0 {
			continue
		}
		test := r.findMemory(r.all[regime].state, r.base, "")
		if test.failure != "" {
			return 0, test.failure
		}
		memory = max(memory, test.stretch/growth) // the first of the two that passed
	}
	return memory, ""
}
