package scenario

import (
	"github.com/goccy/go-yaml/token"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// The limits keep a stranger's file from eating the machine. docs/scenarios.md lists them.
const (
	maxFileBytes     = 1 << 20
	maxTableBytes    = 32 << 20 // of all tables of a run
	maxFiles         = 10_000   // in a folder
	maxDepth         = 16
	maxTokens        = 100_000 // keys, values and punctuation
	maxKeys          = 1000    // side by side in a block
	maxKeyLength     = 100
	maxValueLength   = 200     // of a parameter
	maxExpandedBytes = 8 << 20 // with every alias written out
	maxPoints        = 500_000 // in a run, and so in a sweep
)

// checkSize runs before the parser, which recurses, keeps each value's whole
// path, and takes quadratic time over keys and documents.
func checkSize(file string, tokens token.Tokens) error {
	if len(tokens) > maxTokens {
		return place{file: file}.errorf("it has more than the limit of %d keys, values and punctuation marks; "+
			"put long lists in a table",
			maxTokens)
	}
	var g gauge
	for _, t := range tokens {
		g.pass(t)
		switch at := (place{file, t.Position.Line}); {
		case len(g.blocks)+g.brackets+g.prefixes > maxDepth:
			return at.errorf("the nesting is deeper than the limit of %d levels", maxDepth)
		case len(g.blocks) > 0 && g.blocks[len(g.blocks)-1].keys > maxKeys:
			return at.errorf("there are more than the limit of %d keys side by side", maxKeys)
		case g.markers > 2:
			return at.errorf(secondDocument)
		case (isKey(t) || t.PreviousType() == token.MappingKeyType) && len(t.Value) > maxKeyLength:
			return at.errorf("the key %s is longer than the limit of %d bytes; a text that holds \": \" needs quotes",
				words.Quote(t.Value), maxKeyLength)
		}
	}
	return nil
}

func isKey(t *token.Token) bool { return t.NextType() == token.MappingValueType }

// A gauge follows the shape of a file, token by token.
type gauge struct {
	blocks   []block
	brackets int
	prefixes int // anchors and tags in a row
	markers  int // --- and ...
}

// A block is an open level of indentation.
type block struct{ column, keys int }

func (g *gauge) pass(t *token.Token) {
	if t.Type == token.TagType || t.Type == token.AnchorType {
		g.prefixes++
	} else if t.Type != token.CommentType && t.PreviousType() != token.AnchorType {
		g.prefixes = 0
	}
	g.brackets = depthAfter(t, g.brackets)
	switch t.Type {
	case token.DocumentHeaderType, token.DocumentEndType:
		g.markers++
	case token.SequenceEntryType:
		g.enter(t.Position.Column, 0)
	default:
		if isKey(t) && g.brackets == 0 || t.Type == token.MappingKeyType {
			g.enter(t.Position.Column, 1)
		}
	}
}

func (g *gauge) enter(column, keys int) {
	for len(g.blocks) > 0 && g.blocks[len(g.blocks)-1].column >= column {
		closed := g.blocks[len(g.blocks)-1]
		g.blocks = g.blocks[:len(g.blocks)-1]
		if closed.column == column {
			keys += closed.keys
		}
	}
	g.blocks = append(g.blocks, block{column, keys})
}
