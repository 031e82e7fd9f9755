package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// quasiRenewal follows one system from new to the horizon. A failure at
// exactly the horizon counts.
func quasiRenewal(m model.QuasiRenewal, q model.Quantity, auto bool) Experiment {
	e := Experiment{Name: "quasi-renewal", Certain: isConstant(m.Lifetime) || m.Time == 0}
	m.Time = model.Deadline(m.Lifetime, m.Time)
	if q == model.Failures {
		e.Reach = burst(m.Lifetime, m.Ratio, m.MaxFailures, m.Time)
		e.Setup = func(s *Stream) Replication { return countFailures(s, m) }
		if auto && !e.Certain && maySkipFirstLifetime(m.Lifetime, m.Ratio, m.MaxFailures) {
			return smoothedIfBetter(e, "conditional expectation", e.Reach, sumChances(m))
		}
		return e
	}
	event := newCountEvent(m, q)
	e.Binary, e.Reach = true, 1
	e.Certain = e.Certain || q == model.ExplosionProbability && m.Ratio >= 1
	e.Setup = func(s *Stream) Replication {
		lifetimes := s.Source(m.Lifetime)
		return func() (float64, float64) { return indicator(event.happens(s, lifetimes, 0, 0, 1)), 1 }
	}
	if auto && !e.Certain {
		return tiltIfRare(e, event)
	}
	return e
}

// capOf turns "no cap" into a count that is never reached.
func capOf(maxFailures int) int {
	if maxFailures == 0 {
		return math.MaxInt
	}
	return maxFailures
}

// burst is the most failures that one rare history may add within a window.
// An explosion adds all that the cap allows, unless even the chance that each
// lifetime alone fits into the window is too small to matter.
func burst(lifetime model.Law, ratio float64, maxFailures int, window float64) float64 {
	if ratio >= 1 || maxFailures == 0 {
		return 1
	}
	chance := 1.0
	for n := 1; n < min(maxFailures, 1000); n++ {
		window /= ratio
		if chance *= model.CDF(lifetime, window); chance*float64(maxFailures) < 1e-9 {
			return float64(n)
		}
	}
	return float64(maxFailures)
}

func countFailures(s *Stream, m model.QuasiRenewal) Replication {
	lifetimes, limit := s.Source(m.Lifetime), capOf(m.MaxFailures)
	ratio, horizon := m.Ratio, m.Time
	return s.inBulk(func(histories int64) (float64, float64) {
		total, tracing := 0, s.tracing()
		for range histories {
			failures, scale := 0, 1.0
			for now := lifetimes.Next(); now <= horizon; now += scale * lifetimes.Next() {
				if failures++; tracing {
					s.note(now, "failure %g", float64(failures))
				}
				if failures == limit {
					s.capped += float64(limit)
					break
				}
				scale *= ratio
			}
			total += failures
		}
		s.events += int64(total) + histories
		return float64(total), float64(histories)
	})
}

// sumChances leaves the first lifetime undrawn. Each failure counts with the chance that it fits into
// the time which the lifetimes after it leave.
func sumChances(m model.QuasiRenewal) func(*Stream) Replication {
	chances := fitChances(m.Lifetime, m.Time, 1)
	first, limit, ratio := model.CDF(m.Lifetime, m.Time), capOf(m.MaxFailures), m.Ratio
	return func(s *Stream) Replication {
		lifetimes := s.Source(m.Lifetime)
		return func() (float64, float64) {
			failures, total, chance, scale := 1, first, first, 1.0
			for room := m.Time; failures < limit; failures++ {
				scale *= ratio
				room -= scale * lifetimes.Next()
				if !(room > 0) {
					break
				}
				bits := math.Float64bits(room)
				chance = chances.Piece(bits).At(numeric.Position(bits))
				if math.IsNaN(chance) {
					chance = chances.At(room)
				}
				total += chance
			}
			if failures == limit {
				s.capped += chance * float64(limit)
			}
			s.events += int64(failures)
			return total, 1
		}
	}
}

// A countEvent is "at least n failures by the horizon", or exactly n, or infinitely many.
type countEvent struct {
	model.QuasiRenewal
	least   int
	exactly bool
	// rest times a lifetime's scale bounds the sum of it and all later ones.
	rest float64
}

func newCountEvent(m model.QuasiRenewal, q model.Quantity) *countEvent {
	e := &countEvent{QuasiRenewal: m, least: m.N, exactly: q == model.CountProbability, rest: math.Inf(1)}
	if q == model.ExplosionProbability {
		e.least = math.MaxInt
	}
	if m.Ratio < 1 {
		e.rest = m.Lifetime.InverseCumulativeHazard(farthestHazard) / (1 - m.Ratio)
	}
	return e
}

// happens plays on from a number of failures, the last of them at the given
// time, with the next lifetime at the given scale.
func (e *countEvent) happens(s *Stream, lifetimes *Source, failures int, now, scale float64) bool {
	for ; failures < e.least; failures++ {
		if now+scale*e.rest <= e.Time {
			s.note(now, "no draws are long enough to reach the horizon any more: the process explodes")
			return !e.exactly
		}
		s.events++
		if now += scale * lifetimes.Next(); !(now <= e.Time) {
			return false
		}
		if s.tracing() {
			s.note(now, "failure %g", float64(failures+1))
		}
		scale *= e.Ratio
	}
	return !e.exactly || now+scale*lifetimes.Next() > e.Time
}
