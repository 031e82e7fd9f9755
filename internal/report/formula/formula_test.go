package formula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

func parsed(t *testing.T, text string) *lang.Node {
	t.Helper()
	n, err := lang.Parse(lang.Source{Text: text})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return n
}

// scopeOf takes names, and definitions with a colon.
func scopeOf(t *testing.T, entries ...string) (scope lang.Scope) {
	t.Helper()
	for i, entry := range entries {
		head, body, defined := strings.Cut(entry, ":")
		if !defined {
			value := lang.Value{Number: 0.7 + 0.43*float64(i)}
			scope.Parameters = append(scope.Parameters, lang.Parameter{Name: entry, Value: value})
			continue
		}
		d, err := lang.Define(lang.Source{Text: head}, lang.Source{Text: body})
		if err != nil {
			t.Fatal(err)
		}
		scope.Definitions = append(scope.Definitions, d)
	}
	return scope
}

var operandMark = regexp.MustCompile("[#@]")

func asIs(text string) string { return text }

// randomExpression brackets every operation, so that it is up to the typesetter which brackets stay.
func randomExpression(random *rand.Rand, depth int, locals ...string) string {
	leaves := append([]string{"a", "b", "lambda", "T_p", "cost", "2", "3", "0.5", "2e-5"}, locals...)
	if depth == 0 || random.IntN(8) == 0 {
		return leaves[random.IntN(len(leaves))]
	}
	// A # is an operand, and an @ one that may read the local.
	forms := []string{
		"# + #", "# - #", "# * #", "# / #", "# + #", "# - #", "# * #", "# * #", "# / #", "#^#", "#^2", "-#", "-#", "+#",
		"# < #", "# == #", "# != #", "# <= # < #", "# and #", "# or #", "not #", "if(#, #, #)", "let LOCAL = #; @",
		"sum(LOCAL, 1, 3, @)", "sum(LOCAL, #, 4, @)", "product(LOCAL, 1, 2, @)", "integral(LOCAL, 0, 1, LOCAL * #)",
		"exp(#)", "expm1(#)", "log1p(#)", "sqrt(#)", "abs(#)", "floor(#)",
		"pow(#, #)", "factorial(2 + floor(#))", "choose(5, floor(#))",
		"sin(#)", "max(#, #)", "f(#)",
	}
	local := []string{"i", "j", "a"}[random.IntN(3)]
	form := strings.ReplaceAll(forms[random.IntN(len(forms))], "LOCAL", local)
	return "(" + operandMark.ReplaceAllStringFunc(form, func(operand string) string {
		if operand == "@" {
			return randomExpression(random, depth-1, append(slices.Clip(locals), local)...)
		}
		return randomExpression(random, depth-1, locals...)
	}) + ")"
}

// readBack returns the right side of an equation in TeX, as a person reads it.
func readBack(tex string) (text string, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	r := reader{tokensOf(tex)}
	r.expect("y")
	r.expect("=")
	text = r.clause()
	if len(r.tokens) > 0 {
		return "", fmt.Errorf("%v is left unread", r.tokens)
	}
	return text, nil
}

// bothForms writes lines in TeX, directly and by way of MathML.
func bothForms(lines []Line) (tex, mathML string) {
	for _, line := range lines {
		tex += " " + line.TeX(asIs)
		mathML += " " + texOfMathML(line.MathML())
	}
	return tex, mathML
}

func TestWhatIsTypesetReadsAsWhatWasTyped(t *testing.T) {
	const expressions = 1500
	scope := scopeOf(t, "a", "b", "lambda", "T_p", "cost", "f(x): 1 + x / 3")
	value := func(text string) float64 {
		found, err := lang.NewProgram(scope, lang.NewBudget(t.Context())).Evaluate(parsed(t, text), lang.ClaimContext)
		if err != nil {
			return math.NaN()
		}
		return found.Value
	}
	random, broken := rand.New(rand.NewPCG(1, 2)), 0
	for tried := 0; tried < expressions; {
		typed := randomExpression(random, 2+tried%3)
		want := value(typed)
		if !(math.Abs(want) < 1e6) {
			continue
		}
		tried++
		for _, width := range []float64{Page, Phone, 9} {
			lines := Claim(scope, "y", false, parsed(t, typed)).Lines(width)
			tex, mathML := bothForms(lines)
			if len(lines) > 1 && strings.Contains(tex, "array") {
				broken++
			}
			for form, written := range map[string]string{"TeX": tex, "MathML": mathML} {
				read, err := readBack(written)
				if err != nil {
					t.Fatalf("%s in %s is\n%s\nwhich cannot be read: %v", typed, form, written, err)
				}
				if got := value(read); !(math.Abs(got-want) <= 1e-6*(1+math.Abs(want))) {
					t.Fatalf("%s is %g, but in %s it is\n%s\nwhich reads as %s, or %g", typed, want, form, written, read, got)
				}
			}
		}
	}
	if broken < expressions/10 {
		t.Errorf("only %d were broken both between terms and inside one", broken)
	}
}

