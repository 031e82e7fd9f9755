package study

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
)

// A Timing is what a pilot expects of some jobs, in seconds of one core.
type Timing struct {
	Seconds float64
	// Longest is the slowest job that the pilot met.
	Longest float64
	// Points is how many the pilot tried.
	Points int
}

// A stratum is the jobs of one check, which tend to cost alike.
type stratum struct {
	jobs    []int
	tried   int
	seconds float64 // of those tried
}

// Pilot tries jobs from every check on one core, for about the given time, and
// scales up what they took.
func (s *Study) Pilot(ctx context.Context, jobs []int, allowed time.Duration) (Timing, error) {
	var timing Timing
	var workspace catalog.Workspace
	strata, started := s.stratify(jobs), busyTime()
	slice := allowed / time.Duration(max(min(len(jobs), 10), 1))
	// The first round may take longer, because a check that is left out is a mere guess.
	for round, limit := 0, 4*allowed; round < len(jobs) && busyTime()-started < limit; round, limit = round+1, allowed {
		for _, st := range strata {
			if round >= len(st.jobs) || busyTime()-started >= limit {
				continue
			}
			job := s.Jobs[st.jobs[round]]
			seconds, err := s.timeJob(ctx, job, &workspace, slice)
			if err != nil {
				return Timing{}, err
			}
			st.tried, st.seconds = st.tried+1, st.seconds+seconds
			timing.Points, timing.Longest = timing.Points+job.Claims(), max(timing.Longest, seconds)
		}
	}
	covered := 0
	for _, st := range strata {
		if st.tried > 0 {
			covered += len(st.jobs)
			timing.Seconds += st.seconds * float64(len(st.jobs)) / float64(st.tried)
		}
	}
	if covered > 0 {
		timing.Seconds *= float64(len(jobs)) / float64(covered)
	}
	return timing, nil
}

// stratify groups jobs by check, both in scattered order.
func (s *Study) stratify(jobs []int) []*stratum {
	var strata []*stratum
	byCheck := map[*scenario.Check]*stratum{}
	scattered := func(a, b int) int { return cmp.Compare(scatter(a), scatter(b)) }
	for _, job := range slices.SortedFunc(slices.Values(jobs), scattered) {
		check := s.Jobs[job].claims[0].check
		if byCheck[check] == nil {
			byCheck[check] = &stratum{}
			strata = append(strata, byCheck[check])
		}
		byCheck[check].jobs = append(byCheck[check].jobs, job)
	}
	return strata
}

// timeJob does a job, but stops a simulation that outlasts the slice of time
// and works out the rest from its speed.
func (s *Study) timeJob(
	ctx context.Context, job Job, workspace *catalog.Workspace, slice time.Duration,
) (float64, error) {
	errEnough := errors.New("the simulation has shown its speed")
	trial, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var first, last Progress
	var since time.Duration
	var secondsEach float64
	started := busyTime()
	t := task{Study: s, job: &job, workspace: workspace, workers: 1, report: func(p Progress) {
		last = p
		if first.Sample.Replications() == 0 || len(p.Points) != len(first.Points) || len(p.Stages) != len(first.Stages) {
			first, since = p, busyTime()
		} else if spent := busyTime() - since; spent > slice {
			secondsEach = spent.Seconds() / float64(p.Sample.Replications()-first.Sample.Replications())
			stop(errEnough)
		}
	}}
	err := t.do(trial)
	seconds := (busyTime() - started).Seconds()
	if err == nil || !errors.Is(context.Cause(trial), errEnough) {
		return seconds, err
	}
	share := 1.0
	if job.optimum != "" { // each claim is a simulation of its own
		share = float64(len(last.Points)+1) / float64(len(job.claims))
		job.claims = job.claims[len(last.Points):][:1]
	}
	more, err := s.replicationsToGo(ctx, job, workspace, last)
	return (seconds + more*secondsEach) / share, err
}

// replicationsToGo judges a job on the sample so far, to learn how many more it needs.
func (s *Study) replicationsToGo(
	ctx context.Context, job Job, workspace *catalog.Workspace, last Progress,
) (float64, error) {
	sample := last.Sample
	const overshoot = 1.25 // a series stops at the next look, and looks lie a factor of 1.5 apart
	budget, have := float64(job.maxReplications), float64(sample.Replications())
	job.maxReplications = sample.Replications()
	t := task{Study: s, job: &job, workspace: workspace, workers: 1,
		progress: Progress{Stages: last.Stages, Sample: sample}, report: func(Progress) {}}
	err := t.do(ctx)
	needed := have
	for _, p := range t.progress.Points {
		if p.Verdict == compare.Inconclusive {
			needed = max(needed, min(cmp.Or(overshoot*p.ReplicationsNeeded, budget), budget))
		}
	}
	return needed - have, err
}
