package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/fit"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/files/logfile"
	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/fitting"
	"github.com/mcvalidate/mcvalidate/internal/report/fitreport"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

type fitCommand struct {
	reading           logfile.Options
	codes             map[logfile.Kind]*[]string
	columns           map[logfile.Role]*[]string
	settings          fitting.Settings
	scenarioFile, out string
	format            format
}

func newFitCommand() *cobra.Command {
	c := fitCommand{codes: map[logfile.Kind]*[]string{}, columns: map[logfile.Role]*[]string{}}
	cmd := &cobra.Command{
		Use:   "fit MODEL DATA… name=value…",
		Short: "Fit a model to a log of failures and PMs, or a law to life data",
		Long: `Fit virtual-age or quasi-renewal to a maintenance log (CSV, TSV or xlsx) by maximum likelihood.
What is given is held fixed, and the rest is estimated. With no cm_effect or pm_effect,
every effect is tried and the best by AIC is shown. Several files or sheets make one log.

"fit life" fits a law to units that fail once, with suspensions, counts, late entry and intervals.
With lifetime=all, the laws are ranked by AIC.`,
		Example: `  mcvalidate fit virtual-age pumps.csv --scenario pumps.yaml
  mcvalidate fit virtual-age pumps.xlsx cm_effect=ara1 pm_effect=ara1 pm=langseth_lindqvist --out report
  mcvalidate fit quasi-renewal pumps.csv 'lifetime=gamma(shape=3)' --times gaps
  mcvalidate fit virtual-age repairs.csv services.csv --start 2020-06-01 --until 2024-04-01
  mcvalidate fit life bearings.csv lifetime=all --scenario bearings.yaml --out report`,
		RunE:              c.run,
		ValidArgsFunction: completeFitArgument,
	}
	addFlag(cmd, &c.settings.BurnIn, words.ParseNumber, "burn-in", "T", "",
		"leave each record's time up to this age out of the likelihood")
	addFlag(cmd, &c.settings.Confidence, parseConfidence, "confidence", "P", "95%", "of the intervals")
	addFlag(cmd, &c.settings.Bootstrap, parseBootstrap, "bootstrap", "N", "199",
		"how many simulated logs test the fit; 0 skips the test")
	cmd.Flags().StringVar(&c.scenarioFile, "scenario", "",
		"write the fitted model to this `FILE`, for eval, simulate, optimize and run")
	cmd.Flags().StringVar(&c.out, "out", "", "write report.html into this `DIR`")
	addSeedFlag(cmd, &c.settings.Seed)
	addWorkersFlag(cmd, &c.settings.Workers)
	addFormatFlag(cmd, &c.format)
	c.addLogFlags(cmd)
	cmd.Flags().SortFlags = false
	return cmd
}

func (c *fitCommand) addLogFlags(cmd *cobra.Command) {
	flags, r := cmd.Flags(), &c.reading
	flags.StringVar(&r.Start, "start", "", "the `DATE` on which the systems were new, for those with no start row")
	flags.StringVar(&r.Until, "until", "", "the `AGE|DATE` up to which the systems were watched, "+
		"for those with no end row")
	for _, role := range logfile.Roles {
		c.columns[role] = flags.StringArray(role.Flag(), nil,
			"the `COLUMN` that holds "+role.Meaning()+": its name, its number, or none")
	}
	for _, kind := range logfile.Kinds {
		c.codes[kind] = flags.StringSlice(string(kind), nil, "the `CODES` that mean "+kind.Meaning())
	}
	addChoice(cmd, &r.Layout, "layout", "", "a row for each event, or a row, column or sheet for each system",
		logfile.Layouts...)
	addChoice(cmd, &r.Unnamed, "unnamed", "", "what to do with a row that names no system", logfile.UnnamedChoices...)
	addChoice(cmd, &r.Times, "times", "", "what the times are", logfile.Forms...)
	addChoice(cmd, &r.DateOrder, "date-order", "", "the order of day, month and year", "dmy", "mdy", "ymd")
	addChoice(cmd, &r.Decimal, "decimal", "", "the decimal mark in a number such as 1,234", "point", "comma")
	flags.StringArrayVar(&r.Sheets, "sheet", nil, "the `NAME` of a sheet to read; give it once for each")
}

func (c *fitCommand) readingOptions() logfile.Options {
	options := c.reading
	options.Codes, options.Columns = map[logfile.Kind][]string{}, map[logfile.Role][]string{}
	for kind, codes := range c.codes {
		options.Codes[kind] = *codes
	}
	for role, columns := range c.columns {
		options.Columns[role] = slices.DeleteFunc(*columns, func(name string) bool { return name == "" })
	}
	options.Sheets = slices.DeleteFunc(options.Sheets, func(name string) bool { return name == "" })
	return options
}

func parseBootstrap(text string) (int, error) {
	n, err := words.ParseCount(text)
	if err != nil || n > fit.MostReplicates {
		return 0, fmt.Errorf("it must be a whole number from 0 to %d", fit.MostReplicates)
	}
	return int(n), nil
}

