package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A subject is what "MODEL QUANTITY name=value…" names. A scenario may stand in
// for the model and some parameters.
type subject struct {
	scenarioFile string
	// forLog lets the quantity be the one that the model logs, and quantityIsOptional lets there be none.
	forLog, quantityIsOptional bool
	// expression, unless empty, stands in for the formula.
	expression string
	maxSteps   int64
	warn       func(string)

	parameters catalog.Parameters
	quantity   catalog.Quantity
}

func (s *subject) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.scenarioFile, "scenario", "",
		"take the model and its parameters from this `FILE`; name=value overrides them")
	cmd.ValidArgsFunction = s.completeArgument
	s.warn = func(warning string) { printWarnings(cmd, []string{warning}) }
}

// readModel returns the arguments that follow the model.
func (s *subject) readModel(args []string) (rest []string, err error) {
	if s.scenarioFile != "" {
		s.parameters, err = scenario.LoadParameters(s.scenarioFile, s.warn)
		if err != nil || len(args) == 0 {
			return args, err
		}
		i := words.Find(args[0], catalog.ModelNames())
		if i >= 0 && words.Find(args[0], s.parameters.Model.QuantityNames()) < 0 {
			s.parameters, args = s.parameters.For(catalog.Models[i]), args[1:]
		}
		return args, nil
	}
	if len(args) == 0 {
		return nil, fmt.Errorf("name a model, or give --scenario FILE; the models are %s",
			strings.Join(catalog.ModelNames(), ", "))
	}
	m, err := catalog.FindModel(args[0])
	if err != nil {
		return nil, err
	}
	s.parameters = m.Defaults()
	return args[1:], nil
}

func (s *subject) read(args []string) error {
	args, err := s.readModel(args)
	if err != nil {
		return err
	}
	m, name := s.parameters.Model, ""
	if s.forLog {
		name = string(m.Logged)
	}
	if len(args) > 0 && !strings.Contains(args[0], "=") {
		name, args = args[0], args[1:]
	}
	switch {
	case name != "":
		s.quantity, err = m.Quantity(name)
	case !s.quantityIsOptional:
		err = errors.New("name a quantity; " + m.Name + " has " + strings.Join(texts(m.QuantityNames()), ", "))
	}
	if err != nil {
		return err
	}
	for _, pair := range args {
		name, value, _ := strings.Cut(pair, "=")
		if joined := words.Joined(value); joined != "" && s.warn != nil {
			s.warn(words.Line(name) + ": " + joined)
		}
	}
	s.parameters, err = s.parameters.WithPairs(args...)
	return err
}

// completeArgument offers models, then quantities, then parameters and their words.
func (s *subject) completeArgument(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	const plain = cobra.ShellCompDirectiveNoFileComp
	if len(args) == 0 && s.scenarioFile == "" {
		return catalog.ModelNames(), plain
	}
	rest, err := s.readModel(args)
	switch {
	case err != nil:
		return nil, plain
	case len(rest) == 0:
		return texts(s.parameters.Model.QuantityNames()), plain
	}
	return completePair(s.parameters.Model, rest, typed)
}

// completePair offers the parameters that the arguments lack, and after "=" their words or laws.
func completePair(m *catalog.Model, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	const unfinished = cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	var offers []string
	for _, p := range m.Parameters {
		start := p.Name + "="
		values := p.Choices
		if p.TakesLaw() {
			values = laws.Names()
		}
		if strings.HasPrefix(typed, start) {
			for _, value := range values {
				offers = append(offers, start+value)
			}
		} else if !slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, start) }) {
			offers = append(offers, start+"\t"+p.Meaning)
		}
	}
	return slices.DeleteFunc(offers, func(offer string) bool { return !strings.HasPrefix(offer, typed) }), unfinished
}

func (s *subject) addFormulaFlags(cmd *cobra.Command, formula *string) {
	cmd.Flags().StringVar(formula, "formula", "exact", "the formula's `NAME`; mcvalidate list MODEL shows them")
	complete(cmd, "formula", func(args []string) []string {
		_ = s.read(args) // the quantity is known even if a parameter is wrong
		return texts(s.quantity.FormulaNames())
	})
	cmd.Flags().StringVar(&s.expression, "expression", "",
		"a formula of your own as `TEXT`, which may use the definitions of --scenario")
	addStepsFlag(cmd, &s.maxSteps)
	cmd.MarkFlagsMutuallyExclusive("formula", "expression")
}

// parseExpression returns nil if there is no --expression.
func (s *subject) parseExpression(cmd *cobra.Command) (*lang.Node, error) {
	if !cmd.Flags().Changed("expression") {
		return nil, nil
	}
	doubts := &words.Doubts{Tell: s.warn}
	n, err := lang.Parse(lang.Source{Role: "--expression", Text: s.expression, Doubts: doubts})
	_, misreads := doubts.Found()
	return n, cmp.Or(append(misreads, err)...)
}
