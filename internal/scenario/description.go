package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// This file reads the syntax of a described system. Package system checks its names and types.

// describe reads a model that is a set of keys. It returns nil if that has a mistake.
func (l *loader) describe(d *draft) *catalog.Model {
	before, f := l.found, d.top["model"]
	keys := l.section(field{place: f.place, key: "a described model", value: f.value}, modelKeys)
	described := &catalog.Description{
		Title: d.Title, Source: d.Source, Definitions: l.definitions(d.top["define"]),
		Mechanism: canonical(keys["state"], keys["flow"], keys["events"]),
		Rest:      canonical(keys["quantities"], d.top["define"]),
	}
	described.Parameters = l.ownParameters(d.top["parameters"])
	for _, entry := range l.entries(keys["state"]) {
		described.State = append(described.State, l.declaration(entry))
	}
	for _, entry := range l.entries(keys["flow"]) {
		described.Flows = append(described.Flows, system.Flow{
			Head: l.head(entry, "a flow's variable"),
			Rate: l.parse(entry, "the flow of "+entry.key),
		})
	}
	for _, entry := range l.entries(keys["events"]) {
		described.Events = append(described.Events, l.event(entry))
	}
	for _, entry := range l.entries(keys["quantities"]) {
		quantity, better := l.quantity(entry)
		described.Quantities, described.Better = append(described.Quantities, quantity), append(described.Better, better)
	}
	if l.found == before && (described.Events == nil || described.Quantities == nil) {
		l.add(f.errorf("a described model needs events and quantities, with at least one of each"))
	}
	if l.found > before {
		return nil
	}
	return catalog.Describe(described)
}

// canonical writes values without their layout and comments.
func canonical(fields ...field) string {
	var text strings.Builder
	var write func(n *node)
	write = func(n *node) {
		fmt.Fprintf(&text, "(%q", oneLine(n.text))
		for _, item := range n.items {
			write(item)
		}
		for _, f := range n.fields {
			fmt.Fprintf(&text, "%q", f.key)
			write(f.value)
		}
		text.WriteString(")")
	}
	for _, f := range fields {
		if f.value != nil {
			text.WriteString(f.key)
			write(f.value)
		}
	}
	return text.String()
}

// entries lists a set of keys that the user has named.
func (l *loader) entries(f field) []field {
	return l.fields(f, func(typed string) (string, error) { return typed, nil })
}

func (f field) keyAs(role string) lang.Source {
	return lang.Source{Place: f.String(), Role: role, Text: f.key}
}

func (l *loader) head(f field, role string) lang.Head {
	head, err := lang.ParseHead(f.keyAs(role))
	if l.add(err) && head.Parameters != nil {
		l.add(head.Name.Errorf("an array takes [ ], as in up[units]; a function goes under define"))
	}
	return head
}

func (l *loader) name(f field, role string) *lang.Node {
	name, err := lang.ParseName(f.keyAs(role))
	l.add(err)
	return name
}

// parseAs reads a single value by a rule of the language. It gives the zero T if the key is absent or wrong.
func parseAs[T any](l *loader, f field, role string, parse func(lang.Source) (T, error)) (parsed T) {
	f.key = role
	if f.value == nil || !l.add(f.need(scalar)) {
		return parsed
	}
	parsed, err := parse(f.expression())
	l.add(err)
	return parsed
}

func (l *loader) parse(f field, role string) *lang.Node { return parseAs(l, f, role, lang.Parse) }

// ownParameters declares a described system's parameters. Their values are checked as they are set.
func (l *loader) ownParameters(f field) (parameters []catalog.Parameter) {
	for _, entry := range l.entries(f) {
		if strings.Contains(entry.key, ".") {
			continue
		}
		if name := l.name(entry, "a parameter's name"); name != nil {
			parameters = append(parameters, catalog.Parameter{Name: name.Text, Default: entry.value.written()})
		}
	}
	return parameters
}

