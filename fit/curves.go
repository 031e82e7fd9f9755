package fit

import (
	"context"
	"math"
	"slices"
)

// A Curve is a line to plot.
type Curve struct{ X, Y []float64 }

func (c *Curve) add(x, y float64) { c.X, c.Y = append(c.X, x), append(c.Y, y) }

// Curves show how a fit suits its records. None has more than some hundred points.
type Curves struct {
	// Observed and Expected count the events of all systems up to each time:
	// the failures, and the PMs too if they come at random.
	Observed, Expected Curve
	// Age is the virtual age over time of the system named AgeOf, which has the
	// most events. Under Brown–Proschan's effect it is the mean, given the record
	// up to the last maintenance. In a quasi-renewal process it is the time since then.
	Age   Curve
	AgeOf string
	// Residuals is the Nelson–Aalen cumulative hazard of the time-rescaled
	// gaps. Under the right model it follows the diagonal.
	Residuals Curve
	// Profiles has the log-likelihood, less its maximum, along each parameter
	// that has an interval.
	Profiles map[string]Curve
}

const curvePoints = 200

// Curves returns the curves of a fit.
func (f *Fit) Curves(ctx context.Context) (Curves, error) {
	r, values := f.repairs, f.scaled()
	c := Curves{Residuals: cumulativeHazard(r.residuals(values)), Profiles: map[string]Curve{}}
	c.Observed, c.Expected = r.counts(values)
	c.Age, c.AgeOf = r.ages(values)
	profiles := make([]Curve, len(f.Parameters))
	err := each(ctx, f.problem.workers, len(profiles), func(i int) {
		if parameter := f.Parameters[i]; parameter.Low < parameter.High {
			profiles[i] = f.profileCurve(ctx, i)
		}
	})
	for i, profile := range profiles {
		if profile.X != nil {
			c.Profiles[f.Parameters[i].Name] = profile
		}
	}
	return c, err
}

func (r *repairs) counts(values []float64) (observed, expected Curve) {
	points := min(curvePoints, max(20, 4_000_000/len(r.data.records))) // each cuts every record
	step := (r.data.horizon - r.data.burnIn) / float64(points)
	times := make([]float64, points+1)
	for k := range times {
		times[k] = r.data.burnIn + step*float64(k)
	}
	observed, expected = Curve{times, make([]float64, len(times))}, Curve{times, make([]float64, len(times))}
	unit := math.Exp(r.data.logUnit)
	r.on(r.data.with(r.data.records, times...)).replay(values, func(g gap, maintained, _, exposure float64) {
		if !g.counted {
			return
		}
		middle := (maintained + (g.from+g.to)/2) * unit
		k := min(max(1+int((middle-r.data.burnIn)/step), 1), points)
		expected.Y[k] += exposure
		if r.isEvent(g) {
			observed.Y[k]++
		}
	})
	for k := 1; k <= points; k++ {
		observed.Y[k] += observed.Y[k-1]
		expected.Y[k] += expected.Y[k-1]
	}
	return observed, expected
}

func (r *repairs) ages(values []float64) (ages Curve, system string) {
	longest := 0
	for i, record := range r.data.records {
		if len(record.Events) > len(r.data.records[longest].Events) {
			longest = i
		}
	}
	unit := math.Exp(r.data.logUnit)
	r.on(r.data.with(r.data.records[longest:longest+1])).replay(values, func(g gap, maintained, age, _ float64) {
		if len(ages.X) < 2*curvePoints {
			ages.add((maintained+g.from)*unit, (age+g.from)*unit)
			ages.add((maintained+g.to)*unit, (age+g.to)*unit)
		}
	})
	return ages, r.data.records[longest].System
}

// cumulativeHazard keeps the points that lie some way apart.
func cumulativeHazard(residuals []residual) Curve {
	slices.SortFunc(residuals, bySize)
	var c Curve
	hazard, next := 0.0, 0.0
	for i, r := range residuals {
		if !r.complete {
			continue
		}
		hazard += 1 / float64(len(residuals)-i)
		if hazard >= next {
			c.add(r.size, hazard)
			next = hazard + 5.0/curvePoints
		}
	}
	return c
}

// profileCurve walks from the estimate to a little past each end of the interval.
func (f *Fit) profileCurve(ctx context.Context, i int) Curve {
	const (
		steps     = 12  // to each side
		overshoot = 1.3 // shows the curve crossing the interval's end
		openReach = 5   // along the axis, where the interval has no end
	)
	p, parameter := f.profile(i), f.Parameters[i]
	top := p.stationAt(f.terrain.peaks[0])
	var c Curve
	walk := func(end float64) {
		width := overshoot * (p.axis.place(end, p.logUnit) - top.place)
		if math.IsInf(width, 0) {
			width = math.Copysign(openReach, width)
		}
		width = p.axis.clamp(top.place+width) - top.place
		near, other := top, top
		for k := 1.0; k <= steps && math.Abs(width) > 1e-9; k++ {
			near, other = p.visit(ctx, top.place+width*k/steps, near, other), near
			if math.IsInf(near.depth, 1) {
				return
			}
			c.add(p.value(near.place), near.height-p.top)
		}
	}
	walk(parameter.Low)
	slices.Reverse(c.X)
	slices.Reverse(c.Y)
	c.add(parameter.Value, 0)
	walk(parameter.High)
	return c
}
