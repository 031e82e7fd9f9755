// Package lang is the language of claims and of described systems. An
// expression takes three passes: [Parse] gives its syntax, a [Program] checks
// its names and types and folds in what is known, and a [Machine] turns what is
// left into closures.
//
// The parser is our own, because expr-lang/expr has no named arguments and
// cannot be made to bind "not" as mathematics does.
package lang

import (
	"fmt"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// The limits.
const (
	MaxLength = 10_000      // bytes in an expression
	MaxTerms  = 1_000_000   // in one sum or product
	MaxSteps  = 500_000_000 // for a claim at one point; a step is about one addition
	MaxDepth  = 20_000      // calls of functions under way at once
	MaxNodes  = 4_000_000   // operations, once definitions and loops are written out
)

// A Source is a typed text, and where it was typed.
type Source struct {
	Place string // such as "pump.yaml:12", or empty on the command line
	Role  string // such as "expression" or "the delay of fail"
	Text  string
	// Doubts, if set, is told where the text may have been misread.
	Doubts *words.Doubts
}

// Errorf reports a mistake in the text as a whole.
func (s Source) Errorf(format string, arguments ...any) error {
	return &Error{Source: s, Offset: -1, Rule: fmt.Sprintf(format, arguments...)}
}

// An Error points at a place in an expression, and names the rule that is broken there.
type Error struct {
	Source
	Offset int // in bytes, or −1 for the whole
	Rule   string
}

func (e *Error) Error() string {
	message := fmt.Sprintf("%s is %s; %s", e.Role, words.Quote(e.marked()), e.Rule)
	if e.Place != "" {
		return e.Place + ": " + message
	}
	return message
}

// marked is the text round the mistake, with a mark before it unless the text is one word.
func (e *Error) marked() string {
	const before = 40
	if e.Offset < 0 || e.Offset == 0 && strings.IndexFunc(e.Text, func(r rune) bool { return !inName(r) }) < 0 {
		return e.Text
	}
	head := []rune(e.Text[:e.Offset])
	if len(head) > before {
		head = append([]rune("…"), head[len(head)-before:]...)
	}
	return string(head) + "▸" + e.Text[e.Offset:]
}

// A position is where a node starts.
type position struct {
	source *Source
	offset int
}

func (p position) errorf(format string, arguments ...any) *Error {
	return &Error{*p.source, p.offset, fmt.Sprintf(format, arguments...)}
}

// doubt warns of a reading that may not be the one meant.
func (p position) doubt(format string, arguments ...any) {
	if p.source != nil && p.source.Doubts != nil {
		p.source.Doubts.Warn(p.errorf(format, arguments...).Error())
	}
}

// refuse ends a pass from deep inside its tree.
func (p position) refuse(format string, arguments ...any) {
	panic(bailout{p.errorf(format, arguments...)})
}

type bailout struct{ err error }

// catch, deferred, turns a bailout into an error.
func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case bailout:
		*err = cause.err
	default:
		panic(cause)
	}
}
