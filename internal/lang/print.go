package lang

import (
	"fmt"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

var infixes = map[Op]struct {
	sign  string
	binds int
}{
	Or: {"or", bindsOr}, And: {"and", bindsAnd}, Less: {"<", bindsComparison}, AtMost: {"<=", bindsComparison},
	Equal: {"==", bindsComparison}, Unequal: {"!=", bindsComparison}, Add: {"+", bindsSum}, Terms: {"+", bindsSum},
	Subtract: {"-", bindsSum}, Multiply: {"*", bindsProduct}, Factors: {"*", bindsProduct}, Divide: {"/", bindsProduct},
}

var prefixes = map[Op]string{
	If: "if", Let: "let", Sum: "sum", Product: "product", Integral: "integral", Root: "root",
	Chance: "chance", FlowOf: "flow",
}

// String writes a specialized expression, with its parameters put in. What is long or deep is cut short.
func (e *Expr) String() string {
	const deepest = 6
	return e.text(bindsOr, deepest)
}

func (e *Expr) text(context, depth int) string {
	if depth == 0 && len(e.Args) > 0 {
		return "…"
	}
	text, binds := e.operationText(depth - 1)
	if binds < context {
		return "(" + text + ")"
	}
	return text
}

func joinedText(args []*Expr, separator string, context, depth int) string {
	const mostShown = 4
	var parts []string
	for i, a := range args {
		switch {
		case i == 0:
			parts = append(parts, a.text(context, depth))
		case len(args) <= mostShown || i == len(args)-1:
			parts = append(parts, a.text(context+1, depth))
		case i == 1:
			parts = append(parts, "…")
		}
	}
	return strings.Join(parts, separator)
}

func (e *Expr) operationText(depth int) (text string, binds int) {
	infix, isInfix := infixes[e.Op]
	switch {
	case e.Op == Crossing || e.Op == Draw || e.Op == ConstantLaw:
		return e.Args[0].operationText(depth)
	case e.IsNot():
		return "not " + e.Args[0].text(bindsComparison, depth), bindsAnd
	case (e.Op == Less || e.Op == AtMost) && e.Args[0].Op == Constant: // it was most likely typed with >
		sign := strings.Replace(infix.sign, "<", ">", 1)
		return joinedText([]*Expr{e.Args[1], e.Args[0]}, " "+sign+" ", infix.binds, depth), infix.binds
	case isInfix:
		return joinedText(e.Args, " "+infix.sign+" ", infix.binds, depth), infix.binds
	}
	return e.termText(func(args []*Expr) string { return joinedText(args, ", ", bindsOr-1, depth) }), bindsPower
}

func (e *Expr) termText(list func([]*Expr) string) string {
	const digits = 6
	switch e.Op {
	case Constant:
		if e.Type.Kind == WordKind {
			return e.Type.Words[0]
		}
		return words.Short(e.Value, digits)
	case Failure:
		return "NaN"
	case Local:
		return fmt.Sprint("_", e.Slot)
	case Load:
		return e.Variable.MemberName(e.Slot)
	case Element:
		return e.Variable.Name + "[" + list(e.Args) + "]"
	case Item:
		return e.List.Name + "[" + list(e.Args) + "]"
	case FixedLaw:
		return e.Law.String()
	case WrittenLaw:
		return e.Spec.Family.Name + "(" + list(e.Args) + ")"
	case Ask:
		return strings.TrimSuffix(list(e.Args[:1])+"."+e.Method.Name+"("+list(e.Args[1:])+")", "()")
	case Apply:
		return e.function.Name + "(" + list(e.Args) + ")"
	case Call:
		return e.routine.name + "(" + list(e.Args) + ")"
	}
	return prefixes[e.Op] + "(" + list(e.Args) + ")"
}

// IsNot reports whether the expression is the opposite of the condition Args[0].
func (e *Expr) IsNot() bool {
	return e.Op == Equal && e.Args[1].Is(0) && e.Args[0].Type.Kind == ConditionKind
}

// MemberName names the member of a variable that lies in a slot.
func (v *Variable) MemberName(slot int) string {
	if v.Array {
		return fmt.Sprintf("%s[%d]", v.Name, slot-v.Slot+1)
	}
	return v.Name
}
