package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/report"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const allFormats format = "all"

type reportCommand struct {
	format format
	out    string
}

func newReportCommand() *cobra.Command {
	var c reportCommand
	cmd := &cobra.Command{
		Use:   "report RESULTS.json",
		Short: "Render results again, in any form, without simulating",
		Long: `Render a results file as a page, as tables or as figures.

With no --format, every form is written beside the results file, or into --out.
A form that is one file goes to standard output unless --out is given.`,
		Example: `  mcvalidate report results/latest/results.json
  mcvalidate report results/latest/results.json --format markdown
  mcvalidate report results/latest/results.json --format pdf --out paper`,
		Args:              oneResultsFile,
		ValidArgsFunction: completeResultsFile,
		RunE:              c.run,
	}
	var choices []format
	for _, f := range report.Formats {
		choices = append(choices, format(f.Name))
	}
	addChoice(cmd, &c.format, "format", string(allFormats), "the form", append(choices, allFormats)...)
	cmd.Flags().StringVar(&c.out, "out", "", "write into this `DIR`")
	return cmd
}

func oneResultsFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one results file, as in: %s %s/results.json", cmd.Name(), cmd.CommandPath(), defaultOut)
	}
	return nil
}

func completeResultsFile(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"json"}, cobra.ShellCompDirectiveFilterFileExt
}

// readResults takes a results file, or the folder of a run. It returns the file's path too.
func readResults(cmd *cobra.Command, path string) (*results.Results, string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, "results.json")
	}
	r, err := interruptibly(cmd.Context(), func() (*results.Results, error) { return results.Read(path) })
	return r, path, err
}

func (c *reportCommand) run(cmd *cobra.Command, args []string) error {
	r, source, err := readResults(cmd, args[0])
	if err != nil {
		return err
	}
	for _, f := range report.Formats {
		switch chosen := format(f.Name) == c.format; {
		case chosen && !f.Many && c.out == "":
			return printReport(cmd, r, f)
		case chosen || c.format == allFormats && format(f.Name) != jsonFormat:
			if err := saveReport(cmd, r, f, source, cmp.Or(c.out, filepath.Dir(source))); err != nil {
				return err
			}
		}
	}
	return nil
}

func printReport(cmd *cobra.Command, r *results.Results, f report.Format) error {
	out := cmd.OutOrStdout()
	if format(f.Name) == textFormat {
		return report.Text(out, r, usesColor(out))
	}
	return f.Render(r, func(_ string, content []byte) error {
		_, err := out.Write(content)
		return err
	})
}

func saveReport(cmd *cobra.Command, r *results.Results, f report.Format, source, folder string) error {
	files := 0
	err := f.Render(r, func(name string, content []byte) error {
		path := filepath.Join(folder, filepath.FromSlash(name))
		if sameFile(path, source) {
			return fmt.Errorf("the %s form would replace %s, which it is made from; give another --out",
				f.Name, words.Line(source))
		}
		files++
		return cmp.Or(cmd.Context().Err(), atomicfile.Write(path, content))
	})
	if err != nil {
		return err
	}
	written := words.Line(filepath.Join(folder, f.File))
	if f.Many {
		written = words.Count(files, f.Name+" file") + " into " + written
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Wrote", written)
	return nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
