package estimate

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// This file estimates a long-run average with no regeneration, by independent
// long histories that each drop a warm-up and then give two batches. The two
// should be alike, and unrelated, once the system has forgotten its start.

const (
	// memories is how many times longer the warm-up and each batch are than a stretch that passed the tests.
	memories = 6
	// testedHistories are played for each stretch that is tried. Half of them begin shaken.
	testedHistories = 48
	// sameAverage is the relative spread below which histories count as agreeing, however related their batches are.
	sameAverage = 0.005

	delayTooLong = "some delay is too long for any history that can be played"
)

// A batch is what a stretch of a history earned.
type batch struct{ reward, length float64 }

func (b batch) excess(ratio float64) float64 { return b.reward - ratio*b.length }

// playBatches goes on from now. The lengths are random, so that a periodic system is met in all its phases.
func playBatches(h *gsmp.History, stretch float64, uniform func() float64, between func()) (first, second batch) {
	end, length := h.Now()+stretch*(1+uniform()), stretch*(1+uniform())
	var marks [3]batch
	for i := range marks {
		h.Run(end+float64(i)*length, gsmp.Always)
		marks[i].reward, marks[i].length = h.Earned()
		between()
	}
	return batch{marks[1].reward - marks[0].reward, marks[1].length - marks[0].length},
		batch{marks[2].reward - marks[1].reward, marks[2].length - marks[1].length}
}

// warmUp finds how long a history takes to forget its start, and returns the last test of that.
func (s *study) warmUp(p *pilot) (stretch float64, last stretchTest) {
	const firstEvents, leastWork, growth = 50, 4e8, 2.3
	p.Start()
	p.Run(math.Inf(1), max(firstEvents, len(s.Clocks)))
	stretch = max(p.Now(), math.SmallestNonzeroFloat64)
	if wait := p.LongestWait(); p.Run(p.Now()+wait, longestReturn/4) == gsmp.Paused {
		s.Doubt = delayTooLong
	} else {
		stretch = max(stretch, wait)
	}
	p.sparesTails = true // a draw from deep in one would outlast any stretch, though it is no second fate
	for passes, work, budget := 0, 0.0, 0.0; passes < 2; stretch *= growth {
		last = s.testStretch(p, stretch)
		work, passes = work+last.work, passes+1
		budget = cmp.Or(budget, max(leastWork, 20*last.work)) // room for a few more stretches, however large the system
		if last.failure != "" {
			passes = 0
		}
		tooLong := last.eventsEach*growth*memories > gsmp.MaxEvents/4
		if s.Doubt != "" || last.failure != "" && (work > budget || tooLong) || tooLong && passes < 2 {
			s.Doubt = cmp.Or(s.Doubt, last.failure, "the system's memory is too long for the limit on a history's events")
			break
		}
	}
	if s.Doubt == "" && s.trapsBatches(p, last) {
		s.Doubt = noWayBack
	}
	stretch = last.stretch * memories
	s.EventsEach = last.eventsEach * memories
	if s.Doubt != "" {
		stretch, s.EventsEach = last.stretch, last.eventsEach
	}
	s.Technique = "batch means"
	s.Plan.Warnings = append(s.Plan.Warnings, fmt.Sprintf("the system has no renewal point that a pilot could find, so the interval rests on "+
		"long histories, and on a warm-up of %s or more being long enough", words.Short(stretch, 2)))
	return stretch, last
}

func (s *study) longHistories(p *pilot) Player {
	stretch, last := s.warmUp(p)
	if play := s.rareStretches(p, stretch); play != nil {
		return play
	}
	s.Rare, s.Refutes = s.rareBatches(p, last), relatedBatches
	return s.signed(tally{length: last.length}, s.withHistory(func(h *gsmp.History, stream Stream) Replication {
		uniform := stream.Open(nil)
		return func() (float64, float64) {
			h.Start()
			first, second := playBatches(h, stretch, uniform, func() {})
			stream.AddDrift(first.excess(last.ratio) - second.excess(last.ratio))
			return first.reward + second.reward, first.length + second.length
		}
	}))
}

// rareBatches sizes the outcomes of histories in which something unlikely happens.
func (s *study) rareBatches(p *pilot, t stretchTest) *Span {
	if s.Doubt != "" {
		return nil
	}
	p.sparesTails = false
	typical := tally{reward: memories * t.ratio * t.length, length: memories * t.length, time: t.stretch, eventsEach: t.eventsEach / 3}
	// A turn adds to a typical replication what its history earns beyond the average.
	return p.rareOutcomes(typical, func() (float64, float64) {
		p.shake(p.Start, typical.eventsEach)
		p.Run(p.Now()+max(t.stretch, min(p.LongestWait(), 100*memories*t.stretch)), longestReturn)
		reward, length := p.Earned()
		return typical.reward + reward - t.ratio*length, typical.length
	})
}

// relatedBatches reports whether histories differ far more than the two batches of one history do.
func relatedBatches(s Sample) bool {
	const farMore, fewest = 10, 30 // unrelated batches give 1
	return s.Replications >= fewest && s.SquaredExcess > farMore*s.SquaredDrift &&
		math.Sqrt(s.SquaredExcess*float64(s.Replications)) > sameAverage*math.Abs(s.Reward)
}

// A stretchTest says whether a warm-up and batches of some length are long enough.
type stretchTest struct {
	failure                   string
	stretch, work, eventsEach float64
	ratio, length             float64
}

func (s *study) testStretch(p *pilot, stretch float64) stretchTest {
	t := stretchTest{stretch: stretch}
	var firsts, seconds []batch
	sizes, before := newSizes(s.Variables), p.Events
	for i := range testedHistories {
		play := func() {
			first, second := playBatches(p.History, stretch, p.uniform, sizes.marker(p.History))
			firsts, seconds = append(firsts, first), append(seconds, second)
			if p.LongestWait() > 6*stretch {
				t.failure = delayTooLong
			}
		}
		if i%2 == 0 {
			p.Start()
			play()
		} else {
			_ = p.forgiving(func() {
				p.shake(p.startShaken, float64(len(s.Clocks)))
				play()
			})
		}
		t.work += p.Work()
	}
	t.eventsEach = float64(p.Events-before) / testedHistories
	var total batch
	for i := range firsts {
		total = batch{total.reward + firsts[i].reward + seconds[i].reward, total.length + firsts[i].length + seconds[i].length}
	}
	t.length = total.length / float64(len(firsts))
	if total.length != 0 {
		t.ratio = total.reward / total.length
	}
	t.failure = cmp.Or(sizes.unsettled(s.Instance), t.failure, compareBatches(firsts, seconds, t.ratio, total.reward))
	return t
}

// clearInAPilot is the standard errors that make a pilot try a longer stretch. A false alarm costs only time.
const clearInAPilot = 2.5

func compareBatches(firsts, seconds []batch, ratio, total float64) string {
	const related = 3 // a correlation of one half
	var drift, squaredDrift, squaredSums float64
	for i := range firsts {
		a, b := firsts[i].excess(ratio), seconds[i].excess(ratio)
		drift, squaredDrift, squaredSums = drift+a-b, squaredDrift+(a-b)*(a-b), squaredSums+(a+b)*(a+b)
	}
	const rounding = 1e-12
	switch {
	case math.Abs(drift) > clearInAPilot*math.Sqrt(squaredDrift)+rounding*math.Abs(total):
		return "the average does not settle: later stretches of a history differ from earlier ones"
	case squaredSums > related*squaredDrift && math.Sqrt(squaredSums*float64(len(firsts))) > sameAverage*math.Abs(total):
		return twoFates
	}
	return ""
}
