package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// fields lists a set of keys under the names that spell gives them, each once.
func (l *loader) fields(f field, spell func(key string) (string, error)) []field {
	if f.value == nil || f.value.shape == nothing || !l.add(f.need(mapping)) {
		return nil
	}
	var found []field
	for _, next := range f.value.fields {
		if l.more {
			break
		}
		var err error
		if next.key, err = spell(next.key); err != nil {
			l.add(next.errorf("%w", err))
			continue
		}
		switch i := slices.IndexFunc(found, func(f field) bool { return f.key == next.key }); {
		case i < 0:
			found = append(found, next)
		case next.merged:
		case found[i].merged:
			found[i] = next
		default:
			l.add(next.errorf("%s is given twice, here and on line %d; give it once", next.key, found[i].line))
		}
	}
	return found
}

// A section is a set of the format's own keys. One that is absent has no value.
type section map[string]field

func (l *loader) section(f field, keys []key) section {
	names := keyNames(keys)
	s := section{}
	for _, found := range l.fields(f, func(typed string) (string, error) {
		if i := words.Find(typed, names); i >= 0 {
			return names[i], nil
		}
		return "", fmt.Errorf("%s is not a key of %s; %s", words.Quote(typed), f.key, adviseOnKey(typed, names))
	}) {
		s[found.key] = found
	}
	return s
}

func (s section) has(key string) bool { return s[key].value != nil }

// adviseOnKey knows the keys that people put at the wrong level.
func adviseOnKey(typed string, names []string) string {
	switch isParameter := words.Find(typed, allParameterNames()) >= 0; {
	case isParameter && slices.Contains(names, "parameters"):
		return "a parameter goes under parameters"
	case slices.Contains(names, "checks") && words.Find(typed, keyNames(checkKeys)) >= 0 &&
		!strings.EqualFold(typed, "name"):
		return "it belongs to one of the checks"
	case strings.ContainsAny(typed, ":="):
		return "write key: value, with a space after the colon"
	case strings.Count(typed, " ") > 1:
		return "inside { } a text with a comma needs quotes"
	}
	return words.Suggest(typed, names)
}

func (f field) need(wanted shape) error {
	switch f.value.shape {
	case wanted:
		return nil
	case scalar:
		return f.refuse(fmt.Errorf("it must be %s", wanted))
	}
	return f.errorf("%s is %s; it must be %s", f.key, f.value.shape, wanted)
}

// refuse names a single value and the rule that it breaks.
func (f field) refuse(rule error) error {
	return f.errorf("%s is %s; %w", f.key, words.Quote(f.value.text), rule)
}

// read parses a single value. It gives the zero T if the key is absent or wrong.
func read[T any](l *loader, f field, parse func(string) (T, error)) T {
	var none T
	if f.value == nil || !l.add(f.need(scalar)) {
		return none
	}
	value, err := parse(f.value.text)
	if err != nil {
		l.add(f.refuse(err))
		return none
	}
	return value
}

// lookUp is read for a name in the catalog, whose error is a whole sentence.
func lookUp[T any](l *loader, f field, find func(string) (T, error)) (found T, ok bool) {
	if !l.add(f.need(scalar)) {
		return found, false
	}
	found, err := find(f.value.text)
	return found, err == nil || l.add(f.errorf("%w", err))
}

// prose reads free text, as one line.
func (l *loader) prose(f field) string {
	if f.value == nil || f.value.shape == nothing || !l.add(f.need(scalar)) {
		return ""
	}
	return oneLine(f.value.text)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// oneOf makes a parser of a few words.
func oneOf[T ~string](choices ...T) func(string) (T, error) {
	return func(text string) (T, error) {
		if i := words.Find(text, choices); i >= 0 {
			return choices[i], nil
		}
		return "", errors.New(words.Suggest(text, choices))
	}
}

// each gives a list's items, or else the value itself, as fields.
func (f field) each() []field {
	if f.value.shape != list {
		return []field{f}
	}
	items := make([]field, len(f.value.items))
	for i, item := range f.value.items {
		items[i] = field{place: item.place, key: f.key, value: item}
	}
	return items
}
