package cli

import (
	"errors"
	"fmt"
	"runtime"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/sim"
)

// A parsedFlag reads its text with a function, whose error is the broken rule.
type parsedFlag[T any] struct {
	target     *T
	parse      func(string) (T, error)
	kind, text string
}

func (f *parsedFlag[T]) Set(text string) (err error) {
	f.text = text
	*f.target, err = f.parse(text)
	return err
}

func (f *parsedFlag[T]) String() string { return f.text }
func (f *parsedFlag[T]) Type() string   { return f.kind }

// addFlag adds a flag whose default is typed as a user would. With none, the target keeps its value.
func addFlag[T any](cmd *cobra.Command, target *T, parse func(string) (T, error), name, kind, byDefault, usage string) {
	if byDefault != "" {
		*target, _ = parse(byDefault) // defaults are ours, and parse
	}
	cmd.Flags().Var(&parsedFlag[T]{target, parse, kind, byDefault}, name, usage)
}

// addChoice adds a flag that takes one of some words.
func addChoice[T ~string](cmd *cobra.Command, target *T, name, byDefault, usage string, choices ...T) {
	parse := func(text string) (T, error) {
		if i := words.Find(text, choices); i >= 0 {
			return choices[i], nil
		}
		return "", errors.New(words.Suggest(text, choices))
	}
	addFlag(cmd, target, parse, name, strings.Join(texts(choices), "|"), byDefault, usage)
	complete(cmd, name, func([]string) []string { return texts(choices) })
}

func texts[T ~string](names []T) []string {
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = string(name)
	}
	return all
}

// complete offers a shell the values of a flag, given the arguments so far.
func complete(cmd *cobra.Command, flag string, values func(args []string) []string) {
	offer := func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		return values(args), cobra.ShellCompDirectiveNoFileComp
	}
	// Registering fails only for a flag that is missing or registered twice.
	_ = cmd.RegisterFlagCompletionFunc(flag, offer)
}

func positiveCount(text string) (int64, error) {
	n, err := words.ParseCount(text)
	if err != nil || n == 0 {
		return 0, errors.New("it must be a whole number from 1 to 1e15, such as 50 or 1e7")
	}
	return n, nil
}

func parseSeed(text string) (uint64, error) {
	if seed, err := strconv.ParseUint(text, 10, 64); err == nil {
		return seed, nil
	}
	n, err := words.ParseCount(text)
	return uint64(n), err
}

func parseWorkers(text string) (int, error) {
	n, err := words.ParseCount(text)
	if err != nil || n < 1 || n > 1024 {
		return 0, errors.New("it must be a whole number from 1 to 1024")
	}
	return int(n), nil
}

func parseConfidence(text string) (float64, error) {
	x, err := words.ParseNumber(text)
	if x >= 50 && !strings.Contains(text, "%") { // nobody means 9500%
		x, err = words.ParseNumber(text + "%")
	}
	if err != nil || x < 0.5 || x > 1-1e-12 {
		return 0, errors.New("it must be at least 50% and below 100%, such as 95% or 0.999")
	}
	return x, nil
}

func parseShare(text string) (float64, error) {
	x, err := words.ParseNumber(text)
	if err != nil || x <= 0 || x >= 1 {
		return 0, errors.New("it must be above 0 and below 100%, such as 0.1%")
	}
	return x, nil
}

func parseTolerance(text string) (compare.Tolerance, error) {
	// A comma parts two tolerances only beside a percentage, or before a space; 0,5% is one.
	text = strings.NewReplacer("%,", "%;", ", ", ";").Replace(strings.Trim(text, "[] "))
	return scenario.ParseTolerance(strings.Split(text, ";")...)
}

func addSeedFlag(cmd *cobra.Command, seed *uint64) {
	addFlag(cmd, seed, parseSeed, "seed", "N", "1", "picks the random numbers")
}

// addWorkersFlag leaves workers at the number of cores unless it is given.
func addWorkersFlag(cmd *cobra.Command, workers *int) {
	*workers = runtime.GOMAXPROCS(0)
	addFlag(cmd, workers, func(text string) (int, error) {
		n, err := parseWorkers(text)
		if err == nil && n < runtime.GOMAXPROCS(0) { // points and their blocks both run in parallel
			runtime.GOMAXPROCS(n)
		}
		return n, err
	}, "workers", "N", "", "how many cores to use; it changes no result (default all)")
}

func addMethodFlag(cmd *cobra.Command, method *sim.Method) {
	addChoice(cmd, method, "method", "", "auto reduces variance; plain is the reference (default auto)",
		sim.Auto, sim.Plain)
}

func addBudgetFlag(cmd *cobra.Command, budget *int64) {
	addFlag(cmd, budget, positiveCount, "max-replications", "N", "",
		fmt.Sprintf("the budget for one point (default %.0g)", float64(compare.DefaultMaxReplications)))
}

func addStepsFlag(cmd *cobra.Command, steps *int64) {
	addFlag(cmd, steps, positiveCount, "max-steps", "N", "",
		fmt.Sprintf("the work that an expression may take at one point (default %.0g)", float64(lang.MaxSteps)))
}

// addSimulationFlags adds what a command needs to simulate at one point.
func addSimulationFlags(cmd *cobra.Command, options *compare.Options, method *sim.Method) {
	options.MaxReplications = compare.DefaultMaxReplications
	addSeedFlag(cmd, &options.Seed)
	addWorkersFlag(cmd, &options.Workers)
	addBudgetFlag(cmd, &options.MaxReplications)
	addMethodFlag(cmd, method)
	addFlag(cmd, &options.Confidence, parseConfidence, "confidence", "P", "95%", "of the interval")
}
