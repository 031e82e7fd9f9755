package gsmp

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// A recorder plays single instants for a chart. All its draws are 1, so that a delay comes out as its scale.
type recorder struct {
	*History
	timed     []*clock
	draws     []*numeric.Tape      // the real source of each, or nil
	speeds    map[int]lang.Operand // by slot
	horizon   int                  // the slot after them
	flowCount int
	entries   [chartSlots]entry

	coin     *numeric.Tape
	tossed   []uint8 // in the instant under way
	assigned uint    // the flows
	seen     uint64
	// looksAhead says that no history has come to the instant under way.
	looksAhead bool

	renewsIn    State
	renewsFlows [chartFlows]float64
	nodes       map[string]*node
	// Learnt counts the instants that have been recorded.
	Learnt int
}

// mostEdges bounds a chart's memory. With more it starts afresh.
const mostEdges = 50_000

type unitDraws struct {
	Stream
	*recorder
}

func (unitDraws) Open(model.Law) func() float64 { return func() float64 { return 1 } }

type foreseenMistake struct{ error }

func (u unitDraws) Abort(err error) {
	if u.looksAhead {
		panic(foreseenMistake{err})
	}
	u.Stream.Abort(err)
}

// NewChart returns a chart of whole histories, or of cycles if it is given a
// regeneration state. It returns nil for a system that cannot be charted.
func NewChart(in *system.Instance, stream TapeStream, tables *Tables, renewsIn State, watched []*system.Family, counts *Counts) *Chart {
	if !chartable(in) {
		return nil
	}
	c := &Chart{counts: counts, review: firstReview}
	r := &c.recorder
	r.History = build(in, unitDraws{stream, r}, tables, r)
	r.Steer()
	if in.Features.ReadsTime {
		r.flows = append(r.flows, r.signals[0].flow)
	}
	r.speeds = map[int]lang.Operand{}
	tapes := map[sourceKey]*numeric.Tape{}
	tape := func(site *system.Family, law model.Law) *numeric.Tape {
		key := sourceKey{site, law}
		if tapes[key] == nil {
			tapes[key] = stream.Tape(law)
		}
		return tapes[key]
	}
	for i := range r.clocks {
		k := &r.clocks[i]
		var draw *numeric.Tape
		switch law := r.steering[i].law; {
		case k.Immediate():
			continue
		case k.Rate != nil:
			draw = tape(k.Event, unitExponential)
		case law != nil:
			draw = tape(k.Event, law.Law)
		}
		if k.Speed != nil {
			k.kind, r.speeds[len(r.timed)] = plainDelay, r.machine.Compile(k.Speed)
		}
		r.entries[len(r.timed)].exact = k.exact
		r.timed, r.draws = append(r.timed, k), append(r.draws, draw)
	}
	r.horizon, r.flowCount, r.nodes = len(r.timed), len(r.flows), map[string]*node{}
	c.slots = max(r.horizon+int(indicator(finite(in.At))), 1)
	if in.Features.Coins {
		r.coin = stream.Tape(nil)
	}
	for bit, event := range watched {
		r.OnEvent(event, func() { r.seen |= 1 << bit })
	}
	if renewsIn != nil {
		r.StartIn(renewsIn)
		r.renewsIn = renewsIn
		for i, f := range r.flows {
			r.renewsFlows[i] = r.state[f.slot]
		}
	}
	return c
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// chartable reports whether a system is discrete, and small enough for each node to hold a whole state.
func chartable(in *system.Instance) bool {
	const mostSize = 400
	timed, flows, size := 0, 0, len(in.Clocks)
	for i := range in.Clocks {
		timed += int(indicator(!in.Clocks[i].Immediate()))
	}
	for _, v := range in.Variables {
		flows, size = flows+v.Size*int(indicator(v.Flows)), size+v.Size
	}
	return in.Features.Discrete && timed < chartSlots && size <= mostSize && flows <= chartFlows &&
		flows == len(in.Flows)+int(indicator(in.Features.ReadsTime))
}

// Set notes which flows an instant assigns.
func (r *recorder) Set(slot int, value float64) {
	if i := r.flowOf(slot); i >= 0 {
		r.assigned |= 1 << i
	}
	r.History.Set(slot, value)
}

func (r *recorder) flowOf(slot int) int {
	return slices.IndexFunc(r.flows, func(f *flow) bool { return f.slot == slot })
}

func (r *recorder) around(_ *clock, act func()) func() { return act }

// learn records an instant that has not been seen with the coins tossed so far, and tosses the rest.
func (c *Chart) learn(link **edge, from *node, due uint, now float64, tossed []uint8, coin func() float64) *edge {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case foreseenMistake:
			*link = &edge{mistake: cause.error}
		default:
			panic(cause)
		}
	}()
	c.Toss = func(p float64) (heads bool) {
		if len(tossed) > 0 {
			heads, tossed = tossed[0] == 1, tossed[1:]
			return heads
		}
		*link, heads = &edge{chance: p}, coin() < p
		link = &(*link).branches[int(indicator(heads))]
		return heads
	}
	e := c.record(from, due, now)
	*link = e
	c.Learnt++
	if c.Learnt%mostEdges == 0 && c.counts != nil {
		c.first, c.nodes = nil, map[string]*node{}
	}
	return e
}

// known returns the edge or the coin at a link. It learns that without a random number, so that no result depends on it.
func (c *Chart) known(link **edge, from *node, due uint, tossed []uint8) *edge {
	if *link == nil {
		var spread float64
		var learnt *edge // the chart may start afresh, and so clear the link
		c.looksAhead = true
		c.learn(&learnt, from, due, 0, tossed, func() float64 {
			_, spread = math.Modf(spread + math.Phi)
			return spread
		})
		*link, c.looksAhead = learnt, false
	}
	return *link
}

