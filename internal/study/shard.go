package study

import (
	"cmp"
	"container/heap"
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/results"
)

// MostShards is the most parts that a study can be split into.
const MostShards = 100_000

// A Shard is one part of a study, numbered from 1. The zero Shard is the whole.
type Shard struct {
	Number int `json:"number"`
	Of     int `json:"of"`
}

// Whole reports whether the study is not split.
func (s Shard) Whole() bool { return s == Shard{} }

// Valid reports whether there is such a part.
func (s Shard) Valid() bool { return 1 <= s.Number && s.Number <= s.Of && s.Of <= MostShards }

func (s Shard) String() string {
	if s.Whole() {
		return "the whole study"
	}
	return fmt.Sprintf("shard %d/%d", s.Number, s.Of)
}

// JobsOf lists the jobs of a shard.
func (s *Study) JobsOf(shard Shard) []int {
	if shard.Whole() {
		return s.AllJobs()
	}
	return s.Deal(shard.Of)[shard.Number-1]
}

// Deal splits the jobs over shards: the dearest job first, each to the shard
// that has least so far (Graham 1969). Every machine deals alike, and so
// must every version, or the shards of an earlier one would look unfinished.
func (s *Study) Deal(shards int) [][]int {
	jobs, costs := s.AllJobs(), make([]int64, len(s.Jobs))
	for i := range costs {
		costs[i] = s.forecast(&s.Jobs[i])
	}
	slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(costs[b], costs[a]) })
	dealt, hands := make([][]int, shards), make(hands, shards)
	for i := range hands {
		hands[i] = hand{shard: i, lot: uint64(i)}
	}
	for _, job := range jobs {
		least := &hands[0]
		dealt[least.shard] = append(dealt[least.shard], job)
		least.load, least.lot = least.load+costs[job], scatter(job)
		heap.Fix(&hands, 0)
	}
	for _, jobs := range dealt {
		slices.Sort(jobs) // neighbours share the solver's transforms
	}
	return dealt
}

// forecast guesses a job's cost, in replications. It adds no floats and calls
// no library function, which would round differently between processors.
func (s *Study) forecast(job *Job) int64 {
	const (
		formula = 10_000 // replications that one evaluation is taken to cost
		search  = 50     // evaluations in a search for an optimum
		fewest  = 10_000
		most    = 1e12
	)
	var formulas, replications int64
	for _, c := range job.claims {
		if c.check.Claim.Kind == results.FormulaClaim {
			formulas++
		}
		if job.against == results.Simulation {
			tolerance := s.toleranceOf(c.check)
			width := max(tolerance.Relative, tolerance.Absolute)
			replications = max(replications, int64(min(max(20/width/width, fewest), float64(job.maxReplications), most)))
		}
	}
	switch {
	case job.optimum != "":
		return (formulas+1)*formula*search + 2*replications*int64(len(job.claims))
	case job.against == results.ExactFormula:
		formulas++
	}
	return formulas*formula + replications
}

// scatter gives numbers an order that has no rhythm in common with a sweep's.
func scatter(n int) uint64 {
	const odd = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	x := uint64(n+1) * odd
	x = (x ^ x>>32) * odd
	return x ^ x>>32
}

// A hand is what a shard has been dealt. Equal loads go by lot: in a fixed
// order, one shard could get the slow end of every row of a grid.
type hand struct {
	shard int
	load  int64
	lot   uint64
}

// hands is a heap of a fixed size, with the least load first.
type hands []hand

func (h hands) Len() int      { return len(h) }
func (h hands) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h hands) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(h[i].load, h[j].load), cmp.Compare(h[i].lot, h[j].lot)) < 0
}
func (h *hands) Push(x any) { *h = append(*h, x.(hand)) }
func (h *hands) Pop() (x any) {
	*h, x = (*h)[:len(*h)-1], (*h)[len(*h)-1]
	return x
}
