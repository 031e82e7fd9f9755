package composed

import (
	"fmt"
	"slices"
	"strings"
)

var equipment = []string{
	"blower", "boiler", "burner", "chiller", "crane", "dryer", "fan", "feeder", "filter", "gearbox",
	"hoist", "inverter", "mixer", "press", "pump", "relay", "sensor", "turbine", "valve", "winch",
}

// A sheet is a scenario in the making. Each entry of its sections is one line of YAML.
type sheet struct {
	dice
	parameters, state, flow, events []string
	// mechanisms are the names of those on the sheet, and taken those of their equipment.
	mechanisms, taken []string
	// unfit is set once a mechanism could not be tuned. The sheet is then thrown away.
	unfit bool
}

// A part is a fragment on a sheet, under the name of a piece of equipment.
type part struct {
	name, story, outcome, clock string
	mean                        curve
}

// draw picks a mechanism, tunes its curve to the target at the given time, and adds it.
func (s *sheet) draw(from []mechanism, span, at, target float64) part {
	f, ok := pick(s.dice, from...).tune(s.dice, span, at, target)
	if !ok {
		s.unfit = true
		return part{mean: constant(target)}
	}
	return s.add(f)
}

func (s *sheet) add(f fragment) part {
	name := pick(s.dice, equipment...)
	for slices.Contains(s.taken, name) {
		name = pick(s.dice, equipment...)
	}
	s.taken, s.mechanisms = append(s.taken, name), append(s.mechanisms, f.name)
	named := strings.NewReplacer("$", name+"_", "@", name).Replace
	if f.outcome == lost {
		s.state = append(s.state, named(lost+": false"))
	}
	s.parameters = append(s.parameters, mapped(f.parameters, named)...)
	s.state = append(s.state, mapped(f.state, named)...)
	s.flow = append(s.flow, mapped(f.flow, named)...)
	s.events = append(s.events, mapped(f.events, named)...)
	return part{name, named(f.story), named(f.outcome), named(f.clock), f.mean}
}

// parameter adds one that belongs to no mechanism, and returns its value as written.
func (s *sheet) parameter(name string, value float64) float64 {
	s.parameters = append(s.parameters, fmt.Sprintf("%s: %v", name, rounded(value)))
	return rounded(value)
}

// oneFlag makes the parts report their failures in one variable, and returns the part that stands for them all.
// A part with a flag of its own writes the shared one in its place. Any other is watched by an immediate event.
func (s *sheet) oneFlag(parts ...part) part {
	for _, p := range parts {
		if flag := p.name + "_lost"; p.outcome == flag {
			s.state = slices.DeleteFunc(s.state, func(line string) bool { return line == flag+": false" })
			s.events = mapped(s.events, strings.NewReplacer(flag, "dead").Replace)
			continue
		}
		s.events = append(s.events, p.name+"_ends: {when: not dead and ("+p.outcome+"), then: dead = true}")
	}
	s.state = append(s.state, "dead: false")
	all := anyOf(parts...)
	all.outcome = "dead"
	return all
}

// guard stops every event once the flag is set. No event's own condition has an "or" outside brackets.
func (s *sheet) guard() {
	s.events = mapped(s.events, func(event string) string {
		switch {
		case strings.Contains(event, "not dead"):
			return event
		case strings.Contains(event, "when: "):
			return strings.Replace(event, "when: ", "when: not dead and ", 1)
		default:
			return strings.Replace(event, "{", "{when: not dead, ", 1)
		}
	})
}

// model writes the parameters and the model, with the events in a random order.
func (s *sheet) model(quantity string) string {
	s.Shuffle(len(s.events), func(i, j int) { s.events[i], s.events[j] = s.events[j], s.events[i] })
	return section("", "parameters", s.parameters) + "model:\n" +
		section("  ", "state", s.state) +
		section("  ", "flow", s.flow) +
		section("  ", "events", s.events) +
		section("  ", "quantities", []string{quantity})
}

func section(indent, key string, lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return indent + strings.Join(slices.Concat([]string{key + ":"}, lines), "\n  "+indent) + "\n"
}

func mapped(lines []string, change func(string) string) []string {
	changed := make([]string, len(lines))
	for i, line := range lines {
		changed[i] = change(line)
	}
	return changed
}

// anyOf stands for the failure of at least one of some independent parts.
func anyOf(parts ...part) part {
	if len(parts) == 1 {
		return parts[0]
	}
	a, b := parts[0], anyOf(parts[1:]...)
	return part{
		name:    a.name,
		story:   a.story + ", or " + b.story,
		outcome: a.outcome + " or " + b.outcome,
		mean:    func(t float64) float64 { return either(a.mean(t), b.mean(t)) },
	}
}

// both stands for the failure of two independent parts.
func both(a, b part) part {
	return part{
		name:    a.name,
		story:   a.story + ", and also " + b.story,
		outcome: "(" + a.outcome + ") and (" + b.outcome + ")",
		mean:    func(t float64) float64 { return a.mean(t) * b.mean(t) },
	}
}
