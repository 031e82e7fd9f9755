package cli

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study/checkpoint"
)

type mergeCommand struct {
	display
	out string
}

func newMergeCommand() *cobra.Command {
	var c mergeCommand
	cmd := &cobra.Command{
		Use:   "merge DIR…",
		Short: "Join the parts that run --shard made",
		Long: `Make the results and the report from the folders of all shards of a run, in any order.
The scenario files are not needed. The exit code is that of the whole run.
Shards may come from earlier versions; points that rest on a withdrawn estimator are redone.`,
		Example: "  mcvalidate merge shards/* --out results/map",
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: c.run,
	}
	addOutFlag(cmd, &c.out)
	c.addTo(cmd)
	return cmd
}

func (c *mergeCommand) run(cmd *cobra.Command, folders []string) error {
	started := time.Now()
	if len(folders) == 0 {
		return errors.New("merge takes the folders of all shards, as in: mcvalidate merge shards/*")
	}
	r, err := mergeShards(cmd, folders)
	if err != nil {
		return err
	}
	out, err := checkpoint.Lock(c.out, teller(cmd))
	if err != nil {
		return err
	}
	defer out.Unlock()
	p := newProvenance(started, 1)
	p.Shards = len(folders)
	return c.printResults(cmd, r, c.out, saveResults(r, p, c.out))
}

func mergeShards(cmd *cobra.Command, folders []string) (*results.Results, error) {
	return interruptibly(cmd.Context(), func() (*results.Results, error) {
		return checkpoint.Merge(cmd.Context(), folders, teller(cmd))
	})
}
