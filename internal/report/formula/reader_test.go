package formula

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// This file reads typeset mathematics as a person does, and writes down what it reads with every bracket
// in place. It knows nothing of boxes. What a person could read in two ways, it refuses with a panic.

var (
	texToken = regexp.MustCompile(`\\(?:math(?:it|rm|bf)|text)\{[\w\\]+\}|\\[a-zA-Z]+|\\.|\d+(?:\.\d+)?|\S`)
	// layout is what moves marks about without meaning anything. A line break is such, as a person reads on.
	layout = regexp.MustCompile(`\\begin\{array\}\{l+\}|\\end\{array\}|\\\\(\[2ex\])?|&|\\displaystyle|\\quad\{\}|` +
		`\\left\b|\\[,;]|\\limits`)
	prosaic   = regexp.MustCompile(`\\mathrel\{\\,\\text\{(\w+)\}\\,\}`)
	largeSign = regexp.MustCompile(`\\mathop\{(\\mathrm\{\w+\})\}`)
	// nextCase is the start of a row that is not indented. Only in a table of cases does one follow the first.
	nextCase = regexp.MustCompile(`\\\\(\[2ex\])? (\\displaystyle )?(\\quad)?`)
)

func tokensOf(tex string) []string {
	tex = largeSign.ReplaceAllString(prosaic.ReplaceAllString(tex, `\text{$1}`), "$1")
	tex = nextCase.ReplaceAllStringFunc(tex, func(start string) string {
		if strings.HasSuffix(start, `\quad`) {
			return start
		}
		return `\nextcase `
	})
	tex = strings.NewReplacer(`\right.`, `\endcases `, `\right`, " ", "{}'", "'").Replace(tex)
	return texToken.FindAllString(layout.ReplaceAllString(tex, " "), -1)
}

// texOfMathML spells MathML as TeX element by element, so that one reader serves for both.
func texOfMathML(source string) string {
	type element struct {
		XMLName  xml.Name
		Class    string    `xml:"class,attr"`
		Variant  string    `xml:"mathvariant,attr"`
		Line     string    `xml:"linethickness,attr"`
		Width    string    `xml:"width,attr"`
		Text     string    `xml:",chardata"`
		Children []element `xml:",any"`
	}
	marks := map[string]string{
		"−": "-", "⋅": `\cdot`, "×": `\times`, "≠": `\neq`, "≤": `\leq`,
		"≥": `\geq`, "′": "'", "𝟏": `\mathbf{1}`, "λ": `{\lambda}`,
		"∑": `\sum`, "∏": `\prod`, "∫": `\int`, "{": `\{`, "}": `\}`, "⌊": `\lfloor`, "⌋": `\rfloor`,
	}
	forms := map[string]string{
		"mfrac": `\frac{%s}{%s}`, "msqrt": `\sqrt{%s}`, "msub": "%s_{%s}", "msup": "%s^{%s}", "msubsup": "%s_{%s}^{%s}",
		"munder": "%s_{%s}", "munderover": "%s_{%s}^{%s}",
	}
	var spell func(e element) string
	spell = func(e element) string {
		var parts []string
		for _, child := range e.Children {
			parts = append(parts, spell(child))
		}
		switch name := e.XMLName.Local; {
		case name == "mrow" && len(parts) == 3 && e.Children[1].Line == "0":
			return `\binom` + strings.TrimPrefix(parts[1], `\frac`)
		case name == "mrow" && len(parts) == 3 && e.Children[0].Text == "|":
			return `\lvert ` + parts[1] + ` \rvert`
		case name == "mrow" && len(parts) == 2 && e.Children[0].Text == "{":
			return `\{ ` + parts[1] + ` \endcases`
		case name == "mtable":
			return strings.Join(parts, ` \\ \displaystyle `)
		case e.Width == "1em":
			return `\quad{}`
		case forms[name] != "":
			return fmt.Sprintf(forms[name], anys(parts)...)
		case marks[e.Text] != "":
			return marks[e.Text]
		case name == "mtext":
			return `\text{` + strings.Trim(e.Text, "\u00a0") + "}"
		case e.Class == "name":
			return `\mathit{` + e.Text + "}"
		case name == "mi" && (e.Variant == "normal" || len(e.Text) > 1):
			return `\mathrm{` + e.Text + "}"
		}
		return e.Text + strings.Join(parts, " ")
	}
	var root element
	if err := xml.Unmarshal([]byte(source), &root); err != nil {
		panic(err)
	}
	return spell(root)
}

