package lang

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
)

// Branches lists conditions and whole numbers that tell which smooth piece of an expression is in force. While
// each keeps one value, the expression has no jump and no kink. It passes over the parts that do not move.
func (e *Expr) Branches(moves func(*Expr) bool) (all []*Expr) {
	e.Walk(func(part *Expr) bool {
		if !moves(part) {
			return false
		}
		all = append(all, part.ownBranches()...)
		return true
	})
	return slices.DeleteFunc(all, func(branch *Expr) bool { return !moves(branch) })
}

func (e *Expr) ownBranches() (all []*Expr) {
	switch e.Op {
	case Less, AtMost:
		return []*Expr{e}
	case Item, Element:
		return []*Expr{floorOf(e.Args[0])}
	case Apply:
		return e.functionBranches()
	case Ask:
		if law := e.Args[0]; e.Method.atTime && law.Op == FixedLaw {
			for _, corner := range laws.Corners(law.Law.Law) {
				all = append(all, Combine(Less, e.Args[len(e.Args)-1], Number(corner)))
			}
		}
	}
	return all
}

func (e *Expr) functionBranches() (all []*Expr) {
	switch name := e.function.Name; {
	case name == "abs":
		return []*Expr{Combine(Less, e.Args[0], Number(0))}
	case name == "mod":
		return []*Expr{floorOf(Combine(Divide, e.Args[0], e.Args[1]))}
	case name == "min" || name == "max":
		for i, a := range e.Args {
			for _, b := range e.Args[:i] {
				all = append(all, Combine(Less, a, b))
			}
		}
	case len(e.Args) == 1 && len(e.function.Stepped) == 1:
		return []*Expr{e}
	}
	for _, i := range e.function.Stepped {
		all = append(all, floorOf(e.Args[i]))
	}
	return all
}

func floorOf(e *Expr) *Expr {
	floor := &Detail{function: specialFunction("floor")}
	return node(Expr{position: e.position, Op: Apply, Type: number, Detail: floor}, e)
}
