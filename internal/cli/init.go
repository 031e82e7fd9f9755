package cli

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
)

func newInitCommand() *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   "init [NAME]",
		Short: "Write a scenario to edit: a starter, or a copy of a built-in one",
		Args:  cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return scenario.BuiltInNames(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			files, err := scenario.Files(strings.Join(args, ""))
			if err != nil {
				return err
			}
			return writeNew(cmd, folder, files)
		},
	}
	cmd.Flags().StringVar(&folder, "out", ".", "write into this `DIR`")
	return cmd
}

// writeNew writes all of the files, or none if that would lose a user's work.
func writeNew(cmd *cobra.Command, folder string, files []scenario.File) error {
	for i := range files {
		files[i].Path = filepath.Join(folder, files[i].Path)
		existing, err := os.ReadFile(files[i].Path)
		isSchema := strings.HasSuffix(files[i].Path, ".json")
		if err == nil && !isSchema && !bytes.Equal(existing, files[i].Content) {
			return fmt.Errorf("%s exists, and init overwrites nothing; move it away, or give --out DIR", files[i].Path)
		}
	}
	for _, file := range files {
		if err := atomicfile.Write(file.Path, file.Content); err != nil {
			return err
		}
		fmt.Fprintln(cmd.OutOrStdout(), "Wrote", file.Path)
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), "Next: mcvalidate run", files[0].Path)
	return err
}
