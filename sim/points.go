package sim

import (
	"math"
	"math/bits"

	"github.com/mcvalidate/mcvalidate/internal/maths/sobol"
)

// This file gives the first draws of each replication the coordinates of a Sobol' point: randomised
// quasi-Monte Carlo (Owen 1995; L'Ecuyer 2018). Each replication alone still has exactly its law.

// A pointSet is a stream's share in the scrambles. A draw that takes a coordinate has a slot.
type pointSet struct {
	leads []lead
	slots int
	runs  [sobol.Dimensions]sobol.Run // of the block
	// dimensions holds, for each scramble, the dimension in each slot.
	dimensions [][sobol.Dimensions]uint8
	keyed      address // where the dimensions and keys come from
}

// A lead puts coordinates ahead of one source's pseudo-random variates.
type lead struct {
	source *Source
	number int // of the source in its stream
	// A source reads backwards, so all of these have its first draw last.
	slots    []int
	runs     []sobol.Run
	keys     []sobol.Key // for each scramble, one for each slot
	bits     []uint64
	variates []float64 // a run for each slot
}

// newPointSet gives each source so many slots, while they last. The sources take turns at the slots, of
// which the first are the best. So a small change of one count leaves the other early draws as they were.
func newPointSet(sources []*Source, counts []int) *pointSet {
	p, slots := &pointSet{}, make([][]int, len(counts))
	for draw := range sobol.Dimensions {
		for i, count := range counts {
			if draw < count && p.slots < sobol.Dimensions {
				slots[i] = append([]int{p.slots}, slots[i]...)
				p.slots++
			}
		}
	}
	for i, source := range sources[:min(len(counts), len(sources))] {
		if count := len(slots[i]); count > 0 && !source.constant {
			p.leads = append(p.leads, lead{
				source: source, number: i, slots: slots[i], runs: make([]sobol.Run, count),
				bits: make([]uint64, count*sobol.RunLength), variates: make([]float64, count*sobol.RunLength),
			})
		}
	}
	if p.leads == nil {
		return nil
	}
	return p
}

// seek turns to a block's run of points. Where the sequence ends it starts again, under new keys.
func (p *pointSet) seek(at address) {
	run := at.block & (sobol.Runs - 1)
	for dimension := range p.runs {
		if dimension < p.slots || p.slots > sobol.EvenDimensions {
			p.runs[dimension] = sobol.NewRun(dimension, int(run))
		}
	}
	at.block -= run
	if p.dimensions == nil || p.keyed != at {
		p.keyed = at
		p.shuffle()
		for i := range p.leads {
			p.leads[i].drawKeys(at)
		}
	}
}

// shuffle gives each scramble the later dimensions in an order of its own. A few triples of them put eight
// points into a small box or none, and an event in such a box would escape all scrambles far too often.
func (p *pointSet) shuffle() {
	var g generator
	g.reset(p.keyed, math.MinInt32)
	p.dimensions = make([][sobol.Dimensions]uint8, scrambles)
	for slot := range sobol.Dimensions {
		p.dimensions[0][slot] = uint8(slot)
	}
	for i := range p.dimensions {
		p.dimensions[i] = p.dimensions[0]
	}
	for slot := sobol.EvenDimensions; slot < p.slots; slot++ {
		for i := range p.dimensions {
			ahead, _ := bits.Mul64(g.lanes[0].Uint64(), uint64(sobol.Dimensions-slot))
			order, other := &p.dimensions[i], slot+int(ahead)
			order[slot], order[other] = order[other], order[slot]
		}
	}
}

func (l *lead) drawKeys(at address) {
	count := len(l.slots)
	l.keys = make([]sobol.Key, scrambles*count)
	var g generator
	for draw := range count {
		g.reset(at, -1-(l.number*sobol.Dimensions+draw)) // the sources themselves count from 0 up
		for i := range scrambles {
			l.keys[(i+1)*count-1-draw] = sobol.NewKey(g.lanes[0].Uint64(), g.lanes[1].Uint64(), g.lanes[2].Uint64())
		}
	}
}

// scramble makes the variates of the block's run in one scramble.
func (p *pointSet) scramble(number int) {
	for i := range p.leads {
		l := &p.leads[i]
		for j, slot := range l.slots {
			l.runs[j] = p.runs[p.dimensions[number][slot]]
		}
		turn := 1 // the first digit picks the half of a law, which its sampler reads from the last bit
		if l.source.sampler.law == nil {
			turn = 0
		}
		sobol.Scramble(l.bits, l.runs, l.keys[number*len(l.runs):], turn)
		l.source.sampler.fill(l.variates, l.bits)
	}
}

// read turns the sources to a point of the run, for the replication that begins.
func (p *pointSet) read(point int) {
	for i := range p.leads {
		l := &p.leads[i]
		source := l.source
		source.sumDraws()
		if source.tape.Stride == 1 {
			source.tape.Values, source.tape.Stride, source.parked = l.variates, sobol.RunLength, source.tape.Left
		}
		source.tape.Left = len(l.variates) + point
		source.summedTo = source.tape.Left
	}
}

// leavePoint goes back to pseudo-random variates, if a point is being read.
func (s *Source) leavePoint() {
	if s.tape.Stride > 1 {
		s.sumDraws()
		s.readBatch(s.parked)
	}
}
