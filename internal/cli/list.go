package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

func newListCommand() *cobra.Command {
	var f format
	var s subject
	cmd := &cobra.Command{
		Use:       "list [MODEL]",
		Short:     "Show the models, laws and built-in scenarios, or one model in full",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: catalog.ModelNames(),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch all := len(args) == 0 && s.scenarioFile == ""; {
			case all && f == jsonFormat:
				return printJSON(cmd, newOverview())
			case all:
				return listAll(cmd.OutOrStdout())
			case len(args) > 0 && s.scenarioFile != "":
				return errors.New("give either a model or --scenario FILE, not both")
			}
			if _, err := s.readModel(args); err != nil {
				return err
			}
			if f == jsonFormat {
				return printJSON(cmd, newListing(s.parameters, s.scenarioFile != ""))
			}
			return newListing(s.parameters, s.scenarioFile != "").print(cmd.OutOrStdout())
		},
	}
	cmd.Flags().StringVar(&s.scenarioFile, "scenario", "",
		"show the model of this `FILE`, with its values and definitions")
	addFormatFlag(cmd, &f)
	return cmd
}

type overview struct {
	Models    []*catalog.Model `json:"models"`
	Laws      []string         `json:"laws"`
	Scenarios []string         `json:"scenarios"`
}

func newOverview() overview {
	return overview{catalog.Models, laws.Names(), scenario.BuiltInNames()}
}

func printSection(w io.Writer, title string, rows [][]string) error {
	if len(rows) == 0 {
		return nil
	}
	fmt.Fprintf(w, "%s\n", title)
	return printRows(w, "  ", rows...)
}

func listAll(w io.Writer) error {
	var models, families, scenarios [][]string
	for _, m := range catalog.Models {
		models = append(models, []string{m.Name, m.Summary})
	}
	for _, family := range laws.Families {
		for usage := range strings.SplitSeq(family.Usage(), " or ") {
			families = append(families, []string{usage, family.Meaning})
		}
	}
	for _, builtIn := range scenario.BuiltIns() {
		scenarios = append(scenarios, []string{builtIn.Name, builtIn.Title})
	}
	return cmp.Or(
		printSection(w, "Models (mcvalidate list MODEL shows one in full)", models),
		printSection(w, "\nLaws (a bare number is a constant)", families),
		printSection(w, "\nBuilt-in scenarios (mcvalidate run NAME, or mcvalidate init NAME for a copy)", scenarios))
}

// A listing is one model, with what a scenario adds to it.
type listing struct {
	*catalog.Model
	Values      results.Parameters `json:"values,omitempty"`
	Definitions results.Parameters `json:"definitions,omitempty"`
}

func newListing(p catalog.Parameters, withValues bool) listing {
	l := listing{Model: p.Model}
	if !withValues {
		return l
	}
	for _, name := range p.Names() {
		l.Values = append(l.Values, results.Parameter{Name: name, Text: p.Text(name)})
	}
	for _, d := range p.Model.Definitions {
		body := strings.Join(strings.Fields(d.Body.Source().Text), " ")
		l.Definitions = append(l.Definitions, results.Parameter{Name: d.Name.Source().Text, Text: body})
	}
	return l
}

func (l listing) print(w io.Writer) error {
	var parameters, quantities, formulas, example [][]string
	for _, p := range l.Parameters {
		parameters = append(parameters, []string{p.Name, p.Accepts(), p.Meaning})
	}
	for _, q := range l.Quantities {
		quantities = append(quantities, []string{string(q.Name), strings.Join(texts(q.FormulaNames()), ", "), q.Meaning})
		for _, f := range q.Formulas {
			row := []string{string(f.Name), f.Source}
			if !slices.ContainsFunc(formulas, func(other []string) bool { return slices.Equal(row, other) }) {
				formulas = append(formulas, row)
			}
		}
	}
	if len(l.Example) > 0 && l.Values == nil {
		example = [][]string{{l.ExampleCommand()}}
	}
	fmt.Fprintf(w, "%s: %s\n", l.Name, words.Line(l.Summary))
	if l.Source != "" {
		fmt.Fprintf(w, "Source: %s\n", words.Line(l.Source))
	}
	return cmp.Or(
		printSection(w, "\nParameters", parameters),
		printSection(w, "\nValues", rowsOf(l.Values)),
		printSection(w, "\nDefinitions", rowsOf(l.Definitions)),
		printSection(w, "\nQuantities, with their formulas", quantities),
		printSection(w, "\nFormulas", formulas),
		printSection(w, "\nExample", example))
}

func rowsOf(named results.Parameters) (rows [][]string) {
	for _, p := range named {
		rows = append(rows, []string{words.Line(p.Name), words.Line(p.Text)})
	}
	return rows
}
