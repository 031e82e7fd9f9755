package lang

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Node is an expression as it was typed, less its brackets.
type Node struct {
	position
	Kind   NodeKind
	Text   string
	Number float64
	Args   []*Node
	Labels []string
}

// A NodeKind says what a node's fields hold.
type NodeKind int

// The kinds of node.
const (
	NumberNode NodeKind = iota // Number, typed as Text
	NameNode                   // Text
	UnaryNode                  // Text is -, + or not
	BinaryNode                 // Text is + - * / ^ == != and or
	ChainNode                  // Args, with one of < <= > >= from Labels between each two
	LetNode                    // let Text = Args[0]; Args[1]
	CallNode                   // Text(Args); a ? b : c is if(a, b, c)
	LawNode                    // Text(Labels = Args)
	MemberNode                 // Args[0].Text, with its arguments in the rest of Args
	IndexNode                  // Args[0][Args[1]]
)

// Errorf reports a mistake at the node.
func (n *Node) Errorf(format string, arguments ...any) error { return n.errorf(format, arguments...) }

// Source is the whole text that the node is a part of.
func (n *Node) Source() Source { return *n.source }

// Indexed returns the node with a name for its index.
func (n *Node) Indexed(index string) *Node {
	name := &Node{position: n.position, Kind: NameNode, Text: index}
	return &Node{position: n.position, Kind: IndexNode, Args: []*Node{n, name}}
}

// How tightly the operators bind.
const (
	bindsOr = iota + 1
	bindsAnd
	bindsComparison
	bindsSum
	bindsProduct
	bindsSign
	bindsPower
)

var bindings = map[string]int{
	"or": bindsOr, "and": bindsAnd, "+": bindsSum, "-": bindsSum, "*": bindsProduct, "/": bindsProduct, "^": bindsPower,
	"<": bindsComparison, "<=": bindsComparison, ">": bindsComparison, ">=": bindsComparison,
	"==": bindsComparison, "!=": bindsComparison,
}

// Parse reads an expression.
func Parse(source Source) (*Node, error) { return parse(source, (*parser).expression) }

// parse reads a whole source by one rule of the grammar.
func parse[T any](source Source, rule func(*parser) T) (parsed T, err error) {
	if len(source.Text) > MaxLength {
		return parsed, source.Errorf("it is longer than the limit of %d bytes", MaxLength)
	}
	defer catch(&err)
	source.Text = words.Plain(source.Text)
	if strings.HasSuffix(source.Text, "'") && strings.IndexAny(source.Text, `"'`) != 0 {
		source.Doubts.Misread(source.Errorf(primeRule))
	}
	source.Text = strings.Join(strings.Fields(strings.Trim(source.Text, `"'`)), " ")
	p := &parser{tokens: scan(&source)}
	parsed = rule(p)
	if p.next().kind != endToken {
		p.unexpected()
	}
	return parsed, nil
}

const primeRule = "a name cannot hold a prime; give it another name, such as x_2"

type parser struct {
	tokens []token
	read   int
}

func (p *parser) next() token { return p.tokens[p.read] }

func (p *parser) take() token {
	t := p.next()
	p.read = min(p.read+1, len(p.tokens)-1)
	return t
}

func (p *parser) sees(signs ...string) bool {
	return p.next().kind == signToken && slices.Contains(signs, p.next().text)
}

func (p *parser) accept(sign string) bool {
	seen := p.sees(sign)
	if seen {
		p.take()
	}
	return seen
}

func (p *parser) expect(sign string) {
	if !p.accept(sign) {
		p.unexpected()
	}
}

func (p *parser) name() *Node {
	if p.next().kind != nameToken {
		p.unexpected()
	}
	t := p.take()
	return &Node{position: t.position, Kind: NameNode, Text: t.text}
}

