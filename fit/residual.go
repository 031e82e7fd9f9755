package fit

import (
	"cmp"
	"math"
	"slices"
)

// A residual is the integrated intensity from one chance event to the next, or
// to the end of the record. Under the right model the residuals are independent
// and exponential with mean 1, and the last of each record is censored.
type residual struct {
	start    float64 // on the record's clock, in the history's unit
	size     float64
	complete bool
}

// isEvent reports whether a gap ends in an event that has a density in the likelihood.
func (p *problem) isEvent(g gap) bool {
	return g.counted && (g.chance() == failure || g.chance() == service && p.randomPM)
}

// replay walks the history at a point. It tells visit when each gap's last
// maintenance was, in the history's unit, and the age then.
func (p *problem) replay(at point, visit func(g gap, maintained, age, exposure float64)) {
	process, maintained := p.process(at), 0.0
	for _, g := range p.data.gaps {
		age := process.age()
		exposure, _ := process.step(g)
		visit(g, maintained, age, exposure)
		switch g.ending {
		case failure, service:
			maintained += g.to
		case recordEnd:
			maintained = 0
		}
	}
}

func (p *problem) residuals(at point) []residual {
	all := make([]residual, 0, len(p.data.gaps))
	var open residual
	p.replay(at, func(g gap, maintained, _, exposure float64) {
		if !g.counted {
			return
		}
		if open.size == 0 {
			open.start = maintained + g.from
		}
		open.size, open.complete = open.size+exposure, p.isEvent(g)
		if open.complete || g.ending == recordEnd && open.size > 0 {
			all, open = append(all, open), residual{}
		}
	})
	return all
}

func bySize(a, b residual) int { return cmp.Compare(a.size, b.size) }

// A misfit measures two ways in which residuals may stray: in their law, and by
// a trend along the records. Each is the squared difference of observed and
// expected events, summed as in Anderson and Darling's statistic.
type misfit struct{ law, trend float64 }

func measure(residuals []residual) misfit {
	total := 0.0
	for _, r := range residuals {
		total += r.size
	}
	penalty := func(observed, expected float64) float64 {
		variance := 1 + expected*(1-expected/total)
		return (observed - expected) * (observed - expected) / variance / total
	}
	var m misfit

	slices.SortFunc(residuals, bySize)
	observed, ended := 0.0, 0.0
	for i, r := range residuals {
		if ended += r.size; r.complete {
			observed++
			m.law += penalty(observed-0.5, ended+r.size*float64(len(residuals)-1-i))
		}
	}

	slices.SortFunc(residuals, func(a, b residual) int { return cmp.Compare(a.start, b.start) })
	observed, expected, weight := 0.0, 0.0, 0.0
	for i, r := range residuals {
		if expected += r.size; r.complete {
			observed, weight = observed+1, weight+1
		}
		if i+1 == len(residuals) || math.Abs(residuals[i+1].start-r.start) > 1e-9*r.start {
			m.trend, weight = m.trend+weight*penalty(observed, expected), 0
		}
	}
	return m
}
