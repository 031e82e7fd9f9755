package estimate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// This file makes one replication of several independent pieces, as stratified sampling does.

// A join gives the two sides of a ratio from a row for each stratum. Each side must be linear in each row. The
// strata are independent, so the sides of sampled rows then have the sides of the mean rows as their means.
type join func(rows []splitting.Row) (reward, length float64)

func (j join) ratio(rows []splitting.Row) float64 {
	reward, length := j(rows)
	return reward / length
}

// derivatives returns those of both sides by each column of each row, over the length.
func (j join) derivatives(means []splitting.Row) (rewards, lengths []splitting.Row) {
	_, whole := j(means)
	rows := slices.Clone(means)
	rewards, lengths = make([]splitting.Row, len(rows)), make([]splitting.Row, len(rows))
	for i := range rows {
		for column := range rows[i] {
			rows[i] = splitting.Row{}
			rows[i][column] = 1
			reward, length := j(rows)
			rewards[i][column], lengths[i][column] = reward/whole, length/whole
		}
		rows[i] = means[i]
	}
	return rewards, lengths
}

// slopes returns the derivatives of the ratio.
func (j join) slopes(means []splitting.Row) []splitting.Row {
	slopes, lengths := j.derivatives(means)
	for i := range slopes {
		slopes[i].Add(-j.ratio(means), &lengths[i])
	}
	return slopes
}

// A stratum is one of the pieces.
type stratum struct {
	// play is given the slopes of the quantity, in which to report any drift.
	play func(stream Stream, slope splitting.Row) func() splitting.Row
	// guess stands in for the mean of a column that a trial has not met.
	guess splitting.Row
	// farthest is how far an outcome that a trial may miss would move the quantity.
	farthest func(slope splitting.Row, value float64) float64
	fewest   float64
}

// A trial is a pilot's sample of a stratum.
type trial struct {
	stratum
	stream PilotStream
	next   func() splitting.Row
	rows   []splitting.Row
	mean   splitting.Row
	work   float64 // of each
}

func (p planner) try(s stratum, name string) *trial {
	const fewest, work = 24, 1e5
	t := &trial{stratum: s, stream: p.lab.NewStream()}
	t.next = s.play(t.stream, splitting.Row{})
	t.stream.Start(name)
	t.extend(fewest, never)
	t.extend(pilotReplications, work)
	return t
}

// extend plays until there are so many rows, or they have taken so much work.
func (t *trial) extend(rows, work float64) {
	const most = 50_000
	counts := t.stream.Counts()
	for float64(len(t.rows)) < min(rows, most) && float64(counts.Events) < work {
		t.stream.Review()
		t.rows = append(t.rows, t.next())
	}
	t.mean = splitting.Row{}
	for i := range t.rows {
		t.mean.Add(1/float64(len(t.rows)), &t.rows[i])
	}
	for column, mean := range t.mean {
		t.mean[column] = cmp.Or(mean, t.guess[column])
	}
	t.work = 1 + float64(counts.Events)/float64(len(t.rows))
}

// tryAll samples each stratum until it gives the quantity to a relative standard error, or takes too much work.
func (p planner) tryAll(strata []stratum, j join, precision float64) (trials []*trial, means []splitting.Row) {
	const mostCost, passes = 2400, 2
	mostWork := mostCost / precision / precision
	for i, s := range strata {
		trials = append(trials, p.try(s, fmt.Sprint("stratum ", i)))
		means = append(means, trials[i].mean)
	}
	for range passes {
		size := precision * j.ratio(means)
		for i, slope := range j.slopes(means) {
			variance, _ := trials[i].spread(slope)
			trials[i].extend(variance/size/size, mostWork)
			means[i] = trials[i].mean
		}
	}
	return trials, means
}

// spread returns the variance of the rows along a slope, and the largest deviation.
func (t *trial) spread(slope splitting.Row) (variance, farthest float64) {
	for _, row := range t.rows {
		row.Add(-1, &t.mean)
		deviation := slope.Dot(&row)
		variance, farthest = variance+deviation*deviation/float64(len(t.rows)), max(farthest, math.Abs(deviation))
	}
	return variance, farthest
}

