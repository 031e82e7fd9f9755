package cli

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/report"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/study/checkpoint"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const defaultOut = "results/latest"

type runCommand struct {
	display
	settings results.Settings
	workers  int
	out      string
	resume   bool
	dryRun   bool
	shard    study.Shard
	slurm    slurmFlags
	started  time.Time
}

func newRunCommand() *cobra.Command {
	var c runCommand
	cmd := &cobra.Command{
		Use:   "run [SCENARIO…]",
		Short: "Judge the claims of scenarios; with none, those of the five papers",
		Long: `Judge the claims of scenario files, folders of them, or built-in scenarios.
With none it runs the built-in suite. A flag that is given overrides the scenarios.
If the rows of several scenarios would not fit on a screen, it prints their findings.

A run saves its progress every few seconds. Its results are the same, byte for
byte, whether it runs whole, is resumed, is split into shards or goes to Slurm.`,
		Example: `  mcvalidate run
  mcvalidate run shinde --verbose
  mcvalidate run classics
  mcvalidate run pump.yaml --only "rule of thumb" --seed 7
  mcvalidate run map.yaml --resume
  mcvalidate run map.yaml --shard 2/8 --out shards/2
  mcvalidate run map.yaml --slurm 100 --sbatch partition=short --sbatch time=2:00:00`,
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return scenario.BuiltInNames(), cobra.ShellCompDirectiveDefault
		},
		RunE: c.run,
	}
	cmd.Flags().StringArrayVar(&c.settings.Only, "only", nil,
		"run only the `CHECK` of this name, or those with it in their name; may be repeated")
	addSeedFlag(cmd, &c.settings.Seed)
	addWorkersFlag(cmd, &c.workers)
	addFlag(cmd, &c.settings.Confidence, parseConfidence, "confidence", "P", "99.9%",
		"the chance that no verdict of the whole run is wrong")
	addFlag(cmd, &c.settings.Tolerance, parseTolerance, "tolerance", "T", "",
		"relative as 1%, absolute as 0.001, or both as 1%,0.001 (default 1%)")
	addBudgetFlag(cmd, &c.settings.MaxReplications)
	addStepsFlag(cmd, &c.settings.MaxSteps)
	addMethodFlag(cmd, &c.settings.Method)
	addOutFlag(cmd, &c.out)
	c.addTo(cmd)
	cmd.Flags().BoolVar(&c.resume, "resume", false, "go on from the work saved in --out, if there is any")
	cmd.Flags().BoolVar(&c.dryRun, "dry-run", false,
		"count the points and estimate the time from a short pilot; write nothing")
	addFlag(cmd, &c.shard, parseShard, "shard", "I/N", "", "do only part I of N, for mcvalidate merge to join")
	c.slurm.addTo(cmd)
	return cmd
}

func (c *runCommand) run(cmd *cobra.Command, args []string) error {
	c.started = time.Now()
	if err := c.checkSlurmFlags(cmd); err != nil {
		return err
	}
	s, err := interruptibly(cmd.Context(), func() (*study.Study, error) {
		scenarios, err := scenario.Load(args)
		if err != nil {
			return nil, err
		}
		for _, s := range scenarios {
			printWarnings(cmd, s.Warnings)
		}
		return study.New(cmd.Context(), scenarios, c.settings)
	})
	if err != nil {
		return err
	}
	if c.dryRun {
		return c.estimate(cmd, s)
	}
	folder, err := checkpoint.Lock(c.out, teller(cmd))
	if err != nil {
		return err
	}
	defer folder.Unlock()
	if c.resume {
		if s, err = folder.AsBegun(cmd.Context(), s); err != nil {
			return err
		}
	}
	if c.slurm.tasks > 0 {
		return c.runOnSlurm(cmd, s, folder)
	}
	return c.runHere(cmd, s, folder)
}

func (c *runCommand) runHere(cmd *cobra.Command, s *study.Study, folder *checkpoint.Folder) error {
	if err := awaitTasks(cmd, folder); err != nil {
		return err
	}
	run, err := c.open(cmd, s, folder)
	if err != nil {
		return err
	}
	if err := c.work(cmd, run); err != nil {
		return err
	}
	if !c.shard.Whole() {
		run.Tidy()
		return c.announceShard(cmd, run)
	}
	return c.assemble(cmd, run)
}

