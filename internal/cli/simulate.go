package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/files/logfile"
	"github.com/mcvalidate/mcvalidate/internal/report"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study/portrait"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

const defaultReplications = 1_000_000

type simulateCommand struct {
	subject
	options      compare.Options
	method       sim.Method
	replications int64
	precision    float64
	trace        bool
	explain      bool
	out          string
	log          string
	systems      int64
	format       format
}

func newSimulateCommand() *cobra.Command {
	var c simulateCommand
	cmd := &cobra.Command{
		Use:   "simulate MODEL QUANTITY name=value…",
		Short: "Estimate a quantity by simulation",
		Long: `Estimate a quantity by simulation, with its interval.
A replication is one history, or for a steady state one renewal cycle.`,
		Example: `  mcvalidate simulate k-out-of-m unavailability units=8 needed=4 crews=2 ` +
			`failure_rate=0.001 repair_rate=1 --precision 1%
  mcvalidate simulate age-replacement availability 'lifetime=weibull(shape=2, scale=10)' ` +
			`age=8 pm_time=0.1 repair_time=1 --trace`,
		RunE: c.run,
	}
	c.addTo(cmd)
	addFlag(cmd, &c.replications, positiveCount, "replications", "N", "", "how many to play (default 1e6)")
	addFlag(cmd, &c.precision, parseShare, "precision", "P", "",
		"play until the interval's half-width is this share of the estimate, as in 0.1%")
	cmd.Flags().BoolVar(&c.trace, "trace", false, "print the events of one replication")
	cmd.Flags().BoolVar(&c.explain, "explain", false, "print how the quantity would be estimated, and why")
	cmd.Flags().StringVar(&c.out, "out", "", "with --trace, draw the history in this `DIR`")
	cmd.Flags().StringVar(&c.log, "log", "",
		"write simulated maintenance records to this `FILE`, in the form that fit reads")
	addFlag(cmd, &c.systems, positiveCount, "systems", "N", "1", "how many systems --log records")
	cmd.MarkFlagsMutuallyExclusive("replications", "precision", "trace", "log", "explain")
	addSimulationFlags(cmd, &c.options, &c.method)
	addFormatFlag(cmd, &c.format)
	return cmd
}

func (c *simulateCommand) run(cmd *cobra.Command, args []string) error {
	c.forLog = c.log != ""
	if !c.forLog && cmd.Flags().Changed("systems") {
		return errors.New("--systems goes with --log FILE")
	}
	if !c.trace && c.out != "" {
		return errors.New("--out goes with --trace")
	}
	if err := c.read(args); err != nil {
		return err
	}
	subject, err := c.parameters.Case(c.quantity)
	switch {
	case err != nil:
		return err
	case c.log != "":
		return c.writeLog(cmd, subject)
	case c.trace:
		return c.printTrace(cmd, subject)
	case c.explain:
		return c.printPlan(cmd, subject)
	}
	found, err := c.measure(cmd, subject)
	if err != nil && (cmd.Context().Err() == nil || found.Replications == 0) {
		return err
	}
	return cmp.Or(c.print(cmd, found), err)
}

func (c *simulateCommand) measure(cmd *cobra.Command, subject catalog.Case) (compare.Estimate, error) {
	status := newStatusLine(cmd.ErrOrStderr())
	defer status.close()
	experiment, err := subject.Experiment(cmd.Context(), c.method)
	if err != nil {
		return compare.Estimate{}, err
	}
	if c.replications > 0 {
		c.options.MaxReplications, c.options.MaxEvents = c.replications, math.MaxInt64
	} else if c.precision == 0 {
		c.options.MaxReplications = min(defaultReplications, c.options.MaxReplications)
	}
	var latest compare.Estimate
	c.options.Look = func(found []compare.Result) {
		latest = found[0].Estimate
		done := float64(latest.Replications) / float64(c.options.MaxReplications)
		if excess := (latest.High - latest.Low) / 2 / math.Abs(c.precision*latest.Value); excess > 1 {
			done = max(done, 1/excess/excess)
		}
		status.set(fmt.Sprintf("%s after %s%s", words.ToPrecision(latest.Value, report.Precision(latest)),
			words.Count(latest.Replications, "replication"), status.timeLeft(0, done)))
	}
	found, err := compare.Measure(cmd.Context(), experiment, c.options, c.precision)
	switch {
	case err != nil:
		found = latest
		found.Warnings = append(found.Warnings, "the simulation was interrupted, and this is what it had found")
	case found.Doubt != "":
		found.Warnings = append(found.Warnings, "the interval cannot be trusted: "+found.Doubt)
	case found.Open != "":
		found.Warnings = append(found.Warnings, "the interval is open: "+found.Open)
	case c.precision > 0 && !found.Reaches(c.precision):
		found.Warnings = append(found.Warnings,
			"the budget ended before the precision was reached; --max-replications raises it")
	}
	return found.Within(subject.Range()), err
}

