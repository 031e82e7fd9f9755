package estimate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// This file puts a plan into the user's words.

func (k Kind) String() string {
	return [...]string{
		History:    "a history, from the first values to its end",
		Cycle:      "a regenerative cycle, from a state in which the system starts afresh until it is there again",
		Batches:    "a long history: a warm-up, and then two batches",
		Standstill: "a history, until the system comes to a stop",
		Chain:      "stretches of history from each regime that the system stays in for long, joined by their exits",
		Composite:  "some replications of each independent part, joined as the quantity joins them",
	}[k]
}

func (s Status) String() string {
	return [...]string{"measured", "aimed at", "bounded", "negligible", "impossible", "unknown"}[s]
}

// Method names the techniques, as a result does. It is empty for plain histories or cycles.
func (p Plan) Method() string {
	var names []string
	p.each(func(part Plan) {
		if part.WarmUp > 0 {
			names = append(names, "batch means")
		}
		if part.Kind == Composite {
			names = append(names, "independent parts")
		}
		if part.Technique != Plain {
			names = append(names, string(part.Technique))
		}
	})
	slices.Sort(names)
	return strings.Join(slices.Compact(names), ", ")
}

// each visits the plan and those of all its parts.
func (p Plan) each(visit func(Plan)) {
	visit(p)
	for _, part := range p.Parts {
		part.each(visit)
	}
}

// RestsOn sums up the evidence, and what the interval assumes beyond it.
func (p Plan) RestsOn() string {
	var counts [Unknown + 1]int
	var texts []string
	warmUp := 0.0
	p.each(func(part Plan) {
		warmUp = max(warmUp, part.WarmUp)
		for _, way := range part.Ways {
			counts[way.Status]++
		}
	})
	for status, count := range counts {
		if count > 0 {
			texts = append(texts, fmt.Sprint(count, " ", Status(status)))
		}
	}
	text := "ways: " + cmp.Or(strings.Join(texts, ", "), "none")
	switch {
	case p.Certain:
		return "a system with no chance in it"
	case warmUp > 0:
		return text + "; a warm-up of " + words.Short(warmUp, 2)
	}
	return text
}

func (p Plan) warnings() (all []string) {
	warmUp, stops := 0.0, false
	p.each(func(part Plan) { warmUp, stops = max(warmUp, part.WarmUp), stops || part.Kind == Standstill })
	if warmUp > 0 {
		all = append(all, fmt.Sprintf("the system has no regeneration state that a pilot could find, so the interval rests "+
			"on long histories, and on a warm-up of %s or more being long enough", words.Short(warmUp, 2)))
	}
	if stops && p.Kind == Standstill {
		all = append(all, "the system came to a stop, so its long-run average is that of the state in which it stays")
	}
	return all
}

// obstacle says why the plan cannot give every verdict, if so.
func (p Plan) obstacle() string { return cmp.Or(p.Doubt, p.Open.Above, p.Open.Below) }

// String says what one replication is, which technique is used and why, and what is known of each way.
func (p Plan) String() string {
	var out strings.Builder
	line := func(label, text string) {
		if text != "" {
			fmt.Fprintf(&out, "%-13s%s\n", label, text)
		}
	}
	line("part", p.Subject)
	line("replication", p.Kind.String())
	line("technique", cmp.Or(p.Method(), "plain"))
	for i, reason := range p.Reasons {
		line([]string{"why", ""}[min(i, 1)], reason)
	}
	line("no verdict", p.Doubt)
	line("open below", p.Open.Below)
	line("open above", p.Open.Above)
	for i, way := range p.Ways {
		line([]string{"ways", ""}[min(i, 1)], fmt.Sprintf("%-11v %s", way.Status, words.Line(way.named())))
	}
	for _, part := range p.Parts {
		out.WriteString("\n")
		for text := range strings.Lines(part.String()) {
			out.WriteString(strings.TrimRight("  "+text, " \n") + "\n")
		}
	}
	return out.String()
}
