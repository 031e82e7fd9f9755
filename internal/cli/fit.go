package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/fit"
	"github.com/mcvalidate/mcvalidate/internal/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/logfile"
	"github.com/mcvalidate/mcvalidate/internal/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const virtualAge, quasiRenewal = "virtual-age", "quasi-renewal"

type fitCommand struct {
	reading           logfile.Options
	codes             map[logfile.Kind]*[]string
	options           fit.Options
	confidence        float64
	bootstrap         int
	seed              uint64
	scenarioFile, out string
	format            format
}

func newFitCommand() *cobra.Command {
	c := fitCommand{codes: map[logfile.Kind]*[]string{}}
	cmd := &cobra.Command{
		Use:   "fit MODEL DATA name=value…",
		Short: "Fit a model to a log of failures and PMs",
		Long: `Fit virtual-age or quasi-renewal to a maintenance log (CSV, TSV or xlsx) by maximum likelihood.
What is given is held fixed, and the rest is estimated. With no cm_effect or pm_effect,
every effect is tried and the best by AIC is shown.`,
		Example: `  mcvalidate fit virtual-age pumps.csv --scenario pumps.yaml
  mcvalidate fit virtual-age pumps.xlsx cm_effect=ara1 pm_effect=ara1 pm=langseth_lindqvist --out report
  mcvalidate fit quasi-renewal pumps.csv 'lifetime=gamma(shape=3)' --times gaps`,
		RunE:              c.run,
		ValidArgsFunction: completeFitArgument,
	}
	addFlag(cmd, &c.options.BurnIn, words.ParseNumber, "burn-in", "T", "", "leave each record's time up to this age out of the likelihood")
	addFlag(cmd, &c.confidence, parseConfidence, "confidence", "P", "95%", "of the intervals")
	addFlag(cmd, &c.bootstrap, parseBootstrap, "bootstrap", "N", "199", "how many simulated logs test the fit; 0 skips the test")
	cmd.Flags().StringVar(&c.scenarioFile, "scenario", "", "write the fitted model to this `FILE`, for eval, simulate, optimize and run")
	cmd.Flags().StringVar(&c.out, "out", "", "write report.html into this `DIR`")
	addSeedFlag(cmd, &c.seed)
	addWorkersFlag(cmd, &c.options.Workers)
	addFormatFlag(cmd, &c.format)
	c.addLogFlags(cmd)
	cmd.Flags().SortFlags = false
	return cmd
}

func (c *fitCommand) addLogFlags(cmd *cobra.Command) {
	flags, r := cmd.Flags(), &c.reading
	flags.StringVar(&r.System, "system-column", "", "the `COLUMN` that names the system: its name, its number, or none")
	flags.StringVar(&r.Time, "time-column", "", "the `COLUMN` of times")
	flags.StringVar(&r.Type, "type-column", "", "the `COLUMN` of event types, or none if every row is a failure")
	for _, kind := range logfile.Kinds {
		c.codes[kind] = flags.StringSlice(string(kind), nil, "the `CODES` that mean "+kind.Meaning())
	}
	addChoice(cmd, &r.Times, "times", "", "what the times are", "ages", "gaps", "dates")
	addChoice(cmd, &r.DateOrder, "date-order", "", "the order of day, month and year", "dmy", "mdy", "ymd")
	flags.StringVar(&r.Start, "start", "", "the `DATE` on which the systems were new, for those with no start row")
	addChoice(cmd, &r.Decimal, "decimal", "", "the decimal mark in a number such as 1,234", "point", "comma")
	flags.StringVar(&r.Sheet, "sheet", "", "the `NAME` of the workbook's sheet")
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
		return []string{virtualAge, quasiRenewal}, cobra.ShellCompDirectiveNoFileComp
	}
	if m, err := catalog.FindModel(args[0]); err == nil && len(args) > 1 {
		return completePair(m, args[2:], typed)
	}
	return nil, cobra.ShellCompDirectiveDefault
}

func (c *fitCommand) run(cmd *cobra.Command, args []string) error {
	if len(args) < 2 || strings.Contains(args[1], "=") && !exists(args[1]) {
		return errors.New("name a model and a log, as in: mcvalidate fit virtual-age pumps.csv")
	}
	request, err := readFitRequest(args[0], args[2:])
	if err != nil {
		return err
	}
	if sameFile(args[1], c.scenarioFile) {
		return errors.New("--scenario names the log itself; give the file to write, such as fitted.yaml")
	}
	log, err := interruptibly(cmd.Context(), func() (*logfile.Log, error) { return c.readLog(args[1]) })
	if err != nil {
		return err
	}
	a := &analysis{command: c, request: request, file: words.Line(args[1]), log: log}
	if err := a.carryOut(cmd); err != nil {
		printWarnings(cmd, log.Warnings) // a wrong reading may be the cause
		return fmt.Errorf("cannot fit %s (%s): %w", a.file, a.logSummary(), err)
	}
	// The result is printed even if a file cannot be written.
	return errors.Join(a.print(cmd), a.writeFiles(cmd))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (c *fitCommand) readLog(path string) (*logfile.Log, error) {
	content, err := table.ReadFile(path)
	if err != nil {
		return nil, err
	}
	c.reading.Codes = map[logfile.Kind][]string{}
	for kind, codes := range c.codes {
		c.reading.Codes[kind] = *codes
	}
	return logfile.Read(path, content, c.reading)
}

func (a *analysis) writeFiles(cmd *cobra.Command) error {
	c := a.command
	if c.scenarioFile != "" {
		text, err := a.scenario()
		if err != nil {
			return err
		}
		if err := writeKeepingOld(cmd, c.scenarioFile, text); err != nil {
			return err
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s%s\n", words.Line(c.scenarioFile), a.nextStep())
	}
	if c.out == "" {
		return nil
	}
	curves, err := a.best.Curves(cmd.Context())
	if err != nil {
		return err
	}
	path := filepath.Join(c.out, "report.html")
	if err := atomicfile.Write(path, a.report(curves, cmd.Root().Version).HTML()); err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Wrote", words.Line(path))
	return nil
}
