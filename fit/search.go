package fit

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A spot is a point with its log-likelihood, at a maximum over what was free.
type spot struct {
	at      point
	height  float64
	settled bool
}

// A terrain is what a search has seen of a likelihood.
type terrain struct {
	peaks []spot // the local maxima, highest first
	grid  []spot // the scan, if it was made on all the data
}

// The gains in log-likelihood at which a climb ends. It still takes that last
// step, so it comes much closer than this.
const (
	roughly = 0.1
	closely = 3e-3
	exactly = 1e-6
)

// climb goes to a local maximum from the highest of the given points.
func (p *problem) climb(ctx context.Context, tolerance float64, starts ...point) spot {
	at := slices.Clone(starts[0])
	if len(starts) > 1 {
		best := math.Inf(-1)
		for _, start := range starts {
			if height := p.height(slices.Clone(start)); height > best {
				best, at = height, slices.Clone(start)
			}
		}
	}
	free := p.searched()
	x := make([]float64, len(free))
	for k, i := range free {
		x[k] = p.unknowns[i].axis.unfold(at[i])
	}
	top := spot{at: slices.Clone(at), height: math.Inf(-1)}
	rounding := 1e-10 * float64(p.size)
	top.settled = maximize(func(x []float64) float64 {
		if ctx.Err() != nil {
			return math.Inf(-1)
		}
		for k, i := range free {
			at[i] = p.unknowns[i].axis.fold(x[k])
		}
		height := p.height(at)
		if height > top.height {
			top.height = height
			copy(top.at, at)
		}
		return height
	}, x, tolerance+rounding)
	return top
}

// explore finds the likelihood's maxima. It scans a grid of efficiencies and
// climbs from each of the grid's peaks. With much data a sample shows where
// the peaks are, unless the sample is too flat to tell.
func (p *problem) explore(ctx context.Context) terrain {
	const (
		scanSize = 4000 // gaps in the sample
		telling  = 20   // a difference in log-likelihood by which the sample ranks two spots
	)
	if small := p.likelihood.sample(max(scanSize/p.effort, p.size/16)); small != nil {
		seen := p.on(small).explore(ctx)
		if len(seen.grid) <= 1 ||
			slices.MaxFunc(seen.grid, byHeight).height-slices.MinFunc(seen.grid, byHeight).height > telling {
			near := slices.DeleteFunc(seen.peaks, func(s spot) bool { return s.height < seen.peaks[0].height-telling })
			if peaks := p.summits(ctx, near); len(peaks) > 0 && peaks[0].settled {
				return terrain{peaks: peaks}
			}
		}
	}
	grid, width := p.scan(ctx)
	return terrain{p.summits(ctx, gridPeaks(grid, width)), grid}
}

func byHeight(a, b spot) int { return cmp.Compare(a.height, b.height) }

// scan maximizes over the other unknowns on a grid of the free efficiencies, of
// which there are two at most. The grid comes row by row.
func (p *problem) scan(ctx context.Context) (grid []spot, width int) {
	var scanned []int
	for _, i := range p.searched() {
		if p.unknowns[i].scanned {
			scanned = append(scanned, i)
		}
	}
	spacing := 0.7 * float64(len(scanned))
	const affordable = 2500 // the most size times effort for a wide grid in two efficiencies
	wide := p.rugged() && (len(scanned) < 2 || p.size*p.effort <= affordable)
	if wide {
		spacing *= 0.7
	}
	nodes, width := p.gridOver(scanned, spacing)
	for k, node := range nodes {
		starts := []point{p.start(1, 1)}
		if k%width > 0 {
			starts = append(starts, grid[k-1].at)
		}
		if k >= width {
			starts = append(starts, grid[k-width].at)
		}
		grid = append(grid, node.climb(ctx, roughly, starts...))
		if wide && (len(scanned) < 2 || (k%width+k/width)%3 == 0) {
			for _, start := range []point{p.start(0.5, 1), p.start(3, 1), p.start(2.5, 1+float64(p.longest)/3)} {
				if other := node.climb(ctx, roughly, start); other.height > grid[k].height {
					grid[k] = other
				}
			}
		}
	}
	return grid, width
}

// gridOver returns the problem with some unknowns held at each node of a grid, row by row.
func (p *problem) gridOver(unknowns []int, spacing float64) (nodes []*problem, width int) {
	nodes, width = []*problem{p}, 1
	for _, i := range unknowns {
		axis := p.unknowns[i].axis
		width = 1 + int(math.Ceil((axis.high-axis.low)/spacing))
		var finer []*problem
		for _, node := range nodes {
			for k := range width {
				finer = append(finer, node.holding(i, axis.value(axis.low+(axis.high-axis.low)*float64(k)/float64(width-1), 0)))
			}
		}
		nodes = finer
	}
	return nodes, width
}

// rugged reports whether the events are so few that the likelihood may have
// maxima of many kinds. A wider search costs little then.
func (p *problem) rugged() bool { return p.events <= 200 && p.size <= 2000 }

// gridPeaks returns the highest spots that no neighbour overtops. Beside one on
// a bound it adds the next spot, because a bound can be a maximum of its own
// that hides a higher one.
func gridPeaks(grid []spot, width int) []spot {
	const most = 6
	var tops []int
	for k, s := range grid {
		overtops := func(j int) bool { return j >= 0 && j < len(grid) && grid[j].height > s.height }
		beside := k%width > 0 && overtops(k-1) || k%width < width-1 && overtops(k+1)
		if !beside && !overtops(k-width) && !overtops(k+width) {
			tops = append(tops, k)
		}
	}
	slices.SortStableFunc(tops, func(a, b int) int { return byHeight(grid[b], grid[a]) })
	inwards := func(i, count int) int { return min(max(i, min(1, count-1)), max(count-2, 0)) }
	var peaks []spot
	for _, k := range tops[:min(len(tops), most)] {
		peaks = append(peaks, grid[k])
		if inner := inwards(k/width, len(grid)/width)*width + inwards(k%width, width); inner != k {
			peaks = append(peaks, grid[inner])
		}
	}
	return peaks
}

// summits climbs from each spot, and returns the distinct maxima, highest first.
func (p *problem) summits(ctx context.Context, starts []spot) []spot {
	var peaks []spot
	for _, start := range starts {
		if top := p.snap(ctx, p.climb(ctx, exactly, start.at)); !math.IsInf(top.height, -1) {
			peaks = append(peaks, top)
		}
	}
	slices.SortStableFunc(peaks, func(a, b spot) int { return byHeight(b, a) })
	// Maxima of one height are one maximum, or lie on one level ridge.
	return slices.CompactFunc(peaks, func(a, b spot) bool {
		return math.Abs(a.height-b.height) < 1e-4+1e-9*math.Abs(a.height)
	})
}

// snap moves unknowns that ended very near a bound onto it, if that costs nothing.
func (p *problem) snap(ctx context.Context, top spot) spot {
	for _, i := range p.searched() {
		axis := p.unknowns[i].axis
		for _, bound := range []float64{axis.low, axis.high} {
			if distance := math.Abs(top.at[i] - bound); distance == 0 || distance > 0.01 || ctx.Err() != nil {
				continue
			}
			at := slices.Clone(top.at)
			at[i] = bound
			if height := p.height(at); height > top.height-exactly {
				top.at, top.height = at, height
			}
		}
	}
	return top
}
