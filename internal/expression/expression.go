// Package expression evaluates users' formulas. expr-lang/expr parses them.
// Its machine is not used, because that has whole numbers that overflow, lists
// that grow and no way to bound a sum: here every value is a float64, and all
// work is paid for from a [Budget].
package expression

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// The limits.
const (
	MaxLength = 10_000    // bytes in an expression
	MaxTerms  = 1_000_000 // in one sum or product
	MaxSteps  = 500_000_000
)

// A Budget counts the steps that evaluations have taken, up to [MaxSteps]. A
// step is about the work of one addition.
type Budget struct{ steps float64 }

// Spent reports whether the budget has run out.
func (b *Budget) Spent() bool { return b.steps > MaxSteps }

// An Expression is a compiled formula.
type Expression struct {
	// Variables names the variables that it reads, each once.
	Variables []string
	root      term
	slots     int   // variables, indices and names made by let
	inputs    []int // each variable's slot
	steps     float64
}

// A machine is the state of one evaluation.
type machine struct {
	slots  []float64
	budget *Budget
	err    error
}

type term func(*machine) float64

// spend pays for work ahead, and reports whether to go on.
func (m *machine) spend(steps float64) bool {
	m.budget.steps += steps
	if m.err == nil && m.budget.Spent() {
		m.err = fmt.Errorf("the run's expressions take more than the limit of %d steps; use fewer terms or points, or a table", MaxSteps)
	}
	return m.err == nil
}

// Compile reads a formula that may use the named variables. Its error is the broken rule.
func Compile(text string, variables []string) (*Expression, error) {
	if len(text) > MaxLength {
		return nil, fmt.Errorf("it is longer than the limit of %d bytes", MaxLength)
	}
	text = plain(text)
	if strings.Contains(text, "//") || strings.Contains(text, "/*") { // expr would skip the rest as a comment
		return nil, errors.New(`it has "//" or "/*"; divide with one /, and round down with floor()`)
	}
	config := conf.CreateNew()
	config.DisableIfOperator = true
	config.Functions["sum"] = nil // ours, not expr's sum over a list
	tree, err := parser.ParseWithConfig(text, config)
	if err != nil {
		return nil, syntaxError(text, err)
	}
	c := compiler{known: variables}
	if c.root, err = c.compile(tree.Node); err != nil {
		return nil, err
	}
	return &c.Expression, nil
}

// Evaluate takes a value for each of e.Variables. A result that is NaN or
// infinite is no error; passing a limit is.
func (e *Expression) Evaluate(values []float64, budget *Budget) (float64, error) {
	m := machine{slots: make([]float64, e.slots), budget: budget}
	for i, slot := range e.inputs {
		m.slots[slot] = values[i]
	}
	if !m.spend(e.steps) {
		return 0, m.err
	}
	value := e.root(&m)
	return value, m.err
}

var (
	signs = strings.NewReplacer("×", "*", "·", "*", "⋅", "*", "∗", "*", "÷", "/", "⁄", "/",
		"≤", "<=", "≥", ">=", "≠", "!=", "π", "pi", "∞", "inf")
	superscripts = regexp.MustCompile(`[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	lowered      = strings.NewReplacer("⁻", "-", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
	longInteger  = regexp.MustCompile(`(^|[^\w.])(\d{19,})($|[^\w.])`) // too long for expr's int
	decimalComma = regexp.MustCompile(`\d,\d`)
)

// plain rewrites what is pasted from a paper as it would be typed.
func plain(text string) string {
	text = signs.Replace(strings.Trim(words.Plain(text), `"'`))
	text = superscripts.ReplaceAllStringFunc(text, func(power string) string { return "^(" + lowered.Replace(power) + ")" })
	return longInteger.ReplaceAllString(text, "${1}${2}.0${3}")
}

// syntaxError says where the parser stopped, and what people mostly mean there.
func syntaxError(text string, err error) error {
	syntax, ok := errors.AsType[*file.Error](err)
	if !ok {
		return err
	}
	runes := []rune(text)
	rest := string(runes[min(max(syntax.From, 0), len(runes)):])
	switch {
	case strings.Count(text, "(") != strings.Count(text, ")"):
		return errors.New("its brackets ( and ) do not pair up")
	case strings.Contains(syntax.Message, "EOF"):
		return errors.New("it ends too early")
	case strings.HasPrefix(rest, ",") && decimalComma.MatchString(text):
		return errors.New("a number in an expression takes a decimal point, as in 0.6")
	case strings.HasPrefix(rest, "!"):
		return errors.New("write n! as factorial(n)")
	case strings.HasPrefix(rest, "="):
		return errors.New("give only the right side of an equation; compare with ==, and name a part as in let x = 2; x^2")
	}
	return fmt.Errorf("it cannot be read from %s on; write a product as a * b and a power as a^b", words.Quote(rest))
}