// written is a single value, or a list of them as it would be typed on the command line.
func (n *node) written() string {
	if n.shape != list {
		return n.text
	}
	items := make([]string, len(n.items))
	for i, item := range n.items {
		items[i] = item.written()
		if strings.Contains(items[i], ",") && !strings.Contains(items[i], "(") { // a decimal comma would part it in two
			items[i] = strings.ReplaceAll(items[i], ",", ";")
			if x, err := words.ParseNumber(item.text); err == nil {
				items[i] = words.Exact(x)
			}
		}
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (l *loader) declaration(f field) system.Declaration {
	d := system.Declaration{Head: l.head(f, "a variable's name")}
	if f.value.shape != list {
		d.First = l.parse(f, "the first value of "+f.key)
		return d
	}
	for _, item := range f.each() {
		d.Words = append(d.Words, parseAs(l, item, "a word of "+f.key, func(source lang.Source) (*lang.Node, error) {
			word, err := lang.ParseName(source)
			if err != nil || word.Text == "true" || word.Text == "false" {
				return nil, source.Errorf("a list under state holds words, as in [running, waiting]; " +
					"to give each member of an array its own first value, name a list under parameters")
			}
			return word, nil
		}))
	}
	if d.Words == nil {
		l.add(f.errorf("%s is an empty list; it needs words, as in [running, waiting]", f.key))
	}
	return d
}

func (l *loader) event(f field) system.Event {
	keys := l.section(field{place: f.place, key: "the event " + f.key, value: f.value}, eventKeys)
	expression := func(key string) *lang.Node { return l.parse(keys[key], "the "+key+" of "+f.key) }
	return system.Event{
		Name: l.name(f, "the event"), For: l.loop(keys["for"], f.key), Then: l.statements(keys["then"], f.key),
		When: expression("when"), After: expression("after"), Speed: expression("speed"), Rate: expression("rate"),
	}
}

func (l *loader) loop(f field, event string) *lang.Range {
	if f.value == nil {
		return nil
	}
	return new(parseAs(l, f, "a for in "+event, lang.ParseRange))
}

func (l *loader) statements(f field, event string) (all []system.Statement) {
	if f.value == nil || f.value.shape == nothing {
		return nil
	}
	for _, item := range f.each() {
		if item.value.shape != mapping {
			all = append(all, system.Statement{Action: new(parseAs(l, item, "a statement of "+event, lang.ParseAction))})
			continue
		}
		item.key = "a branch or a loop"
		keys := l.section(item, statementKeys)
		if keys.has("if") == keys.has("for") || !keys.has("then") || keys.has("for") && keys.has("else") {
			l.add(item.errorf("a statement of %s is a set of keys, "+
				"so it must be {if: …, then: …, else: …} or {for: …, then: …}; "+
				"an assignment reads as x = 1", event))
		}
		all = append(all, system.Statement{
			If: l.parse(keys["if"], "an if in "+event), For: l.loop(keys["for"], event),
			Then: l.statements(keys["then"], event), Else: l.statements(keys["else"], event),
		})
	}
	return all
}

var quantityKinds = []string{system.Total: "total", system.Average: "average", system.Final: "final"}

func (l *loader) quantity(f field) (q system.Quantity, better catalog.Direction) {
	before := l.found
	keys := l.section(field{place: f.place, key: "the quantity " + f.key, value: f.value}, quantityKeys)
	expression := func(key string) *lang.Node { return l.parse(keys[key], "the "+key+" of "+f.key) }
	q = system.Quantity{
		Name: l.name(f, "the quantity"), At: expression("at"), Until: expression("until"),
		Over: parseAs(l, keys["over"], "the over of "+f.key, lang.ParseName),
	}
	for _, entry := range l.entries(keys["per"]) {
		q.Per = append(q.Per, system.Per{
			Event:  l.name(entry, "an event in the per of "+f.key),
			Amount: l.parse(entry, "the amount per "+entry.key),
		})
	}
	given := slices.DeleteFunc(slices.Clone(quantityKinds), func(kind string) bool { return !keys.has(kind) })
	switch {
	case len(given) == 1:
		q.Kind, q.Value = system.Kind(slices.Index(quantityKinds, given[0])), expression(given[0])
	case len(given) > 1:
		l.add(keys[given[1]].errorf("%s has both %s and %s; a quantity has one of them", f.key, given[0], given[1]))
	case q.Per == nil && l.found == before:
		l.add(f.errorf("%s needs one of total, average, final and per", f.key))
	case q.LongRun():
		q.Kind = system.Average
	}
	return q, read(l, keys["better"], parseDirection)
}

func parseDirection(text string) (catalog.Direction, error) {
	switch word, _ := oneOf("higher", "lower")(text); word {
	case "higher":
		return catalog.Higher, nil
	case "lower":
		return catalog.Lower, nil
	}
	return catalog.Neither, errors.New("it must be higher or lower")
}
