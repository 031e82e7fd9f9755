package study

import (
	"cmp"
	"sync"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
)

// A Board follows some jobs while they are under way, for a user who waits. It may be shared.
type Board struct {
	mutex    sync.Mutex
	study    *Study
	jobs     []int
	progress []Progress
	// points holds those of each check that are judged or under way, by their place, and judged counts the former.
	points map[*scenario.Check]map[int]results.Point
	judged map[*scenario.Check]int
	warned map[*scenario.Check]bool
}

// News is a check that has all its verdicts, or one point of it that the budget cannot settle.
type News struct {
	Check      *results.Check
	IsHopeless bool
}

// NewBoard starts from the progress of all the study's jobs.
func (s *Study) NewBoard(jobs []int, progress []Progress) *Board {
	b := &Board{
		study: s, jobs: jobs, progress: make([]Progress, len(progress)),
		points: map[*scenario.Check]map[int]results.Point{},
		judged: map[*scenario.Check]int{}, warned: map[*scenario.Check]bool{},
	}
	for _, job := range jobs {
		b.Note(job, progress[job])
	}
	return b
}

// Note takes a report of [Study.Do].
func (b *Board) Note(job int, p Progress) (news []News) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	claims, known := b.study.Jobs[job].claims, len(b.progress[job].Points)
	b.progress[job] = Progress{Points: p.Points, interim: p.interim, share: p.share}
	place := func(c claim, point results.Point) {
		if b.points[c.check] == nil {
			b.points[c.check] = map[int]results.Point{}
		}
		b.points[c.check][c.point] = point
	}
	for i := known; i < len(p.Points); i++ {
		check := claims[i].check
		place(claims[i], p.Points[i])
		if b.judged[check]++; b.judged[check] == len(check.Points) {
			news = append(news, News{Check: b.soFar(check)})
		}
	}
	for _, under := range p.interim {
		check := claims[under.claim].check
		if place(claims[under.claim], under.Point); under.isHopeless && !b.warned[check] {
			b.warned[check] = true
			news = append(news, News{new(b.study.conclude(check, []results.Point{under.Point})), true})
		}
	}
	return news
}

func (b *Board) soFar(check *scenario.Check) *results.Check {
	var points []results.Point
	for i := range check.Points {
		if point, ok := b.points[check][i]; ok {
			points = append(points, point)
		}
	}
	return new(b.study.conclude(check, points))
}

// Done returns the points that are judged, and all of them, and the share of the work that seems to be done.
func (b *Board) Done() (judged, all int, share float64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	judged, all = b.study.Points(b.jobs, b.progress)
	for _, job := range b.jobs {
		share += b.progress[job].share * float64(b.study.Jobs[job].Claims())
	}
	return judged, all, (float64(judged) + share) / float64(all)
}

// SoFar returns results with the points that are judged or under way, or nil if there are none.
func (b *Board) SoFar() *results.Results {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	r := &results.Results{Engine: Engine, Settings: b.study.Settings}
	for _, sc := range b.study.Scenarios {
		done := headOf(sc)
		for i := range sc.Checks {
			if check := &sc.Checks[i]; len(b.points[check]) > 0 {
				done.Checks = append(done.Checks, *b.soFar(check))
			}
		}
		if done.Checks != nil {
			r.Scenarios = append(r.Scenarios, done)
		}
	}
	if r.Scenarios == nil {
		return nil
	}
	return r
}

// An interim is a claim's point at the latest look.
type interim struct {
	results.Point
	claim      int
	isHopeless bool
}

// look notes what a simulation of some of the job's claims has found so far.
func (t *task) look(claims []int, found []compare.Result) {
	t.progress.interim, t.progress.share = nil, 1
	for i, r := range found {
		r.Estimate = r.Estimate.Within(r.Claim.Range)
		point := newPoint(t.job.claims[claims[i]], r, nil)
		t.progress.interim = append(t.progress.interim, interim{point, claims[i], r.MarginInReach > 0})
		if budget := float64(t.job.maxReplications); r.Verdict == compare.Inconclusive {
			needed := min(cmp.Or(r.ReplicationsNeeded, budget), budget)
			t.progress.share = min(t.progress.share, float64(r.Estimate.Replications)/needed)
		}
	}
}
