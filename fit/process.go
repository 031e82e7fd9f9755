package fit

import (
	"math"
	"sync"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A process follows a history gap by gap. A gap's likelihood, given all before
// it, is rate·e^−exposure: the exposure is the integral of the intensity, and
// the rate is the intensity of what ended the gap, or 1 if that was no matter of chance.
type process interface {
	step(gap) (exposure, rate float64)
	// age is the mean virtual age just after the last maintenance.
	age() float64
}

// newProcess starts a system that will be followed through so many gaps.
func newProcess(system model.System, gaps int) process {
	if m, ok := system.(model.QuasiRenewal); ok {
		return &quasiRenewal{competing: competing{lifetime: newCurve(m.Lifetime, gaps)}, ratio: m.Ratio, speed: 1}
	}
	m := system.(model.VirtualAge)
	r := competing{policy: m.Policy, lifetime: newCurve(m.Lifetime, gaps), share: m.PMShare}
	switch m.Policy {
	case model.Independent:
		r.pmLifetime = newCurve(m.PMLifetime, gaps)
	case model.LangsethLindqvist:
		r.e1, r.e2 = exponentialIntegrals()
	}
	if m.CM.Effect == model.BrownProschan || m.PM.Effect == model.BrownProschan {
		return &hiddenAge{competing: r, cm: m.CM, pm: m.PM, guesses: []guess{{weight: 1}}}
	}
	return &knownAge{competing: r, cm: m.CM, pm: m.PM}
}

var exponentialIntegrals = sync.OnceValues(func() (e1, e2 *numeric.Table) {
	return numeric.NewTable(numeric.ScaledE1, -40, 24), numeric.NewTable(numeric.ScaledE2, -40, 24)
})

// competing holds the risks of failure and of PM. It is package risks arranged
// for speed, and a test holds the two together.
type competing struct {
	policy               model.Policy
	lifetime, pmLifetime curve
	share                float64
	e1, e2               *numeric.Table
}

// span returns the exposure and rate of a gap between two virtual ages.
func (c *competing) span(from, to float64, e ending) (exposure, rate float64) {
	if from == to && e == recordEnd {
		return 0, 1
	}
	before, after := c.lifetime.cumulativeAt(from), c.lifetime.cumulativeAt(to)
	exposure, rate = after-before, 1
	if e == failure {
		rate = c.lifetime.hazardAt(to, after)
	}
	switch c.policy {
	case model.Independent:
		pmAfter := c.pmLifetime.cumulativeAt(to)
		exposure += pmAfter - c.pmLifetime.cumulativeAt(from)
		if e == service {
			rate = c.pmLifetime.hazardAt(to, pmAfter)
		}
	case model.Proportional:
		switch e {
		case failure:
			rate *= 1 - c.share
		case service:
			rate = c.share * c.lifetime.hazardAt(to, after)
		}
	case model.LangsethLindqvist: // Dijoux, Doyen and Gaudoin, eqs 9 and 10
		left := c.unforestalled(after)
		exposure -= math.Log(left / c.unforestalled(before))
		switch e {
		case failure:
			rate *= (1 - c.share) / left
		case service:
			rate = c.share * c.lifetime.hazardAt(to, after) * c.e1.At(max(after, math.SmallestNonzeroFloat64)) / left
		}
	}
	return exposure, rate
}

func (c *competing) unforestalled(h float64) float64 { return 1 - c.share + c.share*c.e2.At(h) }

// chance returns the ending that has a rate. A PM at the very time of a
// failure came with that failure, and has none.
func (g gap) chance() ending {
	if g.to == 0 && g.ending == service {
		return recordEnd
	}
	return g.ending
}

// knownAge is a system whose virtual age follows from its record.
type knownAge struct {
	competing
	cm, pm  model.Maintenance
	current float64
}

func (k *knownAge) age() float64 { return k.current }

func (k *knownAge) step(g gap) (exposure, rate float64) {
	exposure, rate = k.span(k.current+g.from, k.current+g.to, g.chance())
	switch g.ending {
	case failure:
		k.current = k.cm.AgeAfter(k.current, g.to)
	case service:
		k.current = k.pm.AgeAfter(k.current, g.to)
	case recordEnd:
		k.current = 0
	}
	return exposure, rate
}

// quasiRenewal is a system that ages faster by 1/ratio after each repair.
type quasiRenewal struct {
	competing
	ratio, speed float64
}

func (q *quasiRenewal) age() float64 { return 0 }

func (q *quasiRenewal) step(g gap) (exposure, rate float64) {
	exposure, rate = q.span(g.from*q.speed, g.to*q.speed, g.chance())
	switch g.ending {
	case failure:
		rate *= q.speed
		q.speed /= q.ratio
	case service, recordEnd:
		q.speed = 1
	}
	return exposure, rate
}