// untouched marks a clock that an instant has not set.
var untouched = moment{high: -1}

// load puts the recorder into a node's state, with its clocks running since before this instant.
func (c *Chart) load(n *node, now float64) {
	h := c.History
	h.StartIn(n.state)
	h.now = moment{high: now}
	for i, f := range h.flows {
		h.Set(f.slot, c.flows[i])
	}
	for i, k := range c.timed {
		if k.remembers && n.running&(1<<i) != 0 {
			k.phase, k.startEvent = running, -1
			h.remembering++
		}
	}
	h.refresh()
	h.instant++
}

func (c *Chart) record(from *node, due uint, now float64) *edge {
	h := c.History
	c.assigned, c.seen = 0, 0
	switch {
	case from != nil:
		c.load(from, now)
		for i, k := range c.timed {
			k.due = untouched
			if due&(1<<i) != 0 {
				h.makeDue(k)
			}
		}
	case c.renewsIn != nil:
		h.StartIn(c.renewsIn)
	default:
		h.Start()
	}
	h.settle()
	e := &edge{to: c.node(), per: h.Totals, events: h.Events - h.historyStart, seen: c.seen}
	e.ends = e.to.until || e.to.renews && from != nil && h.Memoryless()
	for i, f := range h.flows {
		if from == nil || c.assigned&(1<<i) != 0 {
			e.assigns = append(e.assigns, assign{uint8(i), h.state[f.slot]})
		}
	}
	for i, k := range c.timed {
		switch {
		case k.phase == running && k.due != untouched:
			s := c.startOf(i, k)
			e.starts, e.begins = append(e.starts, s), append(e.begins, &s)
		case k.phase == running:
			e.kept = append(e.kept, uint8(i))
		case from == nil || from.running&(1<<i) != 0:
			e.starts = append(e.starts, start{slot: uint8(i), scale: math.Inf(1)})
		}
	}
	if finite(c.At) {
		e.kept = append(e.kept, uint8(c.horizon))
	}
	return e
}

func (c *Chart) startOf(slot int, k *clock) start {
	s := start{slot: uint8(slot), scale: k.delay, draw: c.draws[slot], law: c.steering[k.id].law}
	if k.Rate == nil {
		return s
	}
	known, ok := c.steering[k.id].curve()
	switch {
	case !ok:
		c.failNegative(known.factor*math.Copysign(1, k.timing.Value()), k.Rate, k)
	case known.law == nil:
		s.scale = 1 / known.factor
	default:
		s.curve, s.flow = &known, uint8(c.flowOf(known.law.ageSlot))
	}
	return s
}

// node returns the node of the state that the recorder is in.
func (c *Chart) node() *node {
	h := c.History
	state := h.AppendState(nil)
	key, isTarget := []byte{}, c.renewsIn != nil
	for i, slot := range h.usedSlots() {
		if c.flowOf(slot) < 0 {
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(state[i]))
			isTarget = isTarget && state[i] == c.renewsIn[i]
		}
	}
	if n := c.nodes[string(key)]; n != nil {
		return n
	}
	n := &node{key: string(key), state: state, levels: h.levels, renews: isTarget, edges: make([]*edge, len(c.timed)+1)}
	if h.until != nil {
		h.checkUntil()
		n.until = *h.until != 0
	}
	for r := range h.rewards {
		if h.rewards[r].Kind == system.Final {
			n.finals[r] = h.rewards[r].value.Value()
		}
	}
	for i, f := range h.flows {
		n.flowRates[i] = f.rate
	}
	n.paces = slices.Repeat([]float64{1}, len(c.timed)+1)
	for i, k := range c.timed {
		n.running |= uint(indicator(k.phase == running)) << i
		if speed, ok := c.speeds[i]; ok && k.phase == running {
			h.notNegative(speed.Value(), k.Speed, k)
			n.paces[i] = min(math.Abs(speed.Value()), 1e200)
		}
	}
	c.addJumps(n)
	c.nodes[n.key] = n
	return n
}

func (c *Chart) flowsAreBack(flows *[chartFlows]float64) bool {
	return c.flowCount == 0 || *flows == c.renewsFlows
}

// firstReview is the events after which a history is long enough to look for Ctrl-C. Shorter ones meet it as they draw.
const firstReview = 1 << 16

func (c *Chart) reviewLong(at *node, now float64, events int64) {
	c.stream.Review()
	c.review = events + firstReview
	if events > MaxEvents {
		c.load(at, now)
		c.failEndless("events", MaxEvents)
	}
}

func (c *Chart) outcome(at *node, first, second, now float64) (reward, divisor float64) {
	c.review = firstReview
	reward, divisor = first+at.finals[0], second+at.finals[1]
	switch rewards := c.rewards; {
	case c.renewsIn != nil && len(rewards) == 1:
		divisor = now
	case c.renewsIn != nil:
	default:
		if rewards[0].Kind == system.Average {
			reward /= now
		}
		if len(rewards) == 1 {
			divisor = 1
		} else if rewards[1].Kind == system.Average {
			divisor /= now
		}
	}
	if !finite(reward + divisor) {
		c.load(at, now)
		for r := range c.rewards {
			c.History.outcome(r) // which knows the likely mistakes
		}
		c.failNotFinite(reward+divisor, c.rewards[0].Value)
	}
	return reward, divisor
}