// An allocation is a stratum's part in a replication.
type allocation struct {
	stratum
	slope splitting.Row
	// variance and farthest are relative to the quantity, and those of one row.
	variance, farthest, work float64
	// steady is how many rows keep a product of the strata from being far noisier than its factors.
	steady, rows float64
}

// mix returns the plan whose replication joins a mean of some rows of each stratum.
func (p planner) mix(strata []stratum, j join) Plan {
	const precision = 0.04
	const unforeseen = 2 // times the farthest outcome that the pilots saw is allowed for
	trials, means := p.tryAll(strata, j, precision)
	_, whole := j(means)
	value := j.ratio(means)
	if !(math.Abs(value) > 0) || math.IsInf(value, 0) {
		return refused("no part has a way to make the quantity other than 0")
	}
	_, lengths := j.derivatives(means)
	var all []allocation
	for i, slope := range j.slopes(means) {
		variance, farthest := trials[i].spread(slope)
		ofLength, _ := trials[i].spread(lengths[i])
		a := allocation{stratum: strata[i], slope: slope, variance: variance / value / value, work: trials[i].work}
		a.farthest = max(unforeseen*farthest, strata[i].farthest(slope, value)) / math.Abs(value)
		a.steady = float64(len(strata)-1) * max(ofLength, a.variance/4)
		all = append(all, a)
	}
	allocate(all)
	plan := Plan{Offset: value, Weighted: true, Refutes: lostBranches, Play: mixed(all, j, value, whole)}
	var variance, farthest float64
	for i, a := range all {
		plan.noise = math.Hypot(plan.noise, value*math.Sqrt(a.variance/float64(len(trials[i].rows))))
		variance, farthest = variance+a.variance/a.rows, max(farthest, a.farthest/a.rows)
		plan.EventsEach, plan.Fewest = plan.EventsEach+a.rows*a.work, max(plan.Fewest, a.fewest/a.rows)
	}
	plan.Allowed = Span{numeric.Between(-farthest, farthest).Scaled(math.Abs(value)), numeric.Point(1)}
	// A sample that is just large enough at 5% has about 10,000 times the relative variance in replications.
	plan.cost = plan.EventsEach * max(variance+guardWeight*farthest, plan.Fewest/1e4)
	return plan
}

// allocate shares out the rows by Neyman's (1934) rule, in proportion to the spread over the root of the work.
// A replication gets a relative variance of about ½, so that a budget goes as far as it does for a common event.
func allocate(all []allocation) {
	// Every stratum has a row, and that must not be most of the work. Nor should a replication take long.
	const timesOneEach, mostWork = 3, 2e3
	need := func(a allocation) float64 { return a.variance + guardWeight*a.farthest }
	var total, oneEach float64
	for _, a := range all {
		total, oneEach = total+math.Sqrt(need(a)*a.work), oneEach+a.work
	}
	work := min(2*total*total, mostWork)
	if len(all) > 1 {
		work = max(work, timesOneEach*oneEach)
	}
	for _, a := range all { // the rows that a product needs may set the size of the replication
		work = max(work, min(a.steady*a.work, mostWork*mostWork))
	}
	for i := range all {
		a := &all[i]
		share := math.Sqrt(need(*a)/a.work) / max(total, math.SmallestNonzeroFloat64)
		a.rows = math.Floor(max(min(max(work*share, a.steady), work/a.work), 1))
	}
}

// mixed gives the outcomes less the pilot's value, so that the guard sees how far each lies from that.
func mixed(all []allocation, j join, value, whole float64) Player {
	return func(stream Stream) Replication {
		plays, rows := make([]func() splitting.Row, len(all)), make([]splitting.Row, len(all))
		for i, a := range all {
			var slope splitting.Row
			slope.Add(1/a.rows, &a.slope)
			plays[i] = a.play(stream, slope)
		}
		return func() (float64, float64) {
			for i, play := range plays {
				rows[i] = splitting.Row{}
				for range int(all[i].rows) {
					rows[i].Add(1/all[i].rows, new(play()))
				}
				stream.Review()
			}
			reward, length := j(rows)
			return (reward - value*length) / whole, length / whole
		}
	}
}

func lostBranches(s Sample) string {
	if s.Seen&LostBit != 0 {
		return "some history went into a regime that no pilot had found, or did not come back"
	}
	return ""
}
