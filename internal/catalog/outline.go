package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A Table is one part of a model, in words. A cell may be empty.
type Table struct {
	Columns []string
	Rows    [][]string
}

// Outline lists the state, events and quantities that a reader must be shown to know the model, as
// they were typed. No table is empty. There is none for a model that the manual describes.
func (m *Model) Outline() []Table {
	d := m.Description
	if d == nil {
		return nil
	}
	var state, events, quantities [][]string
	for _, v := range d.State {
		state = append(state, stateRow(d, v))
	}
	for _, e := range d.Events {
		events = append(events, eventRow(e))
	}
	for _, q := range m.Quantities {
		quantities = append(quantities, []string{string(q.Name), q.Meaning})
	}
	tables := []Table{
		{[]string{"variable", "at first", "may also be", "flows at"}, state},
		{[]string{"event", "while", "comes", "then"}, events},
		{[]string{"quantity", "meaning"}, quantities},
	}
	return slices.DeleteFunc(tables, func(t Table) bool { return len(t.Rows) == 0 })
}

// typed returns the whole text that a node is a part of, or nothing for nil.
func typed(n *lang.Node) string {
	if n == nil {
		return ""
	}
	return n.Source().Text
}

func stateRow(d *system.Description, v system.Declaration) []string {
	first, others := typed(v.First), []string{}
	for i, word := range v.Words {
		if i == 0 {
			first = word.Text
		} else {
			others = append(others, word.Text)
		}
	}
	names := make([]string, len(d.State))
	for i, other := range d.State {
		names[i] = other.Name.Text
	}
	var flows []string
	for _, f := range d.Flows {
		switch i, _ := lang.Find(f.Name.Text, names); {
		case i < 0 || names[i] != v.Name.Text:
		case f.Index != nil:
			flows = append(flows, typed(f.Name)+": "+typed(f.Rate))
		default:
			flows = append(flows, typed(f.Rate))
		}
	}
	return []string{typed(v.Name), first, strings.Join(others, ", "), strings.Join(flows, "; ")}
}

func eventRow(e system.Event) []string {
	name, comes := e.Name.Text, "at once"
	if e.For != nil {
		name += ", for " + typed(e.For.Index)
	}
	switch {
	case e.Rate != nil:
		comes = "at rate " + typed(e.Rate)
	case e.Speed != nil:
		comes = "after " + typed(e.After) + ", used up at speed " + typed(e.Speed)
	case e.After != nil:
		comes = "after " + typed(e.After)
	}
	return []string{name, cmp.Or(typed(e.When), "always"), comes, spellStatements(e.Then)}
}

func spellStatements(statements []system.Statement) string {
	parts := make([]string, len(statements))
	for i, s := range statements {
		switch {
		case s.Action != nil:
			parts[i] = typed(s.Action.Target)
		case s.For != nil:
			parts[i] = fmt.Sprintf("for %s {%s}", typed(s.For.Index), spellStatements(s.Then))
		default:
			parts[i] = fmt.Sprintf("if %s {%s}", typed(s.If), spellStatements(s.Then))
		}
		if s.Else != nil {
			parts[i] += fmt.Sprintf(" else {%s}", spellStatements(s.Else))
		}
	}
	return strings.Join(parts, "; ")
}
