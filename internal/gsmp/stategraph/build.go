package stategraph

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// A builder adds the nodes and edges that histories come to.
type builder struct {
	in       *system.Instance
	stream   Stream
	recorder *gsmp.Recorder
	scoring  gsmp.Scoring
	draws    []*numeric.Tape // the source of each slot, or nil
	coin     *numeric.Tape
	tossed   []uint8 // in the instant under way
	// horizon is the slot after the clocks.
	horizon, flowCount int

	renewsIn    gsmp.State
	renewsKey   string
	renewsFlows [flows]float64
	nodes       map[string]*node
	// Learnt counts the instants that have been recorded.
	Learnt int
}

// Suits reports whether a system is discrete and small: with so few clocks that a scan of them all beats a
// calendar, and so few variables that each node can hold a whole state. No clock may have a speed.
func Suits(in *system.Instance) bool {
	const mostTimed, mostSize = 16, 400
	timed, flowing, size := in.Features.Crossings, 0, len(in.Clocks)
	if !math.IsInf(in.At, 1) {
		timed++
	}
	for i := range in.Clocks {
		if c := &in.Clocks[i]; c.Speed != nil {
			return false
		} else if !c.Immediate() {
			timed++
		}
	}
	for _, v := range in.Variables {
		if size += v.Size; v.Flows && v.Slot > 0 {
			flowing += v.Size
		}
	}
	room := flows
	if in.Features.ReadsTime {
		room--
	}
	return in.Features.Discrete && timed <= mostTimed && size <= mostSize && flowing <= room && flowing == len(in.Flows)
}

// New returns the graph of a system that it [Suits]: of whole histories, or of cycles if it is given a
// regeneration state. The watched events set their bits in the stream's counts.
func New(
	in *system.Instance, stream Stream, tables *gsmp.Tables, renewsIn gsmp.State, watched []*system.Family,
) *Graph {
	g := &Graph{counts: stream.Counts(), review: firstReview}
	g.builder = builder{
		in: in, stream: stream, recorder: gsmp.NewRecorder(in, stream, tables, watched),
		scoring: gsmp.ScoringOf(in, renewsIn != nil), renewsIn: renewsIn, nodes: map[string]*node{},
	}
	g.horizon, g.flowCount = g.recorder.Slots(), len(in.Flows)
	if in.Features.ReadsTime {
		g.flowCount++
	}
	g.openSources()
	if renewsIn != nil {
		discrete, flowing := g.recorder.Split(renewsIn)
		g.renewsKey = keyOf(discrete)
		copy(g.renewsFlows[:], flowing)
	}
	return g
}

// openSources gives each event its own, as the general engine does.
func (b *builder) openSources() {
	type source struct {
		event *system.Family
		law   model.Law
	}
	tapes := map[source]*numeric.Tape{}
	for _, c := range b.recorder.Timed {
		s := source{c.Event, c.Timing.Law}
		if c.Rate != nil {
			s.law = model.Exponential{Rate: 1}
		}
		if s.law != nil && tapes[s] == nil {
			tapes[s] = b.stream.Tape(s.law)
		}
		b.draws = append(b.draws, tapes[s])
	}
	b.draws = append(b.draws, make([]*numeric.Tape, b.horizon-len(b.draws))...)
	if b.in.Features.Coins {
		b.coin = b.stream.Tape(nil)
	}
}

func keyOf(values []float64) string {
	var key []byte
	for _, x := range values {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x+0)) // −0 is 0
	}
	return string(key)
}

// learn records an instant that has not been seen with the coins tossed so far, and tosses the rest.
func (g *Graph) learn(link **edge, from *node, due uint, now float64, tossed []uint8, coin func() float64) *edge {
	g.extend(&link, tossed, coin)
	e := g.record(from, due, now)
	g.add(link, e)
	return e
}

// extend has the recorder take the coins tossed so far. Each further one is added at the link, which moves on.
func (g *Graph) extend(link ***edge, tossed []uint8, coin func() float64) {
	g.recorder.Toss = func(p float64) (heads bool) {
		if len(tossed) > 0 {
			heads, tossed = tossed[0] == 1, tossed[1:]
			return heads
		}
		e := &edge{chance: p}
		**link, *link = e, &e.branches[0]
		if heads = coin() < p; heads {
			*link = &e.branches[1]
		}
		return heads
	}
}

func (g *Graph) add(link **edge, e *edge) {
	const mostEdges = 50_000 // bounds the memory; with more the graph starts afresh
	*link = e
	if g.Learnt++; g.Learnt%mostEdges == 0 {
		g.first, g.nodes = nil, map[string]*node{}
	}
}

// known returns the edge or the coin at a link, which no history need have come to. It learns that without a random
// number, so that no result depends on it.
func (g *Graph) known(link **edge, from *node, due uint, tossed []uint8) *edge {
	if *link != nil {
		return *link
	}
	var root, e *edge // the graph may start afresh, and so clear the link
	leaf, spread := &root, 0.0
	g.extend(&leaf, tossed, func() float64 {
		_, spread = math.Modf(spread + math.Phi)
		return spread
	})
	if mistake := g.recorder.History().Try(func() { e = g.record(from, due, 0) }); mistake != nil {
		e = &edge{mistake: mistake}
	}
	g.add(leaf, e)
	*link = root
	return root
}

func (g *Graph) record(from *node, due uint, now float64) *edge {
	var in gsmp.Instant
	if from == nil {
		in = g.recorder.Begin(g.renewsIn)
	} else {
		g.recorder.Load(&from.Situation, g.flows[:], now)
		in = g.recorder.Ring(due)
	}
	e := &edge{to: g.node(), earned: in.Earned, events: in.Events, seen: in.Seen, kept: in.Kept, assigns: in.Assigns}
	e.ends = e.to.Until || e.to.renews && from != nil && in.Memoryless
	for _, s := range in.Starts {
		e.starts = append(e.starts, start{s, g.draws[s.Slot]})
	}
	if !math.IsInf(g.in.At, 1) {
		e.kept = append(slices.Clip(e.kept), uint8(g.horizon))
	}
	return e
}

// node returns the node of the state that the recorder is in.
func (b *builder) node() *node {
	situation := b.recorder.Situation()
	discrete, _ := b.recorder.Split(situation.State)
	values, ahead := keyOf(discrete), situation.Running>>len(b.recorder.Timed) // the crossings that are yet to come
	key := values + keyOf([]float64{float64(ahead)})
	if b.nodes[key] == nil {
		n := &node{Situation: situation, levels: situation.Levels, edges: make([]*edge, b.horizon+1)}
		n.renews = b.renewsIn != nil && values == b.renewsKey
		copy(n.flowRates[:], situation.FlowRates)
		n.addJumps()
		b.nodes[key] = n
	}
	return b.nodes[key]
}