func completeFitArgument(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return fitting.Models, cobra.ShellCompDirectiveNoFileComp
	}
	name := args[0]
	if name == fitting.LifeModel {
		name = fitting.LifeScenario
	}
	if m, err := catalog.FindModel(name); err == nil && len(args) > 1 {
		return completePair(m, args[2:], typed)
	}
	return nil, cobra.ShellCompDirectiveDefault
}

func (c *fitCommand) run(cmd *cobra.Command, args []string) error {
	var paths, pairs []string
	for _, arg := range args[min(1, len(args)):] {
		if strings.Contains(arg, "=") && !exists(arg) {
			pairs = append(pairs, arg)
		} else {
			paths = append(paths, arg)
		}
	}
	if len(paths) == 0 {
		return errors.New("name a model and a log, as in: mcvalidate fit virtual-age pumps.csv")
	}
	if slices.ContainsFunc(paths, func(path string) bool { return sameFile(path, c.scenarioFile) }) {
		return errors.New("--scenario names the log itself; give the file to write, such as fitted.yaml")
	}
	analyse := c.fitLog
	if strings.EqualFold(args[0], fitting.LifeModel) {
		analyse = c.fitLives
	}
	status, stages := newStatusLine(cmd.ErrOrStderr()), 0
	status.set("fitting")
	c.settings.Plots, c.settings.StageDone = c.out != "", func() {
		stages++
		status.set(fmt.Sprintf("%d of 3 stages done (estimate, intervals, checks)", stages))
	}
	report, warnings, err := analyse(cmd.Context(), args[0], paths, pairs)
	status.close()
	if err != nil {
		printWarnings(cmd, warnings) // a wrong reading may be the cause
		return err
	}
	// The result is printed even if a file cannot be written.
	return errors.Join(c.print(cmd, report, warnings), c.writeFiles(cmd, report))
}

func (c *fitCommand) fitLog(
	ctx context.Context, model string, paths, pairs []string,
) (fitreport.Report, []string, error) {
	request, err := fitting.NewRequest(model, pairs)
	if err != nil {
		return nil, nil, err
	}
	log, err := readData(ctx, paths, c.readingOptions(), logfile.Read)
	if err != nil {
		return nil, nil, err
	}
	analysis, err := fitting.OfLog(ctx, request, log, c.settings)
	if err != nil {
		return nil, log.Warnings, fmt.Errorf("cannot fit %s (%s): %w", joined(paths), log.Summary(), err)
	}
	return fitreport.OfLog(analysis, joined(paths)), analysis.Warnings, nil
}

func (c *fitCommand) fitLives(
	ctx context.Context, _ string, paths, pairs []string,
) (fitreport.Report, []string, error) {
	request, err := fitting.NewLifeRequest(pairs)
	if err != nil {
		return nil, nil, err
	}
	data, err := readData(ctx, paths, c.readingOptions(), logfile.ReadLives)
	if err != nil {
		return nil, nil, err
	}
	analysis, err := fitting.OfLives(ctx, request, data, c.settings)
	if err != nil {
		return nil, data.Warnings, fmt.Errorf("cannot fit %s (%s): %w", joined(paths), data.Summary(), err)
	}
	return fitreport.OfLives(analysis, joined(paths)), analysis.Warnings, nil
}

func joined(paths []string) string { return words.Line(strings.Join(paths, ", ")) }

func readData[T any](ctx context.Context, paths []string, options logfile.Options,
	read func([]logfile.File, logfile.Options) (*T, error)) (*T, error) {
	return interruptibly(ctx, func() (*T, error) {
		files := make([]logfile.File, len(paths))
		for i, path := range paths {
			content, err := table.ReadFile(path)
			if err != nil {
				return nil, err
			}
			files[i] = logfile.File{Name: path, Content: content}
		}
		return read(files, options)
	})
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (c *fitCommand) print(cmd *cobra.Command, report fitreport.Report, warnings []string) error {
	if c.format == jsonFormat {
		encoded, err := report.JSON()
		if err == nil {
			_, err = cmd.OutOrStdout().Write(encoded)
		}
		return err
	}
	printWarnings(cmd, warnings)
	_, err := fmt.Fprint(cmd.OutOrStdout(), report.Text())
	return err
}

func (c *fitCommand) writeFiles(cmd *cobra.Command, report fitreport.Report) error {
	if c.scenarioFile != "" {
		text, err := report.Scenario()
		if err != nil {
			return err
		}
		if err := writeKeepingOld(cmd, c.scenarioFile, text); err != nil {
			return err
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s%s\n", words.Line(c.scenarioFile), report.NextStep(c.scenarioFile))
	}
	if c.out == "" {
		return nil
	}
	path := filepath.Join(c.out, "report.html")
	if err := atomicfile.Write(path, report.HTML(cmd.Root().Version)); err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Wrote", words.Line(path))
	return nil
}