func anys(texts []string) (all []any) {
	for _, text := range texts {
		all = append(all, text)
	}
	return all
}

type reader struct{ tokens []string }

func (r *reader) sees(tokens ...string) bool {
	return len(r.tokens) > 0 && slices.Contains(tokens, r.tokens[0])
}

func (r *reader) take() string {
	token := r.tokens[0]
	r.tokens = r.tokens[1:]
	return token
}

func (r *reader) accept(token string) bool {
	seen := r.sees(token)
	if seen {
		r.take()
	}
	return seen
}

func (r *reader) expect(token string) {
	if !r.accept(token) {
		panic(fmt.Sprintf("%s was expected before %v", token, r.tokens))
	}
}

func (r *reader) inside(open, shut string) string {
	r.expect(open)
	text := r.clause()
	r.expect(shut)
	return "(" + text + ")"
}

func (r *reader) group() string { return r.inside("{", "}") }

// clause reads cases, or what may have a "where".
func (r *reader) clause() string {
	if r.accept(`\{`) {
		return r.cases()
	}
	body := r.logic()
	if len(r.tokens) < 2 || r.tokens[0] != "," || r.tokens[1] != `\text{where}` {
		return body
	}
	lets := ""
	for r.accept(",") {
		r.accept(`\text{where}`)
		name := r.name()
		r.expect("=")
		lets += "let " + name + " = " + r.sum() + "; "
	}
	return "(" + lets + body + ")"
}

func (r *reader) cases() string {
	value := r.sum()
	if r.accept(`\text{otherwise}`) {
		r.expect(`\endcases`)
		return value
	}
	r.expect(`\text{if}`)
	condition := r.logic()
	r.expect(`\nextcase`)
	return fmt.Sprintf("if(%s, %s, %s)", condition, value, r.cases())
}

// logic gives "and" no precedence over "or".
func (r *reader) logic() string {
	negation := func() string {
		if r.accept(`\text{not}`) {
			return "(not " + r.sum() + ")"
		}
		return r.relation()
	}
	text := negation()
	for _, word := range []string{"and", "or"} {
		if r.sees(`\text{` + word + "}") {
			for r.accept(`\text{` + word + "}") {
				text += " " + word + " " + negation()
			}
			break
		}
	}
	return "(" + text + ")"
}

// relation reads a chain as mathematics does: each link holds.
func (r *reader) relation() string {
	spellings := map[string]string{"=": "==", `\neq`: "!=", "<": "<", `\leq`: "<=", ">": ">", `\geq`: ">="}
	left := r.sum()
	var links []string
	for len(r.tokens) > 0 && spellings[r.tokens[0]] != "" {
		operator, right := spellings[r.take()], r.sum()
		links, left = append(links, left+operator+right), right
	}
	if links == nil {
		return left
	}
	return "(" + strings.Join(links, " and ") + ")"
}

func (r *reader) sum() string {
	text := ""
	if !r.sees("+", "-") {
		text = r.product()
	}
	for r.sees("+", "-") {
		text += r.take() + r.product()
	}
	return "(" + text + ")"
}

var endsOfAProduct = []string{
	"+", "-", "=", "<", ">", `\neq`, `\leq`, `\geq`, ",", ")", "}", `\}`,
	`\rvert`, `\rfloor`, `\mathrm{d}`, `\nextcase`, `\endcases`,
}

func (r *reader) endsProduct() bool {
	return len(r.tokens) == 0 || r.sees(endsOfAProduct...) || strings.HasPrefix(r.tokens[0], `\text{`)
}