func (c *simulateCommand) print(cmd *cobra.Command, e compare.Estimate) error {
	if c.format == jsonFormat {
		return printJSON(cmd, struct {
			Estimate     results.Number `json:"estimate"`
			StdError     results.Number `json:"std_error"`
			Low          results.Number `json:"low"`
			High         results.Number `json:"high"`
			Confidence   float64        `json:"confidence"`
			Replications int64          `json:"replications"`
			Events       int64          `json:"events"`
			Method       string         `json:"method"`
			RestsOn      string         `json:"rests_on,omitempty"`
			Warnings     []string       `json:"warnings"`
		}{
			results.Number(e.Value), results.Number(e.StdError), results.Number(e.Low), results.Number(e.High),
			c.options.Confidence, e.Replications, e.Events, e.Technique, e.RestsOn, neverNull(e.Warnings),
		})
	}
	printWarnings(cmd, e.Warnings)
	rows := [][]string{
		{string(c.quantity.Name), words.ToPrecision(e.Value, report.Precision(e))},
		report.IntervalRow(e, c.options.Confidence),
		{"standard error", words.ToPrecision(e.StdError, e.StdError)},
		{"replications", fmt.Sprintf("%d, with %s", e.Replications, words.Count(e.Events, "event"))},
		{"method", e.Technique},
	}
	if e.RestsOn != "" {
		rows = append(rows, []string{"rests on", e.RestsOn})
	}
	return printRows(cmd.OutOrStdout(), "", rows...)
}

func (c *simulateCommand) printPlan(cmd *cobra.Command, subject catalog.Case) error {
	experiment, err := subject.Experiment(cmd.Context(), c.method)
	if err != nil {
		return err
	}
	if c.format == jsonFormat {
		return printJSON(cmd, struct {
			Plan string `json:"plan"`
		}{experiment.Explain()})
	}
	_, err = fmt.Fprint(cmd.OutOrStdout(), experiment.Explain())
	return err
}

func (c *simulateCommand) printTrace(cmd *cobra.Command, subject catalog.Case) error {
	experiment, err := subject.Tracer(cmd.Context())
	if err != nil {
		return err
	}
	steps, reward, length, err := sim.Trace(cmd.Context(), experiment, c.options.Seed)
	if err != nil {
		return err
	}
	if c.out != "" {
		if err := c.drawTrace(cmd); err != nil {
			return err
		}
	}
	if c.format == jsonFormat {
		return printJSON(cmd, struct {
			Trace  []sim.Step `json:"trace"`
			Reward float64    `json:"reward"`
			Length float64    `json:"length"`
		}{neverNull(steps), reward, length})
	}
	rows, digits := [][]string{{"time", "event"}}, digitsToTellApart(steps)
	for _, step := range steps {
		rows = append(rows, []string{words.Short(step.Time, digits), step.Event})
	}
	if err := printRows(cmd.OutOrStdout(), "", rows...); err != nil {
		return err
	}
	name := cmp.Or(c.quantity.Complement, c.quantity.Name)
	_, err = fmt.Fprintf(cmd.OutOrStdout(),
		"\nThis replication adds %s above the line and %s below it to the ratio that estimates %s.\n",
		words.Short(reward, 6), words.Short(length, 6), name)
	if err == nil && c.out != "" {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "It is drawn in %s\n", words.Line(filepath.Join(c.out, report.TracePage)))
	}
	return err
}

func (c *simulateCommand) drawTrace(cmd *cobra.Command) error {
	drawn, err := portrait.First(cmd.Context(), c.parameters, c.quantity, c.options.Seed)
	if err != nil {
		return err
	}
	return report.Trace(c.parameters.Model, drawn, c.options.Seed, func(name string, content []byte) error {
		return atomicfile.Write(filepath.Join(c.out, name), content)
	})
}

func (c *simulateCommand) writeLog(cmd *cobra.Command, subject catalog.Case) error {
	const mostRows = 4_000_000 // fit can read so many
	recorder, ok := subject.(catalog.Recorder)
	if !ok {
		return errors.New("--log needs a model with repairs and PMs that fit can read; --trace shows a history of this one")
	}
	next, err := recorder.Records(c.options.Seed)
	if err != nil {
		return err
	}
	var records []model.Record
	events := 0
	for range c.systems {
		record, err := next()
		if err = cmp.Or(err, cmd.Context().Err()); err != nil {
			return err
		}
		records, events = append(records, record), events+len(record.Events)
		if events+len(records) > mostRows {
			return errors.New("the log passes the limit of 4e6 rows; lower --systems or time")
		}
	}
	var log bytes.Buffer
	if err := logfile.Write(&log, records); err != nil {
		return err
	}
	if err := writeKeepingOld(cmd, c.log, log.Bytes()); err != nil {
		return err
	}
	if c.format == jsonFormat {
		return printJSON(cmd, struct {
			Log     string `json:"log"`
			Systems int    `json:"systems"`
			Events  int    `json:"events"`
		}{c.log, len(records), events})
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s of %s to %s\n",
		words.Count(events, "event"), words.Count(len(records), "system"), words.Line(c.log))
	return err
}

// digitsToTellApart keeps a short delay visible late in a long history.
func digitsToTellApart(steps []sim.Step) int {
	const fewest, most = 6, 12
	digits := fewest
	for i := 1; i < len(steps); i++ {
		before, time := steps[i-1].Time, steps[i].Time
		for before != time && digits < most && words.Short(before, digits) == words.Short(time, digits) {
			digits++
		}
	}
	return digits
}
