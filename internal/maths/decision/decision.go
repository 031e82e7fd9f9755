// Package decision holds functions of independent discrete variables as reduced, ordered decision diagrams
// (Bryant 1986), with several values for a variable and any number at a leaf. The mean of such a function takes one
// pass over its diagram, and subtracts nothing. The Go libraries for diagrams have only true and false at a leaf.
package decision

import (
	"encoding/binary"
	"math"
	"slices"
)

// A Node stands for a function. Equal functions have the same one.
type Node int32

// MaxOperands is the most functions that one operation may join.
const MaxOperands = 4

// Diagrams holds functions of the same variables, which are numbered from 0 in the order of testing.
type Diagrams struct {
	// Review is called for each step of work, with the bytes in use. It may panic to end the work.
	Review func(bytes int)

	nodes    []node
	children []Node
	known    map[string]Node
	key      []byte
}

type node struct {
	variable    int32
	first, last int32 // of its children
	value       float64
}

// leaf is the variable of a node that tests none.
const leaf = math.MaxInt32

// Constant returns the function that is always x, which may be NaN.
func (d *Diagrams) Constant(x float64) Node {
	d.key = binary.LittleEndian.AppendUint64(d.key[:0], math.Float64bits(x+0)) // −0 is 0
	return d.intern(node{variable: leaf, value: x}, nil)
}

// Variable returns the function that has a number for each value of one variable.
func (d *Diagrams) Variable(variable int, numbers []float64) Node {
	children := make([]Node, len(numbers))
	for i, x := range numbers {
		children[i] = d.Constant(x)
	}
	return d.test(int32(variable), children)
}

func (d *Diagrams) test(variable int32, children []Node) Node {
	if !slices.ContainsFunc(children, func(n Node) bool { return n != children[0] }) {
		return children[0]
	}
	d.key = binary.LittleEndian.AppendUint32(d.key[:0], uint32(variable))
	for _, child := range children {
		d.key = binary.LittleEndian.AppendUint32(d.key, uint32(child))
	}
	return d.intern(node{variable: variable}, children)
}

func (d *Diagrams) intern(n node, children []Node) Node {
	if same, ok := d.known[string(d.key)]; ok {
		return same
	}
	if d.known == nil {
		d.known = map[string]Node{}
	}
	n.first = int32(len(d.children))
	d.children = append(d.children, children...)
	n.last = int32(len(d.children))
	d.known[string(d.key)] = Node(len(d.nodes))
	d.nodes = append(d.nodes, n)
	return Node(len(d.nodes) - 1)
}

// Children returns the variable that a node tests, and the function that is left for each of its values.
// A constant has none.
func (d *Diagrams) Children(n Node) (variable int, children []Node) {
	return int(d.nodes[n].variable), d.children[d.nodes[n].first:d.nodes[n].last]
}

// Value returns that of a constant.
func (d *Diagrams) Value(n Node) float64 { return d.nodes[n].value }

// Apply returns an operation on the values of some functions.
func (d *Diagrams) Apply(operation func(x []float64) float64, operands ...Node) Node {
	const bytesPerNode, bytesPerChild, bytesPerResult = 80, 8, 40
	type tuple [MaxOperands]Node
	results, values := map[tuple]Node{}, make([]float64, len(operands))
	var apply func(at tuple) Node
	apply = func(at tuple) Node {
		if result, ok := results[at]; ok {
			return result
		}
		d.Review(bytesPerNode*len(d.nodes) + bytesPerChild*len(d.children) + bytesPerResult*len(results))
		top := node{variable: leaf}
		for i := range operands {
			values[i] = d.nodes[at[i]].value
			if d.nodes[at[i]].variable < top.variable {
				top = d.nodes[at[i]]
			}
		}
		if top.variable == leaf {
			results[at] = d.Constant(operation(values))
			return results[at]
		}
		children := make([]Node, top.last-top.first)
		for value := range children {
			next := at
			for i := range operands {
				if n := d.nodes[at[i]]; n.variable == top.variable {
					next[i] = d.children[int(n.first)+value]
				}
			}
			children[value] = apply(next)
		}
		result := d.test(top.variable, children)
		results[at] = result
		return result
	}
	var all tuple
	copy(all[:], operands)
	return apply(all)
}

// Below lists the nodes of some functions, each after its children.
func (d *Diagrams) Below(roots ...Node) (nodes []Node) {
	seen := map[Node]bool{}
	var visit func(all []Node)
	visit = func(all []Node) {
		for _, n := range all {
			if !seen[n] {
				seen[n] = true
				_, children := d.Children(n)
				visit(children)
				nodes = append(nodes, n)
			}
		}
	}
	visit(roots)
	return nodes
}

// Values lists those that a function takes.
func (d *Diagrams) Values(root Node) (values []float64) {
	for _, n := range d.Below(root) {
		if d.nodes[n].variable == leaf {
			values = append(values, d.nodes[n].value)
		}
	}
	return values
}

// Mean returns the code for the mean of a sum of functions, and the products that it takes. The code is given
// the chance of each value of each variable.
func (d *Diagrams) Mean(terms []Node) (mean func(chances [][]float64) float64, work int) {
	nodes := d.Below(terms...)
	place, means := make(map[Node]int32, len(nodes)), make([]float64, len(nodes))
	var children []int32
	for i, n := range nodes {
		place[n], means[i] = int32(i), d.nodes[n].value
		for _, child := range d.children[d.nodes[n].first:d.nodes[n].last] {
			children = append(children, place[child])
		}
	}
	return func(chances [][]float64) (sum float64) {
		next := children
		for i, n := range nodes {
			if variable := d.nodes[n].variable; variable != leaf {
				means[i] = 0
				for value, chance := range chances[variable] {
					means[i] += chance * means[next[value]]
				}
				next = next[len(chances[variable]):]
			}
		}
		for _, term := range terms {
			sum += means[place[term]]
		}
		return sum
	}, len(children)
}

// AtMost reports whether one function is nowhere above another. known keeps answers for later questions.
func (d *Diagrams) AtMost(a, b Node, known map[[2]Node]bool) bool {
	variable := min(d.nodes[a].variable, d.nodes[b].variable)
	if a == b || variable == leaf {
		return d.nodes[a].value <= d.nodes[b].value
	}
	answer, ok := known[[2]Node{a, b}]
	if ok {
		return answer
	}
	const bytesPerAnswer = 30
	d.Review(bytesPerAnswer * len(known))
	given := func(n Node, value int32) Node {
		if d.nodes[n].variable != variable {
			return n
		}
		return d.children[d.nodes[n].first+value]
	}
	top := d.nodes[a]
	if top.variable != variable {
		top = d.nodes[b]
	}
	answer = true
	for value := int32(0); answer && value < top.last-top.first; value++ {
		answer = d.AtMost(given(a, value), given(b, value), known)
	}
	known[[2]Node{a, b}] = answer
	return answer
}
