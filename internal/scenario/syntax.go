package scenario

import (
	"errors"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// parseYAML reads the one document of a file.
func parseYAML(file, text string) (*node, error) {
	lines, err := tidyLines(file, text)
	if err != nil {
		return nil, err
	}
	tokens := lexer.Tokenize(strings.Join(lines, "\n") + "\n")
	if err := checkSize(file, tokens); err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey()) // fields reports them, with both lines
	if err != nil {
		return nil, syntaxError(file, lines, err)
	}
	var root *node
	for _, document := range parsed.Docs {
		if _, directive := document.Body.(*ast.DirectiveNode); directive || document.Body == nil {
			continue
		}
		b := builder{file, map[string]*node{}}
		if root != nil {
			return nil, b.place(document.Body).errorf("a second YAML document starts here; give each scenario a file of its own")
		}
		if root, err = b.build(document.Body); err != nil {
			return nil, err
		}
	}
	if root == nil {
		return nil, place{file: file}.errorf("the file is empty; mcvalidate init writes a scenario to start from")
	}
	return root, nil
}

var (
	spacing = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u200b", "", "\ufeff", "")
	bullet  = regexp.MustCompile(`^( *)[–−—•] `)
)

// tidyLines undoes what editors and pasting do to a file, and keeps its line numbers.
func tidyLines(file, text string) ([]string, error) {
	lines := strings.Split(spacing.Replace(text), "\n")
	for i, line := range lines {
		content := strings.TrimLeft(line, " \t")
		if indent := line[:len(line)-len(content)]; strings.Contains(indent, "\t") && content != "" && content[0] != '#' {
			return nil, place{file, i + 1}.errorf("this line is indented with a tab, whose width YAML cannot know; indent it with spaces")
		}
		lines[i] = bullet.ReplaceAllString(strings.TrimRight(strings.ReplaceAll(line, "\t", " "), " "), "$1- ")
	}
	return lines, nil
}

// checkSize runs before the parser, which recurses and keeps each value's whole path.
func checkSize(file string, tokens token.Tokens) error {
	if len(tokens) > maxTokens {
		return place{file: file}.errorf("it has more than the limit of %d keys, values and punctuation marks; put long lists in a table", maxTokens)
	}
	var indents []int // the columns of the open blocks
	brackets, prefixes := 0, 0
	for _, t := range tokens {
		at := place{file, t.Position.Line}
		isKey := t.NextType() == token.MappingValueType
		switch t.Type {
		case token.MappingStartType, token.SequenceStartType:
			brackets++
		case token.MappingEndType, token.SequenceEndType:
			brackets = max(brackets-1, 0)
		}
		if prefixes++; t.Type != token.TagType && t.Type != token.AnchorType && t.PreviousType() != token.AnchorType {
			prefixes = 0
		}
		if isKey || t.Type == token.SequenceEntryType || t.Type == token.MappingKeyType {
			for len(indents) > 0 && (indents[len(indents)-1] >= t.Position.Column || brackets > 0 && isKey) {
				indents = indents[:len(indents)-1]
			}
			indents = append(indents, t.Position.Column)
		}
		if len(indents)+brackets+prefixes > maxDepth {
			return at.errorf("the nesting is deeper than the limit of %d levels", maxDepth)
		}
		if (isKey || t.PreviousType() == token.MappingKeyType) && len(t.Value) > maxKeyLength {
			return at.errorf("the key %s is longer than the limit of %d bytes; a text that holds \": \" needs quotes", words.Quote(t.Value), maxKeyLength)
		}
	}
	return nil
}

var (
	colonInValue = regexp.MustCompile(`^[^{["']*: [^{["']*:( |$)`)
	tightColon   = regexp.MustCompile(`^[ -]*[\w.]+(:\S| *=)`)
)

// syntaxError adds the usual cause to the parser's words.
func syntaxError(file string, lines []string, err error) error {
	syntax, ok := errors.AsType[yaml.Error](err)
	if !ok || syntax.GetToken() == nil {
		return place{file: file}.errorf("this is not YAML: %s", words.Quote(err.Error()))
	}
	at := place{file, min(max(syntax.GetToken().Position.Line, 1), len(lines))}
	line := lines[at.line-1]
	advice := "check its indentation, brackets and quotes"
	switch {
	case colonInValue.MatchString(line):
		advice = `a text that holds ": " needs quotes, and each key needs a line of its own`
	case tightColon.MatchString(line):
		advice = "write key: value, with a space after the colon"
	}
	message, _, _ := strings.Cut(syntax.GetMessage(), "\n")
	return at.errorf("%s is not valid YAML (%.100s); %s", words.Quote(strings.TrimSpace(line)), words.Line(message), advice)
}
