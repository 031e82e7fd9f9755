package scenario

import (
	"errors"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

const secondDocument = "a second YAML document starts here; give each scenario a file of its own"

// parseYAML reads the one document of a file.
func parseYAML(file, text string) (*node, error) {
	lines, err := tidyLines(file, text)
	if err != nil {
		return nil, err
	}
	root, err := parseTokens(file, lines, lexContinued(lines))
	if err == nil {
		return root, nil
	}
	// Left to itself the lexer takes some texts that YAML does not, such as one that goes on in the line
	// "- note: this". Stored scenarios may hold them.
	if root, lenientErr := parseTokens(file, lines, lex(lines)); lenientErr == nil {
		return root, nil
	}
	return nil, err
}

func parseTokens(file string, lines []string, tokens token.Tokens) (*node, error) {
	if err := checkSize(file, tokens); err != nil {
		return nil, err
	}
	tokens, err := mendCommas(file, tokens)
	if err != nil {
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
			return nil, b.place(document.Body).errorf(secondDocument)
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
	spacing = strings.NewReplacer(
		"\r\n", "\n", "\r", "\n", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u200b", "", "\ufeff", "",
	)
	bullet        = regexp.MustCompile(`^( *)[–−—•] `)
	fence         = regexp.MustCompile("(?m)^```\\w* *$") // of Markdown
	spaceIndented = regexp.MustCompile(`(?m)^ [ \t]*[^ \t\n#]`)
	tabIndented   = regexp.MustCompile(`^ *\t[ \t]*[^ \t#]`)
)

// tidyLines undoes what editors and pasting do to a file, and keeps its line numbers.
func tidyLines(file, text string) ([]string, error) {
	text = fence.ReplaceAllString(spacing.Replace(text), "")
	lines, mixed := strings.Split(text, "\n"), spaceIndented.MatchString(text)
	for i, line := range lines {
		at := place{file, i + 1}
		if mixed && tabIndented.MatchString(line) {
			return nil, at.errorf("this line is indented with a tab and others with spaces, so its depth is unclear; " +
				"use spaces only")
		}
		if strings.Contains(line, strings.Repeat("<", maxKeyLength)) { // the lexer's time grows as the square of such a run
			return nil, at.errorf("this line has more than the limit of %d < in a row", maxKeyLength-1)
		}
		content := strings.TrimLeft(line, "\t")
		line = strings.Repeat("  ", len(line)-len(content)) + strings.ReplaceAll(content, "\t", " ")
		lines[i] = bullet.ReplaceAllString(strings.TrimRight(line, " "), "$1- ")
	}
	return lines, nil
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
	case strings.Contains(line, ": !"):
		advice = "YAML takes ! for a tag, so write not in its place, as in when: not up"
	case colonInValue.MatchString(line):
		advice = `a text that holds ": " needs quotes, and each key needs a line of its own`
	case tightColon.MatchString(line):
		advice = "write key: value, with a space after the colon"
	}
	message, _, _ := strings.Cut(syntax.GetMessage(), "\n")
	return at.errorf("%s is not valid YAML (%.100s); %s",
		words.Quote(strings.TrimSpace(line)), words.Line(message), advice)
}
