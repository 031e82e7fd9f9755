package scenario

import (
	"slices"

	"github.com/goccy/go-yaml/ast"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A node is a YAML value with its aliases and merge keys resolved. A scalar
// stays text, so that 0.40 keeps its digits and each key reads it its own way.
type node struct {
	place
	shape  shape
	text   string
	items  []*node
	fields []field
	size   int // about how many bytes it takes with every alias written out
	doubts *words.Doubts
	// bullet is a line inside a single value that starts with one, or 0.
	bullet int
}

type shape string

const (
	nothing shape = "empty"
	scalar  shape = "a single value"
	list    shape = "a list"
	mapping shape = "a set of keys"
)

// A field is a key with its value. Its place is the key's.
type field struct {
	place
	key    string
	value  *node
	merged bool // it came by a merge key, and gives way to any other
}

// A builder makes nodes from the parser's tree.
type builder struct {
	file    string
	anchors map[string]*node
}

func (b builder) place(n ast.Node) place {
	if t := n.GetToken(); t != nil {
		return place{b.file, t.Position.Line}
	}
	return place{file: b.file}
}

func (b builder) build(source ast.Node) (*node, error) {
	if source == nil {
		return &node{place: place{file: b.file}, shape: nothing}, nil
	}
	n := &node{place: b.place(source), shape: scalar}
	var err error
	switch s := source.(type) {
	case *ast.AnchorNode:
		n, err = b.build(s.Value)
		b.anchors[s.Name.GetToken().Value] = n
		return n, err
	case *ast.AliasNode:
		name := s.Value.GetToken().Value
		if anchored, ok := b.anchors[name]; ok {
			return anchored, nil
		}
		return nil, n.errorf("%s is an alias, but no anchor of that name is complete before it", words.Quote("*"+name))
	case *ast.TagNode:
		if !slices.Contains([]string{"!!str", "!!float", "!!int", "!!map", "!!seq", "!!merge"}, s.Start.Value) {
			return nil, n.errorf("%s is a YAML tag, which a scenario does not use; "+
				"write not in place of !, or put the text in quotes",
				words.Quote(s.Start.Value))
		}
		return b.build(s.Value)
	case *ast.MappingKeyNode:
		return b.build(s.Value)
	case *ast.MappingNode:
		n.shape, err = mapping, b.addFields(n, s.Values)
	case *ast.MappingValueNode:
		n.shape, err = mapping, b.addFields(n, []*ast.MappingValueNode{s})
	case *ast.SequenceNode:
		n.shape, err = list, b.addItems(n, s.Values)
	case *ast.NullNode:
		n.shape = nothing
	case *ast.LiteralNode:
		n.text = s.Value.Value
	default:
		n.text = s.GetToken().Value
	}
	n.size += len(n.text) + 4
	return n, err
}

// grow counts a part of n against the limit.
func (n *node) grow(size int) error {
	n.size += size
	if n.size > maxExpandedBytes {
		return n.errorf("with its aliases written out the file is larger than the limit of %d MiB", maxExpandedBytes>>20)
	}
	return nil
}

func (b builder) addFields(n *node, pairs []*ast.MappingValueNode) error {
	for _, pair := range pairs {
		key, err := b.build(pair.Key)
		if err != nil {
			return err
		}
		value, err := b.build(pair.Value)
		if err != nil {
			return err
		}
		if err := n.grow(key.size + value.size); err != nil {
			return err
		}
		if key.text != "<<" {
			n.fields = append(n.fields, field{place: key.place, key: key.text, value: value})
		} else if err := n.merge(key.place, value); err != nil {
			return err
		}
	}
	return nil
}

func (n *node) merge(at place, value *node) error {
	sources := []*node{value}
	if value.shape == list {
		sources = value.items
	}
	for _, source := range sources {
		if source.shape != mapping {
			return at.errorf("<< is %s; it must be an alias of a set of keys, or a list of those", source.shape)
		}
		for _, inherited := range []bool{false, true} { // of two merged keys the first counts
			for _, f := range source.fields {
				if f.merged == inherited {
					n.fields = append(n.fields, field{f.place, f.key, f.value, true})
				}
			}
		}
	}
	return nil
}

func (b builder) addItems(n *node, sources []ast.Node) error {
	for _, source := range sources {
		item, err := b.build(source)
		if err != nil {
			return err
		}
		if err := n.grow(item.size); err != nil {
			return err
		}
		n.items = append(n.items, item)
	}
	return nil
}
