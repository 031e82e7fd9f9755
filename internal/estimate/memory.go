package estimate

import (
	"cmp"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// This file finds the time in which ordinary histories forget their start, by tests on a pilot's batches.

const (
	// testedHistories are played for each stretch that is tried, which is longer by growth than the one before.
	testedHistories, growth = 48, 2.3
	// sameAverage is the relative spread below which histories count as agreeing, however related their batches are.
	sameAverage = 0.005
	// clearInAPilot is the standard errors that make a pilot try a longer stretch. A false alarm costs only time.
	clearInAPilot = 2.5

	delayTooLong = "some delay is too long for any history that can be played"
)

// shortestMemory is the time of a few events, or of the longest delay that is then under way.
func (p planner) shortestMemory() (memory float64, doubt string) {
	const firstEvents = 25
	h := p.newPilot("first events")
	h.Start()
	h.Run(never, max(firstEvents, len(p.Clocks)))
	memory = max(h.Now(), math.SmallestNonzeroFloat64)
	wait := h.LongestWait()
	if h.Run(h.Now()+wait, longestReturn/4) == gsmp.Paused {
		return memory, delayTooLong
	}
	return max(memory, wait), ""
}

// A stretchTest says whether a warm-up and batches of some length are long enough.
type stretchTest struct {
	failure                   string
	stretch, work, eventsEach float64
	ratio                     float64
	// moving marks the variables that keep moving one way, and trends says that the system feels that.
	moving map[*lang.Variable]bool
	trends bool
}

// findMemory lengthens a stretch until two in a row pass the tests, and returns the last test. Histories start in
// a state, or with nil from the first values.
func (p planner) findMemory(start gsmp.State, stretch float64, doubt string) (last stretchTest) {
	const leastWork = 2e8
	h := p.newPilot("memory")
	for passes, work, budget := 0, 0.0, 0.0; passes < 2; stretch *= growth {
		last = p.testStretch(h, start, stretch)
		work, passes = work+last.work, passes+1
		budget = cmp.Or(budget, max(leastWork, 20*last.work)) // room for a few more stretches, however large the system
		if last.failure != "" {
			passes = 0
		}
		tooLong := last.eventsEach*growth*memories > gsmp.MaxEvents/4
		if doubt != "" || last.failure != "" && (work > budget || tooLong) || tooLong && passes < 2 {
			last.failure = cmp.Or(doubt, last.failure, "the system's memory is too long for the limit on a history's events")
			break
		}
	}
	return last
}

func (p planner) testStretch(h pilot, start gsmp.State, stretch float64) stretchTest {
	t := stretchTest{stretch: stretch}
	var firsts, seconds []batch
	var total batch
	sizes, before := newSizes(p.Variables), h.Events
	for i := range testedHistories {
		if h.Begin(start); i%2 == 1 {
			h.Scatter(h.uniform)
		}
		first, second := playBatches(h.History, stretch, h.uniform, sizes.marker(h.History))
		firsts, seconds = append(firsts, first), append(seconds, second)
		total = batch{total.reward + first.reward + second.reward, total.length + first.length + second.length}
		if h.LongestWait() > memories*stretch {
			t.failure = delayTooLong
		}
		t.work += h.Work()
	}
	t.eventsEach = float64(h.Events-before) / testedHistories
	if total.length != 0 {
		t.ratio = total.reward / total.length
	}
	var trend string
	t.moving, trend = sizes.unsettled(p.Instance)
	t.trends = trend != ""
	t.failure = cmp.Or(trend, t.failure, sizes.sluggish(t.moving), compareBatches(firsts, seconds, t.ratio, total.reward))
	return t
}

func compareBatches(firsts, seconds []batch, ratio, total float64) string {
	const related = 3 // a correlation of one half
	var drift, squaredDrift, squaredSums float64
	for i := range firsts {
		a, b := firsts[i].excess(ratio), seconds[i].excess(ratio)
		drift, squaredDrift, squaredSums = drift+a-b, squaredDrift+(a-b)*(a-b), squaredSums+(a+b)*(a+b)
	}
	const rounding = 1e-12
	spread := math.Sqrt(squaredSums * float64(len(firsts)))
	switch {
	case math.Abs(drift) > clearInAPilot*math.Sqrt(squaredDrift)+rounding*math.Abs(total):
		return "the average does not settle: later stretches of a history differ from earlier ones"
	case squaredSums > related*squaredDrift && spread > sameAverage*math.Abs(total):
		return severalClasses
	}
	return ""
}
