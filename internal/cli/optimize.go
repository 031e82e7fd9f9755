package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/report/optimumreport"
	"github.com/mcvalidate/mcvalidate/internal/study/optimum"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/sim"
)

// slack is the loss within which other arguments count as nearly as good.
const slack = 0.01

type optimizeCommand struct {
	subject
	over, formula, out string
	from, to           float64
	options            compare.Options
	method             sim.Method
	format             format
}

func newOptimizeCommand() *cobra.Command {
	var c optimizeCommand
	cmd := &cobra.Command{
		Use:   "optimize MODEL QUANTITY name=value… --over NAME",
		Short: "Find the best period, or the best value of any other parameter",
		Long: `Find the value of a parameter that makes a quantity best: the highest availability, the lowest cost.
Where there is no exact formula it searches by simulation.`,
		Example: "  mcvalidate optimize age-replacement availability 'lifetime=weibull(shape=2.5, scale=1000)' " +
			"pm_time=4 repair_time=24 --over age",
		RunE: c.run,
	}
	c.addTo(cmd)
	addFlag(cmd, &c.over, func(name string) (string, error) {
		if c.over != "" && c.over != name {
			return "", fmt.Errorf("%s is varied already, and a search takes one parameter", words.Quote(c.over))
		}
		return name, nil
	}, "over", "NAME", "", "the parameter to vary (default the period or age of PM)")
	complete(cmd, "over", func(args []string) []string {
		if _, err := c.readModel(args); err != nil {
			return nil
		}
		return c.parameters.Model.ParameterNames()
	})
	c.addFormulaFlags(cmd, &c.formula)
	addFlag(cmd, &c.from, words.ParseNumber, "from", "X", "", "the least value to try")
	addFlag(cmd, &c.to, words.ParseNumber, "to", "X", "", "the greatest value to try")
	cmd.Flags().StringVar(&c.out, "out", "", "write report.html into this `DIR`")
	addSimulationFlags(cmd, &c.options, &c.method)
	addFormatFlag(cmd, &c.format)
	return cmd
}

func (c *optimizeCommand) run(cmd *cobra.Command, args []string) error {
	problem, err := c.pose(cmd, args)
	if err != nil {
		return err
	}
	found, err := interruptibly(cmd.Context(), func() (optimum.Policy, error) {
		return optimum.Find(cmd.Context(), problem, optimum.Simulation{Method: c.method, Options: c.options})
	})
	if err != nil {
		return err
	}
	report := optimumreport.Report{Policy: found, Options: c.options}
	if c.out != "" {
		page := report.HTML(found.Curve(cmd.Context()), cmd.Root().Version)
		if err := cmd.Context().Err(); err != nil { // the curve has gaps
			return err
		}
		if err := atomicfile.Write(filepath.Join(c.out, "report.html"), page); err != nil {
			return err
		}
	}
	if c.format == jsonFormat {
		return printJSON(cmd, report.JSON())
	}
	printWarnings(cmd, found.Warnings)
	fmt.Fprintln(cmd.OutOrStdout(), report.Headline())
	return printRows(cmd.OutOrStdout(), "  ", report.Facts()...)
}

func (c *optimizeCommand) pose(cmd *cobra.Command, args []string) (optimum.Problem, error) {
	if err := c.read(args); err != nil {
		return optimum.Problem{}, err
	}
	c.over = cmp.Or(c.over, c.parameters.Model.InRole(catalog.Period))
	if c.over == "" {
		return optimum.Problem{}, errors.New("--over is missing; name the parameter to vary")
	}
	formula, err := c.quantity.Formula(c.formula)
	if err != nil {
		return optimum.Problem{}, err
	}
	problem, err := optimum.Pose(c.parameters, c.quantity, c.over)
	if err != nil {
		return problem, err
	}
	problem.Formula, problem.Slack = formula.Name, slack
	if cmd.Flags().Changed("from") {
		problem.From = c.from
		if c.from != 0 { // 0 may be a limit that is never reached
			_, err = problem.At(c.from)
		}
	}
	if cmd.Flags().Changed("to") && err == nil {
		problem.To = c.to
		_, err = problem.At(c.to)
	}
	if err == nil && problem.From >= problem.To {
		err = fmt.Errorf("--from is %s and --to is %s; --from must be the smaller",
			words.Exact(problem.From), words.Exact(problem.To))
	}
	expression, syntaxErr := c.parseExpression(cmd)
	if err := cmp.Or(err, syntaxErr); err != nil {
		return problem, err
	}
	if expression != nil {
		return problem.ByExpression(cmd.Context(), expression, c.maxSteps)
	}
	return problem, problem.Flat()
}
