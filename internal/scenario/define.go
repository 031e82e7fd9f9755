package scenario

import (
	"context"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// expression returns a single value as the text of an expression.
func (f field) expression() lang.Source {
	if line := f.value.bullet; line > 0 {
		f.value.doubts.Misread(place{f.file, line}.errorf("this line of %s starts with •; write * or - there", f.key))
	}
	return lang.Source{Place: f.String(), Role: f.key, Text: f.value.text, Doubts: f.value.doubts}
}

// definitions reads the syntax of the define key.
func (l *loader) definitions(f field) []lang.Definition {
	var all []lang.Definition
	for _, entry := range l.fields(f, func(head string) (string, error) { return head, nil }) {
		if !l.add(entry.need(scalar)) {
			continue
		}
		head := lang.Source{Place: entry.String(), Role: "a definition's name", Text: entry.key}
		if definition, err := lang.Define(head, entry.expression()); l.add(err) {
			all = append(all, definition)
		}
	}
	return all
}

// program checks expressions within the limits that all scenarios of a run share.
func (l *loader) program(scope lang.Scope) *lang.Program {
	if l.budget == nil {
		l.budget = lang.NewBudget(context.Background())
	}
	return lang.NewProgram(scope, l.budget)
}

// checkNames finds the mistakes in a check's expression that need no computing.
func (l *loader) checkNames(p *plan, parameters catalog.Parameters) error {
	_, err := l.program(parameters.ScopeSeeking(p.Optimum)).Number(p.Expression, lang.ClaimContext)
	return err
}