func TestNotation(t *testing.T) {
	plain := []string{"a", "b", "c", "n", "t", "T_p", "lambda_du", "mu1", "L", "up", "repair_time"}
	for _, c := range []struct {
		typed, want string
		names       []string
	}{
		{typed: "((a) + (b * c)) + (n - (t))", want: "a+bc+n-t"},
		{typed: "a - (b - c) * -(n * t)", want: "a-(b-c)(-nt)"},
		{typed: "(a + b) / (c * n)", want: `\frac{a+b}{cn}`},
		{typed: "-a^2 + (-a)^2 + a^b^c + (a^b)^c", want: "-a^{2}+(-a)^{2}+a^{b^{c}}+(a^{b})^{c}"},
		{typed: "a^(1 / (n + 1)) * b⁻¹", want: "a^{1/(n+1)}b^{-1}"},
		{typed: "a^(product(i, 1, n, i) / b)", want: `a^{\left(\prod_{i=1}^{n}i\right)/b}`},
		{typed: "a / b / c", want: `\frac{\displaystyle\left(\frac{a}{b}\right)}{c}`},
		{typed: "sum(n, 1, 3, L.beta^n * L.shape)", want: `\sum_{n=1}^{3}{\beta}_{L}^{n}\mathrm{shape}_{L}`},
		{typed: "2 * 3 * a * repair_time * 1e-7", want: `2\cdot3a\cdot\mathit{repair\_time}\cdot{10}^{-7}`},
		{typed: "t_P * lambda_du * mu1^2 * PI", want: `T_{p}{\lambda}_{\mathrm{du}}{\mu}_{1}^{2}{\pi}`},
		{typed: "sum(i, 1, inf, up[i] == 1) * a", want: `\left(\sum_{i=1}^{\infty}\mathbf{1}\{\mathit{up}_{i}=1\}\right)a`},
		{typed: "integral(t, 0, t, L.survival(t))", want: `\int_{0}^{t}S_{L}(t{}')\;\mathrm{d}t{}'`},
		{typed: "L.mean * L.moment(2) + L.variance", want: `\mathrm{E}[L]\mathrm{E}[L^{2}]+\mathrm{Var}[L]`},
		{typed: "L.sum_cdf(n, t) + L.quantile(a) + L.laplace(b)", want: "F_{L}^{(n)}(t)+F_{L}^{-1}(a)+f_{L}^{*}(b)"},
		{typed: "L.cdf(t) + L.pdf(t) + L.hazard(t) + L.cumulative_hazard(t)", want: "F_{L}(t)+f_{L}(t)+h_{L}(t)+H_{L}(t)"},
		{typed: "gamma(shape=n, scale=2).cdf(t)", want: `\mathrm{cdf}(\mathrm{gamma}(\mathrm{shape}=n,\mathrm{scale}=2),t)`},
		{typed: "root(x, a, b, x - 1)", want: `\mathop{\mathrm{root}}\limits_{a\leqx\leqb}(x-1)`},
		{typed: "ceil(LOG(a)^2)", want: `\lceil(\mathrm{ln}(a))^{2}\rceil`},
		// The user's names hide ours, and no two things look alike.
		{typed: "exp(e) + sqrt(inf)", want: `\mathrm{exp}(e)+\mathit{sqrt}(\mathit{inf})`,
			names: []string{"e", "inf", "sqrt(x): x"}},
		{typed: "s1 + s_1 + lambda + λ", want: `\mathit{s1}+\mathit{s\_1}+\mathit{lambda}+{\lambda}`,
			names: []string{"s1", "s_1", "lambda", "λ"}},
		{typed: "x[1] + x1 + T_p[n]", want: "x[1]+x_{1}+T_{p}[n]", names: []string{"x", "x1"}},
		{typed: "L.pdf(t) + f_L(t)", want: `\mathrm{pdf}(L,t)+f_{L}(t)`, names: []string{"f_L(x): x"}},
		{typed: "gamma_p(a, t) + P(t)", want: `\mathrm{gamma\_p}(a,t)+P(t)`, names: []string{"P(x): x"}},
	} {
		e := Claim(scopeOf(t, slices.Concat(plain, c.names)...), "y", false, parsed(t, c.typed))
		if got := strings.NewReplacer(" ", "", `\,`, "").Replace(e.Lines(1000)[0].TeX(asIs)); got != "y="+c.want {
			t.Errorf("%s is set as\n%s, not\ny=%s", c.typed, got, c.want)
		}
	}
}

func TestAnEquationNamesTheDefinitionsThatItReads(t *testing.T) {
	scope := scopeOf(t, "load: 1", "unused: 2", "beta(x): x + LOAD", "hidden: 3")
	if got := Claim(scope, "y", false, parsed(t, "let hidden = 2; beta(hidden)")).Needs; !slices.Equal(got, []int{2}) {
		t.Errorf("the claim needs %v", got)
	}
	if got := Definition(scope, scope.Definitions[2]).Needs; !slices.Equal(got, []int{0}) {
		t.Errorf("the function needs %v", got)
	}
}

func TestWhatCannotBeMadeToFitIsNotLegible(t *testing.T) {
	for typed, want := range map[string]bool{
		"1 / (" + strings.Repeat("a * b + ", 100) + "1)":              true,
		strings.Repeat("x", 200):                                      false,
		strings.Repeat("sqrt(", 300) + "1" + strings.Repeat(")", 300): false,
		strings.Repeat("1 + ", 2000) + "1":                            false,
	} {
		if got := Claim(lang.Scope{}, "y", false, parsed(t, typed)).Legible(); got != want {
			t.Errorf("%.40s… is legible: %v", typed, got)
		}
	}
}
