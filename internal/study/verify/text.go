package verify

import (
	"fmt"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// String names what differs, and ends with the conclusion.
func (c Comparison) String() string {
	const mostShown = 200
	var out strings.Builder
	switch {
	case c.Exact:
	case c.Stored.ofPoints() == c.Current.ofPoints():
		fmt.Fprintln(&out, "Some points come from another engine or arithmetic, so their comparison is statistical.")
	default:
		fmt.Fprintf(&out, "The file comes from %s.\nThis is %s, so the comparison is statistical.\n", c.Stored, c.Current)
	}
	last := ""
	for _, d := range c.Differences[:min(len(c.Differences), mostShown)] {
		if place := d.String(); place != last {
			fmt.Fprintln(&out, place)
			last = place
		}
		fmt.Fprintf(&out, "  %s %s\n", d.Field, d.Problem)
	}
	if more := len(c.Differences) - mostShown; more > 0 {
		fmt.Fprintf(&out, "And %d more, which --format json lists.\n", more)
	}
	if c.Unconfirmed > 0 {
		fmt.Fprintf(&out, "The new run is inconclusive at %s with a stored verdict, which it neither confirms nor refutes.\n",
			words.Count(c.Unconfirmed, "point"))
	}
	if c.Withdrawn > 0 {
		fmt.Fprintf(&out, "The file uses a withdrawn estimator at %s, where the verdict was compared but not the estimate.\n",
			words.Count(c.Withdrawn, "point"))
	}
	scope := words.Count(c.Checks, "check") + " at " + words.Count(c.Points, "point")
	switch {
	case len(c.Differences) > 0:
		fmt.Fprintf(&out, "Not verified: %s in %s.\n", words.Count(len(c.Differences), "difference"), scope)
	case !c.Verified:
		fmt.Fprintf(&out, "Inconclusive: nothing differs in %s, but not all is confirmed.\n", scope)
	case c.Exact:
		fmt.Fprintf(&out, "Verified: the same numbers for %s.\n", scope)
	default:
		fmt.Fprintf(&out, "Verified statistically: %s.\n", scope)
	}
	return out.String()
}

func (o Origin) String() string {
	return fmt.Sprintf("version %s, engine %d, arithmetic %s", brief(o.Version), o.Engine, brief(o.Arithmetic))
}

func (p Place) String() string {
	text := p.Scenario
	if p.Check != "" {
		text += ", check " + words.Quote(p.Check)
	}
	if p.Point > 0 {
		text += fmt.Sprint(", point ", p.Point)
	}
	if len(p.Parameters) > 0 {
		text += " (" + p.Parameters.String() + ")"
	}
	return words.Line(text)
}