// unexpected says where the parser stopped, and what people mostly mean there.
func (p *parser) unexpected() {
	t, text := p.next(), p.next().source.Text
	switch {
	case strings.Count(text, "(") != strings.Count(text, ")"):
		t.refuse("its brackets ( and ) do not pair up")
	case strings.Count(text, "[") != strings.Count(text, "]"):
		t.refuse("its brackets [ and ] do not pair up")
	case t.kind == endToken:
		t.refuse("it ends too early")
	case p.sees(",") && p.read > 0 && p.tokens[p.read-1].kind == numberToken && p.tokens[p.read+1].kind == numberToken:
		t.refuse("a number in an expression takes a decimal point, as in 0.6")
	case strings.HasPrefix(text[t.offset:], "!") && p.sees("not"):
		t.refuse("write n! as factorial(n)")
	case p.sees("="):
		t.refuse("compare with ==; of an equation give only the right side, and name a part as in let x = 2; x^2")
	case p.sees("'", "′"):
		t.refuse(primeRule)
	case p.sees(`\`, "{", "}", "$"):
		t.refuse(`this is LaTeX; write \frac{a}{b} as a / b and \lambda as lambda, and group with ( )`)
	case p.sees("^", "*", "/") && strings.HasSuffix(text[:t.offset], "."):
		t.refuse("MATLAB's dot is not needed; write %s alone", t.text)
	case p.sees(";"):
		t.refuse("arguments are parted by commas, as in pow(2, 2); a semicolon ends a let")
	case p.sees("//", "/*"):
		t.refuse("divide with one /, and round down with floor()")
	case p.sees("%", "..", "&", "|", "+=", "-=", "*="):
		t.refuse("%s is not an operator here; those are + - * / ^, the comparisons, and, or, not", words.Quote(t.text))
	case t.kind != signToken || p.sees("("):
		t.refuse("an operator is missing here; write a product as a * b and a power as a^b")
	}
	t.refuse("it may hold only numbers, names, operators and functions, grouped with ( )")
}

func (p *parser) expression() *Node {
	if start := p.next(); p.accept("let") {
		name := p.name()
		p.expect("=")
		value := p.expression()
		p.expect(";")
		return &Node{position: start.position, Kind: LetNode, Text: name.Text, Args: []*Node{value, p.expression()}}
	}
	left := p.binary(bindsOr)
	for p.sees("|") && p.tokens[p.read+1].kind == nameToken && p.tokens[p.read+2].text == "(" { // x | f(y) is f(x, y)
		p.take()
		call := p.primary()
		call.Args = slices.Insert(call.Args, 0, left)
		left = call
	}
	if start := p.next(); p.accept("?") {
		then := left // a ?: b is a unless that is 0
		if !p.sees(":") {
			then = p.expression()
		}
		p.expect(":")
		return &Node{position: start.position, Kind: CallNode, Text: "if", Args: []*Node{left, then, p.expression()}}
	}
	return left
}

// binary reads operands for as long as the operators between them bind at least so tightly.
func (p *parser) binary(least int) *Node {
	left := p.unary(least)
	for p.next().kind == signToken && bindings[p.next().text] >= least {
		operator := p.next()
		joined := &Node{position: operator.position, Kind: BinaryNode, Text: operator.text, Args: []*Node{left}}
		for p.sees("<", "<=", ">", ">=") {
			joined.Kind, joined.Labels = ChainNode, append(joined.Labels, p.take().text)
			joined.Args = append(joined.Args, p.binary(bindsSum))
		}
		if joined.Kind == BinaryNode { // a power groups to the right, and all else to the left
			joined.Args = append(joined.Args, p.binary(min(bindings[p.take().text]+1, bindsPower)))
		}
		left = joined
	}
	return left
}

func (p *parser) unary(least int) *Node {
	operator, binds := p.next(), bindsSign
	switch {
	case p.sees("not"): // as an operand, as in 1 + not a > b, it reaches no further than a product
		binds = min(max(least, bindsComparison), bindsProduct)
	case !p.sees("-", "+"):
		return p.suffixes(p.primary())
	}
	p.take()
	return &Node{position: operator.position, Kind: UnaryNode, Text: operator.text, Args: []*Node{p.binary(binds)}}
}

func (p *parser) primary() *Node {
	switch t := p.next(); {
	case t.kind == numberToken:
		p.take()
		return &Node{position: t.position, Kind: NumberNode, Text: t.text, Number: t.number}
	case p.accept("("):
		inner := p.expression()
		p.expect(")")
		return inner
	}
	n := p.name()
	if p.accept("(") {
		n.Kind = CallNode
		p.arguments(n)
	}
	return n
}

func (p *parser) suffixes(n *Node) *Node {
	for {
		switch {
		case p.accept("."):
			member := p.name()
			member.Kind, member.Args = MemberNode, []*Node{n}
			if p.accept("(") {
				p.arguments(member)
			}
			n = member
		case p.accept("["):
			n = &Node{position: n.position, Kind: IndexNode, Args: []*Node{n, p.expression()}}
			p.expect("]")
		default:
			return n
		}
	}
}

// arguments reads up to the closing bracket. Named arguments make a call a law.
func (p *parser) arguments(call *Node) {
	var tight []token // the commas between two digits
	defer func() { p.doubtCommas(call, tight) }()
	for !p.accept(")") {
		start := p.next()
		named := start.kind == nameToken && p.tokens[p.read+1].text == "="
		if named && len(call.Args) == 0 && !isBinder(call.Text) {
			call.Kind = LawNode
		}
		if call.Kind == LawNode {
			if !named {
				start.refuse("all arguments of a law must be named, as in gamma(shape=3, scale=3)")
			}
			call.Labels = append(call.Labels, p.take().text)
			p.take()
		}
		call.Args = append(call.Args, p.expression())
		if comma := p.next(); !p.sees(")") {
			if p.expect(","); decimalComma.MatchString(comma.source.Text[comma.offset-1:]) {
				tight = append(tight, comma)
			}
		}
	}
}

var decimalComma = regexp.MustCompile(`^\d,\d`)

func (p *parser) doubtCommas(call *Node, tight []token) {
	if len(tight) == 0 || len(tight) >= len(call.Args)-1 {
		return
	}
	if text := call.source.Text; strings.Contains(text[call.offset:max(p.next().offset, call.offset)], ", ") {
		tight[0].doubt("this comma parts two arguments of %s; a decimal number takes a point", call.Text)
	}
}
