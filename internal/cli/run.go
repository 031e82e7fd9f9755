package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/report"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const defaultOut = "results/latest"

type runCommand struct {
	settings results.Settings
	workers  int
	out      string
	format   format
}

func newRunCommand() *cobra.Command {
	var c runCommand
	cmd := &cobra.Command{
		Use:   "run [SCENARIO…]",
		Short: "Judge the claims of scenarios; with none, those of the five papers",
		Long: `Judge the claims of scenario files, folders of them, or built-in scenarios.
With none it runs the built-in suite. A flag that is given overrides the scenarios.`,
		Example: `  mcvalidate run
  mcvalidate run shinde
  mcvalidate run pump.yaml --only "rule of thumb" --seed 7`,
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return builtInNames(), cobra.ShellCompDirectiveDefault
		},
		RunE: c.run,
	}
	cmd.Flags().StringArrayVar(&c.settings.Only, "only", nil, "run only the `CHECK` of this name, or those with it in their name; may be repeated")
	addSeedFlag(cmd, &c.settings.Seed)
	addWorkersFlag(cmd, &c.workers)
	addFlag(cmd, &c.settings.Confidence, parseConfidence, "confidence", "P", "99.9%", "the chance that no verdict of the whole run is wrong")
	addFlag(cmd, &c.settings.Tolerance, parseTolerance, "tolerance", "T", "", "relative as 1%, absolute as 0.001, or both as 1%,0.001 (default 1%)")
	addBudgetFlag(cmd, &c.settings.MaxReplications)
	addMethodFlag(cmd, &c.settings.Method)
	cmd.Flags().StringVar(&c.out, "out", defaultOut, "write results.json, provenance.json and report.html into this `DIR`")
	addFormatFlag(cmd, &c.format)
	return cmd
}

func (c *runCommand) run(cmd *cobra.Command, args []string) error {
	started := time.Now()
	scenarios, err := interruptibly(cmd.Context(), func() ([]*scenario.Scenario, error) { return scenario.Load(args) })
	if err != nil {
		return err
	}
	r, err := runStudy(cmd, scenarios, c.settings, c.workers)
	if err != nil {
		return err
	}
	return publish(cmd, r, newProvenance(started, c.workers), c.out, c.format)
}

// runStudy does a whole study, with a progress bar.
func runStudy(cmd *cobra.Command, scenarios []*scenario.Scenario, settings results.Settings, workers int) (*results.Results, error) {
	s, err := study.New(scenarios, settings)
	if err != nil {
		return nil, err
	}
	progress, points := make([]study.Progress, len(s.Jobs)), 0
	for i := range s.Jobs {
		points += s.Jobs[i].Claims()
	}
	bar := newProgressBar(cmd.ErrOrStderr(), int64(points), "points")
	err = s.Do(cmd.Context(), s.AllJobs(), progress, workers, func(job int, p study.Progress) {
		if s.Jobs[job].Finished(p) {
			bar.add(int64(len(p.Points)))
		}
	})
	bar.close()
	if err != nil {
		return nil, err
	}
	return s.Assemble(progress)
}

// publish saves and prints results, and returns their exit code.
func publish(cmd *cobra.Command, r *results.Results, p provenance, folder string, f format) error {
	saveErr := save(r, p, folder)
	var err error
	if f == jsonFormat {
		err = printJSON(cmd, r)
	} else {
		err = report.Text(cmd.OutOrStdout(), r, usesColor(cmd.OutOrStdout()))
	}
	if err = cmp.Or(saveErr, err); err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Report:", words.Line(filepath.Join(folder, "report.html")))
	switch r.Outcome() {
	case results.Unexpected:
		return exitUnexpected
	case results.Unsettled:
		return exitInconclusive
	}
	return nil
}

func save(r *results.Results, p provenance, folder string) error {
	for _, file := range []struct {
		name   string
		render func() ([]byte, error)
	}{
		{"results.json", func() ([]byte, error) { return results.Encode(r) }},
		{"provenance.json", func() ([]byte, error) { return results.Encode(p) }},
		{"report.html", func() ([]byte, error) { return report.HTML(r) }},
	} {
		content, err := file.render()
		if err == nil {
			err = atomicfile.Write(filepath.Join(folder, file.name), content)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
