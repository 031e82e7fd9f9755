package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A warning stands for all those that differ from it only in their numbers.
type warning struct {
	text   string
	first  point
	points int
}

// warnings gathers those that could change a conclusion. results.json and the CSV form have all.
func warnings(checks ...*check) (all []warning) {
	index := map[string]int{}
	for _, c := range checks {
		hangsOnCap := c.hangsOnCap()
		for _, p := range c.points {
			for _, text := range p.warnings() {
				if !p.heeds(text, hangsOnCap) {
					continue
				}
				inNumber := func(r rune) bool { return strings.ContainsRune("0123456789.e+-", r) }
				kind := strings.Join(strings.FieldsFunc(text, inNumber), "")
				if _, seen := index[kind]; !seen {
					index[kind], all = len(all), append(all, warning{text: clip(text), first: p})
				}
				all[index[kind]].points++
			}
		}
	}
	// A terminal shows only the first few.
	slices.SortStableFunc(all, func(a, b warning) int { return cmp.Compare(b.first.withdrawn(), a.first.withdrawn()) })
	return all
}

func (w warning) String() string {
	where := words.Quote(w.first.check.Name) + w.first.at()
	if w.points > 1 {
		where += ", and " + words.Count(w.points-1, "more point")
	}
	return w.text + " (" + where + ")"
}

// Results hold their warnings as text, so the two about the cap on failures are known by how they start.
const (
	capWarning         = "the result depends on max_failures: twice the cap could move it by "
	falseBranchWarning = "set aside a false branch"
)

func (p point) heeds(warning string, hangsOnCap bool) bool {
	switch {
	case strings.HasPrefix(warning, capWarning):
		return hangsOnCap && p.Verdict == p.check.Verdict && p.capCouldTurn()
	case strings.HasPrefix(warning, falseBranchWarning):
		// A claim that seems to beat the best lies on that branch.
		return p.Verdict != compare.Agrees && p.Estimate < 0
	}
	return true
}

// hangsOnCap reports whether another cap on failures could give the check another verdict. A built-in
// formula counts up to the same cap as what judges it, and one point that differs for sure is enough.
func (c *check) hangsOnCap() bool {
	differsAnyway := func(p point) bool { return p.Verdict == compare.Differs && !p.capCouldTurn() }
	return c.Claim.Kind != results.FormulaClaim && !slices.ContainsFunc(c.points, differsAnyway)
}

// capCouldTurn reports whether twice the cap could move the estimate across the edge of the band.
func (p point) capCouldTurn() bool {
	room := math.Abs(math.Abs(float64(p.Claim-p.Estimate)) - float64(p.Margin))
	return slices.ContainsFunc(p.Warnings, func(text string) bool {
		number, found := strings.CutPrefix(text, capWarning)
		effect, _ := strconv.ParseFloat(number, 64) // the program wrote it
		return found && effect > room
	})
}