func (c *runCommand) assemble(cmd *cobra.Command, run *checkpoint.Run) error {
	r, err := run.Study.Assemble(run.Progress)
	if err != nil {
		return err
	}
	return c.conclude(cmd, run, r)
}

// open starts or resumes the work in the output folder.
func (c *runCommand) open(cmd *cobra.Command, s *study.Study, folder *checkpoint.Folder) (*checkpoint.Run, error) {
	if !c.resume {
		return folder.Start(s, c.shard)
	}
	run, err := folder.Resume(s, c.shard)
	if err != nil {
		return nil, err
	}
	if finished := publishedIn(folder.Path); finished != nil {
		run.Adopt(finished)
	}
	announceResume(cmd, run)
	return run, nil
}

func announceResume(cmd *cobra.Command, run *checkpoint.Run) {
	for _, note := range run.Notes() {
		teller(cmd)(note)
	}
	var underWay int64
	for _, job := range run.Jobs {
		underWay += run.Progress[job].Sample.Replications()
	}
	message := "There is no saved work to resume, so the run starts afresh"
	if judged, all := run.Study.Points(run.Jobs, run.Progress); judged > 0 || underWay > 0 {
		message = fmt.Sprintf("Resuming with %d of %s done", judged, words.Count(all, "point"))
	}
	if underWay > 0 {
		message += fmt.Sprintf(", and %s under way", words.Count(underWay, "replication"))
	}
	teller(cmd)(message)
}

// work does the run's jobs, and shows how that goes.
func (c *runCommand) work(cmd *cobra.Command, run *checkpoint.Run) error {
	const notWorthKeeping = 2 * time.Second
	w := newWatch(cmd, run.Study, run.Jobs, run.Progress)
	err := run.Do(cmd.Context(), c.workers, w.note)
	w.close()
	switch interruption := cmd.Context().Err(); {
	case err == nil:
	case interruption != nil && errors.Is(err, interruption):
		c.printSoFar(cmd, w.board.SoFar())
		teller(cmd)("The work so far is saved; add --resume to go on from it.")
	case interruption != nil:
		teller(cmd)("warning: " + err.Error())
	case !c.resume && time.Since(c.started) < notWorthKeeping:
		run.Discard()
	}
	return err
}

// printSoFar leaves the output of other formats empty, so that no program takes a part for the whole.
func (c *runCommand) printSoFar(cmd *cobra.Command, r *results.Results) {
	out := cmd.ErrOrStderr()
	if c.format != jsonFormat {
		out = cmd.OutOrStdout()
	}
	if r != nil {
		_ = report.SoFar(out, r) // the interruption is the error that counts
	}
}

// conclude publishes the results, and gives up the checkpoints only once those are safe.
func (c *runCommand) conclude(cmd *cobra.Command, run *checkpoint.Run, r *results.Results) error {
	p := newProvenance(c.started, c.workers)
	p.Resumed, p.Shards = c.resume, c.slurm.tasks
	saveErr := saveResults(r, p, c.out)
	if saveErr == nil {
		run.Tidy()
	} else {
		saveErr = fmt.Errorf("%w\nThe work is saved; add --resume to write the results from it", saveErr)
	}
	return c.printResults(cmd, r, c.out, saveErr)
}

// teller prints diagnostics.
func teller(cmd *cobra.Command) func(message string) {
	return func(message string) { fmt.Fprintln(cmd.ErrOrStderr(), message) }
}

// runStudy does a whole study in memory, and shows how that goes.
func runStudy(cmd *cobra.Command, s *study.Study, workers int) (*results.Results, error) {
	jobs, progress := s.AllJobs(), make([]study.Progress, len(s.Jobs))
	w := newWatch(cmd, s, jobs, progress)
	defer w.close()
	return interruptibly(cmd.Context(), func() (*results.Results, error) {
		if err := s.Do(cmd.Context(), jobs, progress, workers, w.note); err != nil {
			return nil, err
		}
		return s.Assemble(progress)
	})
}
