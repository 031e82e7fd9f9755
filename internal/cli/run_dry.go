package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const (
	pilotTime  = 2 * time.Second
	pilotLimit = 5 * time.Minute
)

// A dryRun is what a user needs to size a job.
type dryRun struct {
	Points      int     `json:"points"`
	PilotPoints int     `json:"pilot_points"`
	CoreSeconds float64 `json:"core_seconds"`
	// Seconds is the wait: for the run or shard here, or for one task on Slurm.
	Seconds             float64 `json:"seconds"`
	LongestPointSeconds float64 `json:"longest_point_seconds"`
}

func (c *runCommand) estimate(cmd *cobra.Command, s *study.Study) error {
	jobs := s.JobsOf(c.shard)
	_, points := s.Points(jobs, make([]study.Progress, len(s.Jobs)))
	ctx, cancel := context.WithTimeout(cmd.Context(), pilotLimit)
	defer cancel()
	timing, err := interruptibly(ctx, func() (study.Timing, error) { return s.Pilot(ctx, jobs, pilotTime) })
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("there is no estimate for the %s: one was too slow for a pilot of %s",
			words.Count(points, "point"), roughTime(pilotLimit.Seconds()))
	}
	if err != nil {
		return err
	}
	seconds, where := timing.Seconds/float64(c.workers), "on "+words.Count(c.workers, "core")
	if c.slurm.tasks > 0 {
		cores := c.taskCores(cmd)
		seconds = max(timing.Seconds/float64(c.slurm.tasks), timing.Longest) / float64(cores)
		where = fmt.Sprintf("for each of %s, on %s", words.Count(c.slurm.tasks, "task"), words.Count(cores, "core"))
	}
	if c.format == jsonFormat {
		return printJSON(cmd, dryRun{
			points,
			timing.Points,
			words.Rounded(timing.Seconds, 2),
			words.Rounded(seconds, 2),
			words.Rounded(timing.Longest, 2),
		})
	}
	return printRows(cmd.OutOrStdout(), "",
		[]string{"size", fmt.Sprintf("%s in %s", words.Count(points, "point"), c.shard)},
		[]string{"work", fmt.Sprintf("about %s of one core, from a pilot of %s",
			roughTime(timing.Seconds), words.Count(timing.Points, "point"))},
		[]string{"time", fmt.Sprintf("about %s %s", roughTime(seconds), where)},
		[]string{"slowest", fmt.Sprintf("about %s of one core, for one point of the pilot", roughTime(timing.Longest))})
}

func roughTime(seconds float64) string {
	switch {
	case seconds < 100:
		return words.Short(seconds, 2) + " s"
	case seconds < 100*60:
		return words.Short(seconds/60, 2) + " min"
	}
	return words.Short(seconds/3600, 2) + " h"
}
