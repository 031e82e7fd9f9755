package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

type evalCommand struct {
	subject
	formula string
	format  format
}

func newEvalCommand() *cobra.Command {
	var c evalCommand
	cmd := &cobra.Command{
		Use:   "eval MODEL QUANTITY name=value…",
		Short: "Compute a quantity with a formula, or an expression of your own",
		Example: "  mcvalidate eval quasi-renewal failures 'lifetime=gamma(shape=3, scale=3)' " +
			"ratio=0.6 time=10 max_failures=50",
		RunE: c.run,
	}
	c.addTo(cmd)
	c.addFormulaFlags(cmd, &c.formula)
	addFormatFlag(cmd, &c.format)
	return cmd
}

// An evaluation is a value with what gave it.
type evaluation struct {
	Value      results.Number `json:"value"`
	Infinite   int            `json:"infinite,omitzero"`
	ErrorBound float64        `json:"error_bound"`
	// Estimated says that the bound is an estimate.
	Estimated bool     `json:"bound_is_estimate,omitzero"`
	Formula   string   `json:"formula"`
	Source    string   `json:"source"`
	Warnings  []string `json:"warnings"`
}

func (c *evalCommand) run(cmd *cobra.Command, args []string) error {
	expression, err := c.parseExpression(cmd)
	if err != nil {
		return err
	}
	var found evaluation
	if expression != nil {
		found, err = c.byExpression(cmd, args, expression)
	} else {
		found, err = c.byFormula(cmd, args)
	}
	if err != nil {
		return err
	}
	if c.format == jsonFormat {
		found.Warnings = neverNull(found.Warnings)
		return printJSON(cmd, found)
	}
	printWarnings(cmd, found.Warnings)
	value, bound := words.ToPrecision(float64(found.Value), 10*found.ErrorBound), fmt.Sprintf("%.2g", found.ErrorBound)
	if found.Infinite != 0 {
		value = words.Exact(float64(found.Value))
	}
	if found.Estimated {
		bound += " (an estimate)"
	}
	return printRows(cmd.OutOrStdout(), "",
		[]string{cmp.Or(string(c.quantity.Name), "value"), value},
		[]string{"error bound", bound},
		[]string{"formula", found.Formula + ": " + words.Line(found.Source)})
}

func (c *evalCommand) byFormula(cmd *cobra.Command, args []string) (evaluation, error) {
	if err := c.read(args); err != nil {
		return evaluation{}, err
	}
	formula, err := c.quantity.Formula(c.formula)
	if err != nil {
		return evaluation{}, err
	}
	subject, err := c.parameters.Case(c.quantity)
	if err != nil {
		return evaluation{}, err
	}
	status := newStatusLine(cmd.ErrOrStderr())
	defer status.close()
	workspace := catalog.Workspace{Progress: status.set}
	r, err := interruptibly(cmd.Context(), func() (analytic.Result, error) {
		return subject.Evaluate(cmd.Context(), &workspace, formula.Name)
	})
	return evaluation{
		Value: results.Number(r.Value), Infinite: results.SignOfInfinity(r.Value),
		ErrorBound: r.ErrorBound, Estimated: r.Estimated,
		Formula: string(formula.Name), Source: formula.Source, Warnings: r.Warnings,
	}, err
}

// byExpression needs no quantity, and with no parameters no model either.
func (c *evalCommand) byExpression(cmd *cobra.Command, args []string, expression *lang.Node) (evaluation, error) {
	found := evaluation{Formula: "expression", Source: strings.Join(strings.Fields(c.expression), " ")}
	c.parameters, c.quantityIsOptional = new(catalog.Model).Defaults(), true
	if len(args) > 0 || c.scenarioFile != "" {
		if err := c.read(args); err != nil {
			return found, err
		}
	}
	if c.quantity.Name != "" {
		subject, err := c.parameters.Case(c.quantity)
		if err != nil {
			return found, err
		}
		found.Warnings = subject.Warnings()
	}
	program := lang.NewProgram(c.parameters.Scope(), lang.NewBudgetOf(cmd.Context(), c.maxSteps))
	if err := program.CheckDefinitions(); err != nil {
		return found, err
	}
	x, err := interruptibly(cmd.Context(), func() (numeric.Bounded, error) {
		return program.Evaluate(expression, lang.ClaimContext)
	})
	if err == nil && !results.Number(x.Value+x.Bound).Defined() {
		err = expression.Source().Errorf("it has no finite value here, but %v ± %v", x.Value, x.Bound)
	}
	found.Value, found.ErrorBound = results.Number(x.Value), x.Bound
	return found, err
}
