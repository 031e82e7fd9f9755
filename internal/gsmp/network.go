package gsmp

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A network says who reads what. Readers are numbered so that each comes after
// those that it reads: flows, then crossings, then clocks and rewards.
type network struct {
	signals    []signal // by slot
	arrays     map[*lang.Variable]*signal
	readers    []func() // nil for the clocks
	firstClock int
	dirty      bitset

	flows       []*flow
	crossings   []*crossing
	totals      []*total
	gates       []*gate
	derived     map[*lang.Expr]*derived
	breakPoints map[*clock]func(wait float64) float64 // of the rates that flow
}

// A signal lists what must be looked at when a value changes.
type signal struct {
	first   uint64 // the readers below 64
	further bool   // there is more than those
	// The first few other readers and the first term lie here, in the same cache line.
	count   uint8
	readers [3]int32
	term    *term
	flow    *flow
	more    *links
	array   *signal // of those who read any member
	_       [8]byte
}

type links struct {
	readers []int32
	terms   []*term
}

func (s *signal) links() *links {
	if s.more == nil {
		s.more = &links{}
	}
	return s.more
}

// addReader takes readers in ascending order, and each only once.
func (s *signal) addReader(reader int32) {
	switch {
	case reader < 64:
		s.first |= 1 << reader
		return
	case slices.Contains(s.readers[:s.count], reader):
	case int(s.count) < len(s.readers):
		s.readers[s.count] = reader
		s.count++
	case len(s.links().readers) == 0 || s.more.readers[len(s.more.readers)-1] != reader:
		s.more.readers = append(s.more.readers, reader)
	}
	s.further = true
}

func (s *signal) addTerm(t *term) {
	switch {
	case s.term == nil || s.term == t:
		s.term = t
	case len(s.links().terms) == 0 || s.more.terms[len(s.more.terms)-1] != t:
		s.more.terms = append(s.more.terms, t)
	}
	s.further = true
}

// A derived value is kept up to date like a variable: a sum over an array, or a crossing.
type derived struct {
	value *float64
	signal
}

func (h *History) connect() {
	h.signals, h.arrays, h.derived = make([]signal, h.Slots), map[*lang.Variable]*signal{}, map[*lang.Expr]*derived{}
	h.breakPoints = map[*clock]func(float64) float64{}
	h.clocks, h.byListed = make([]clock, len(h.Clocks)), make([]*clock, len(h.Clocks))
	h.connectFlows()
	h.connectCrossings()
	h.connectClocks()
	h.connectRewards()
	var entries []*entry
	for i := range h.clocks {
		entries = append(entries, &h.clocks[i].entry)
	}
	for _, c := range h.crossings {
		entries = append(entries, &c.entry)
	}
	h.calendar = newCalendar(entries)
	h.dirty, h.agenda = newBitset(len(h.readers)), newBitset(len(h.clocks))
}

// addReader has update called after any event that changes what the expressions read. It returns the reader's number.
func (h *History) addReader(update func(), reads ...*lang.Expr) int {
	reader := len(h.readers)
	h.readers = append(h.readers, update)
	for _, e := range reads {
		h.eachSignal(e, func(s *signal) { s.addReader(int32(reader)) })
	}
	return reader
}

// eachSignal visits the signals of what a compiled expression reads. The expression may be nil.
func (h *History) eachSignal(e *lang.Expr, visit func(*signal)) {
	if e == nil {
		return
	}
	e.Walk(func(e *lang.Expr) bool {
		h.meter.Spend(stepsToConnect)
		switch {
		case h.derived[e] != nil:
			visit(&h.derived[e].signal)
			return false
		case e.Op == lang.Load:
			visit(&h.signals[e.Slot])
		case e.Op == lang.Element:
			visit(h.arraySignal(e.Variable))
		}
		return true
	})
}

// stepsToConnect makes the limit on work hold the links to a few tens of millions.
const stepsToConnect = 50

func (h *History) arraySignal(v *lang.Variable) *signal {
	if h.arrays[v] == nil {
		h.arrays[v] = &signal{}
		for i := range v.Size {
			s := &h.signals[v.Slot+i]
			s.array, s.further = h.arrays[v], true
		}
	}
	return h.arrays[v]
}

// Set implements [system.Actor].
func (h *History) Set(slot int, value float64) {
	s := &h.signals[slot]
	switch {
	case s.flow != nil:
		s.flow.since = h.now
	case h.state[slot] == value:
		return
	}
	h.state[slot] = value
	h.notify(s)
}

// Get implements [system.Actor].
func (h *History) Get(slot int) float64 {
	if f := h.signals[slot].flow; f != nil {
		return h.flowing(f)
	}
	return h.state[slot]
}

func (h *History) notify(s *signal) {
	h.dirty.first |= s.first
	if s.further {
		h.notifyFurther(s)
	}
}

func (h *History) notifyFurther(s *signal) {
	for _, reader := range s.readers[:s.count] {
		h.dirty.addLater(int(reader))
	}
	if t := s.term; t != nil && t.update() {
		h.notify(&t.total.signal)
	}
	if more := s.more; more != nil {
		const stepsToRead = 4
		h.meter.Spend(float64(stepsToRead * (len(more.readers) + len(more.terms))))
		for _, reader := range more.readers {
			h.dirty.addLater(int(reader))
		}
		for _, t := range more.terms {
			if t.update() {
				h.notify(&t.total.signal)
			}
		}
	}
	if s.array != nil {
		h.notify(s.array)
	}
}

// refresh is the first rule of time: every clock whose inputs have changed is looked at.
func (h *History) refresh() {
	for !h.dirty.empty() {
		reader := h.dirty.pop()
		if id := reader - h.firstClock; uint(id) < uint(len(h.clocks)) {
			h.look(&h.clocks[id])
		} else {
			h.readers[reader]()
		}
	}
}

// compileOwn compiles what package lang leaves to a simulator.
func (h *History) compileOwn(e *lang.Expr) (lang.Operand, bool) {
	const fewTerms = 4 // quicker to add again than to keep
	keepable := (e.Op == lang.Terms || e.Op == lang.Factors) && len(e.Args) > fewTerms &&
		e.Has(lang.ReadsState) && !e.Has(lang.Flows|lang.Random) && e.Closed()
	switch {
	case keepable && h.derived[e] == nil:
		h.keepTotal(e)
		fallthrough
	case h.derived[e] != nil:
		return lang.Operand{Cell: h.derived[e].value}, true
	case e.Op == lang.Draw:
		return lang.Operand{Code: h.compileDraw(e)}, true
	case e.Op == lang.Chance:
		return lang.Operand{Code: h.compileChance(e)}, true
	case e.Op == lang.FlowOf, (e.Op == lang.Load || e.Op == lang.Element) && e.Variable.Flows:
		return h.compileFlowing(e), true
	}
	return lang.Operand{}, false
}

// notNegative refuses a delay, rate or speed.
func (h *History) notNegative(x float64, e *lang.Expr, c *clock) {
	if !(x >= 0) {
		h.failNegative(x, e, c)
	}
}

var _ system.Actor = (*History)(nil)

func finite(x float64) bool { return !math.IsNaN(x - x) }
