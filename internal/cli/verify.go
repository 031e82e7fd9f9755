package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/study/verify"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

type verifyCommand struct {
	workers int
	format  format
}

func newVerifyCommand() *cobra.Command {
	var c verifyCommand
	cmd := &cobra.Command{
		Use:   "verify RESULTS.json",
		Short: "Run a study again from its results file alone, and compare",
		Long: `Run the scenarios that a results file holds, with its settings, and name what differs.

Where a point is from this engine and arithmetic, every stored number must be the same.
Otherwise the comparison is statistical. The exit code is 1 if anything differs,
and 3 if the new run leaves a stored verdict unconfirmed.`,
		Example:           "  mcvalidate verify results/latest/results.json",
		Args:              oneResultsFile,
		ValidArgsFunction: completeResultsFile,
		RunE:              c.run,
	}
	addWorkersFlag(cmd, &c.workers)
	addFormatFlag(cmd, &c.format)
	return cmd
}

func (c *verifyCommand) run(cmd *cobra.Command, args []string) error {
	stored, path, err := readResults(cmd, args[0])
	if err != nil {
		return err
	}
	scenarios, err := interruptibly(cmd.Context(), func() ([]*scenario.Scenario, error) {
		return verify.Scenarios(stored)
	})
	if err != nil {
		return fmt.Errorf("the scenarios in %s cannot be run again:\n%w", words.Line(path), err)
	}
	again, err := study.New(cmd.Context(), scenarios, stored.Settings)
	if err != nil {
		return err
	}
	again.KeepJudges(stored)
	fresh, err := runStudy(cmd, again, c.workers)
	if err != nil {
		return err
	}
	comparison := verify.Compare(stored, fresh)
	if c.format == jsonFormat {
		err = printJSON(cmd, comparison)
	} else {
		_, err = fmt.Fprint(cmd.OutOrStdout(), comparison)
	}
	switch {
	case err != nil || comparison.Verified:
		return err
	case len(comparison.Differences) > 0:
		return exitUnexpected
	}
	return exitInconclusive
}