var startsWithDigit = regexp.MustCompile(`^\d`)

func (r *reader) product() string {
	text := r.factor()
	for !r.endsProduct() {
		if r.accept("/") {
			text += "/" + r.factor()
			if !r.endsProduct() {
				panic("a/b c is read in two ways")
			}
			continue
		}
		if !r.accept(`\cdot`) && !r.accept(`\times`) && (r.sees(`\frac`) || startsWithDigit.MatchString(r.tokens[0])) {
			panic("a number or a fraction follows a factor with no sign between")
		}
		text += "*" + r.factor()
	}
	return "(" + text + ")"
}

// factor lets a large sign reach over all the factors after it.
func (r *reader) factor() string {
	switch {
	case r.sees(`\sum`, `\prod`):
		function := map[string]string{`\sum`: "sum", `\prod`: "product"}[r.take()]
		r.expect("_")
		r.expect("{")
		index := r.name()
		r.expect("=")
		from := r.sum()
		r.expect("}")
		r.expect("^")
		return fmt.Sprintf("%s(%s, %s, %s, %s)", function, index, from, r.group(), r.product())
	case r.accept(`\int`):
		r.expect("_")
		from := r.group()
		r.expect("^")
		to, body := r.group(), r.product()
		r.expect(`\mathrm{d}`)
		return fmt.Sprintf("integral(%s, %s, %s, %s)", r.name(), from, to, body)
	case r.accept(`\frac`): // a power after it is left unread
		return "(" + r.storey() + "/" + r.storey() + ")"
	case r.accept(`\sqrt`):
		return "sqrt" + r.group()
	case r.accept(`\mathbf{1}`):
		return r.inside(`\{`, `\}`)
	}
	base := r.atom()
	switch {
	case r.accept("^"):
		return "(" + base + "^" + r.group() + ")"
	case r.accept("!"):
		return "factorial(" + base + ")"
	}
	return base
}

// storey refuses a fraction that fills a numerator or a denominator, as nobody can tell the main bar.
func (r *reader) storey() string {
	if ahead := (reader{r.tokens[1:]}); ahead.sees(`\frac`) {
		if ahead.factor(); ahead.sees("}") {
			panic("two bars are of one length")
		}
	}
	return r.group()
}

func (r *reader) atom() string {
	switch {
	case r.sees("("):
		return r.inside("(", ")")
	case r.sees(`\lvert`):
		return "abs" + r.inside(`\lvert`, `\rvert`)
	case r.sees(`\lfloor`):
		return "floor" + r.inside(`\lfloor`, `\rfloor`)
	case r.accept(`\binom`):
		return "choose(" + r.group() + "," + r.group() + ")"
	case r.sees("{") && r.tokens[1] != `\lambda`: // TeX's braces cannot be seen
		r.take()
		text := r.atom()
		r.expect("}")
		return text
	case startsWithDigit.MatchString(r.tokens[0]):
		return r.take()
	}
	name := r.name()
	if !r.accept("(") {
		return name
	}
	arguments := []string{r.clause()}
	for r.accept(",") {
		arguments = append(arguments, r.clause())
	}
	r.expect(")")
	return name + "(" + strings.Join(arguments, ",") + ")"
}

var nameToken = regexp.MustCompile(`^(?:\\math(?:it|rm)\{(\w+)\}|([a-zA-Z]))$`)

func (r *reader) name() (name string) {
	if r.accept("{") {
		r.expect(`\lambda`)
		r.expect("}")
		name = "lambda"
	} else if parts := nameToken.FindStringSubmatch(r.take()); parts != nil {
		name = parts[1] + parts[2]
	} else {
		panic(fmt.Sprintf("a name was expected before %v", r.tokens))
	}
	if r.accept("_") {
		r.expect("{")
		name += "_" + r.take()
		r.expect("}")
	}
	for r.accept("'") {
		name += "_prime"
	}
	return name
}
