package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A draft is a scenario that has been read, and whose points are still to be made.
type draft struct {
	Scenario
	source   source
	top      section
	layer    layer
	defaults Check
	plans    []*plan
	tables   map[string]openedTable
	doubts   *words.Doubts
}

// A plan is a check before its points are made.
type plan struct {
	Check
	place
	keys  section
	layer layer
	axes  []axis
	// stated holds the claim of a value or a printed number, or of each row of
	// a table, which is then the first axis.
	stated []Point
}

// readHead reads all but the checks. It returns nil if there is no model to read them by.
func (l *loader) readHead(s source) *draft {
	root, err := parseYAML(s.label, s.input.Text)
	if !l.add(err) {
		return nil
	}
	if root.shape != mapping {
		l.add(root.errorf("the file holds %s; a scenario holds keys such as model, parameters and checks", root.shape))
		return nil
	}
	doubts := &words.Doubts{Tell: l.tell}
	watch(root, s.input.Text, doubts)
	top := l.section(field{place: root.place, key: "a scenario", value: root}, fileKeys)
	d := &draft{source: s, top: top, doubts: doubts, tables: map[string]openedTable{}, defaults: l.effort(top, Check{})}
	d.Input, d.Title, d.Source = s.input, cmp.Or(l.prose(top["title"]), s.input.Name), l.prose(top["source"])
	d.Group = l.prose(top["group"])
	if !top.has("model") {
		l.add(root.errorf("model is missing; it must describe a system, or be one of %s",
			strings.Join(catalog.ModelNames(), ", ")))
		return nil
	}
	if top["model"].value.shape == mapping {
		m := l.describe(d)
		if m == nil {
			return nil
		}
		d.layer = l.overlay(layer{parameters: m.Defaults()}, top["parameters"])
		d.Parameters = d.layer.parameters
		return d
	}
	m, ok := lookUp(l, top["model"], catalog.FindModel)
	if !ok {
		return nil
	}
	before := l.found
	m = m.Defining(l.definitions(top["define"]))
	d.layer = l.overlay(layer{parameters: m.Defaults()}, top["parameters"])
	d.Parameters = d.layer.parameters
	if l.found == before {
		l.add(l.program(d.Parameters.Scope()).CheckDefinitions())
	}
	return d
}

// effort reads the keys that a file sets for its checks, and a check for itself.
func (l *loader) effort(s section, defaults Check) Check {
	return Check{
		Tolerance:       cmp.Or(l.tolerance(s["tolerance"]), defaults.Tolerance),
		MaxReplications: cmp.Or(read(l, s["max_replications"], parseReplications), defaults.MaxReplications),
		Method:          cmp.Or(read(l, s["method"], oneOf(methods...)), defaults.Method),
		Against:         cmp.Or(read(l, s["against"], oneOf(references...)), defaults.Against),
	}
}

func parseReplications(text string) (int64, error) {
	n, err := words.ParseCount(text)
	if err != nil || n == 0 {
		return 0, errors.New("it must be a whole number from 1 to 1e15, such as 1e7")
	}
	return n, nil
}

// readChecks plans every check that has no mistake.
func (l *loader) readChecks(d *draft) {
	checks := d.top["checks"]
	if checks.value == nil || checks.value.shape == nothing || checks.value.shape == list && len(checks.value.items) == 0 {
		l.add(cmp.Or(checks.place, place{file: d.source.label}).errorf(
			"checks is missing or empty; it must list at least one, such as - quantity: %s",
			d.Parameters.Model.Quantities[0].Name))
		return
	}
	if checks.value.shape != list {
		l.add(fmt.Errorf(`%w, in which each check starts with "- "`, checks.need(list)))
		return
	}
	for _, item := range checks.each() {
		before := l.found
		item.key = "a check"
		if l.more || l.points > maxPoints || !l.add(item.need(mapping)) {
			continue
		}
		if p := l.readCheck(d, item); l.found == before {
			d.plans = append(d.plans, p)
			l.count(p)
		}
	}
}

func (l *loader) readCheck(d *draft, f field) *plan {
	m, keys := d.Parameters.Model, l.section(f, checkKeys)
	p := &plan{Check: l.effort(keys, d.defaults), place: f.place, keys: keys}
	p.Line, p.Source, p.Reason = f.line, l.prose(keys["source"]), l.prose(keys["reason"])
	p.Finding = l.prose(keys["finding"])
	p.Expect = cmp.Or(read(l, keys["expect"], oneOf(expectations...)), results.ExpectAgrees)
	p.layer, p.axes = l.overlay(d.layer, keys["parameters"]), l.sweep(m, keys["sweep"])
	if !keys.has("quantity") {
		l.add(f.errorf("the check has no quantity; %s", words.Suggest("", m.QuantityNames())))
		return p
	}
	var ok bool
	if p.Quantity, ok = lookUp(l, keys["quantity"], m.Quantity); !ok {
		return p
	}
	p.Name = cmp.Or(l.prose(keys["name"]), string(p.Quantity.Name))
	if p.Quantity.Probability && p.Tolerance.Absolute >= 1 {
		at, width := cmp.Or(keys["tolerance"].place, d.top["tolerance"].place), words.Exact(p.Tolerance.Absolute)
		l.add(at.errorf("tolerance is %s, which is absolute and lets any probability pass; did you mean %s%%?", width, width))
	}
	l.readClaim(d, p)
	l.listVaried(p)
	if keys.has("optimum") {
		l.readOptimum(m, p)
	}
	if keys.has("between") {
		l.readBetween(p)
	}
	return p
}

func (l *loader) readClaim(d *draft, p *plan) {
	absent := func(kind results.ClaimKind) bool { return !p.keys.has(string(kind)) }
	given := slices.DeleteFunc(slices.Clone(claimKinds), absent)
	if len(given) == 0 {
		p.Claim, p.Formula = results.Claim{Kind: results.FormulaClaim, Text: string(analytic.Exact)}, analytic.Exact
		return
	}
	if len(given) > 1 {
		l.add(p.keys[string(given[1])].errorf("the check has both %s and %s; a check holds one claim, so make it two checks",
			given[0], given[1]))
		return
	}
	f := p.keys[string(given[0])]
	if !l.add(f.need(scalar)) {
		return
	}
	p.Claim = results.Claim{Kind: given[0], Text: oneLine(f.value.text)}
	switch p.Claim.Kind {
	case results.FormulaClaim:
		formula, _ := lookUp(l, f, p.Quantity.Formula)
		p.Claim.Text, p.Formula = string(formula.Name), formula.Name
	case results.ExpressionClaim:
		var err error
		p.Expression, err = lang.Parse(f.expression())
		l.add(err)
	case results.ValueClaim, results.PrintedClaim:
		p.stated = []Point{read(l, f, func(text string) (Point, error) { return p.parseStated(p.Claim.Kind, text) })}
	case results.TableClaim:
		l.readTable(d, p, f)
	}
}

// parseStated reads a value or a printed number.
func (p *plan) parseStated(kind results.ClaimKind, text string) (claim Point, err error) {
	switch {
	case p.keys.has("optimum") && meansNoPM(text):
		claim.Value = math.Inf(1)
	case kind == results.PrintedClaim:
		claim.Value, claim.Rounding, err = words.ParsePrinted(text)
	default:
		claim.Value, err = words.ParseNumber(text)
	}
	return claim, err
}

func meansNoPM(text string) bool {
	return words.Find(text, []string{"none", "inf", ".inf", "infinity", "∞"}) >= 0
}

func (l *loader) listVaried(p *plan) {
	for _, a := range p.axes {
		for _, name := range a.names {
			if slices.Contains(p.Varied, name) {
				l.add(a.errorf("%s is in both the table and the sweep; vary it in one of them", name))
			}
			p.Varied = append(p.Varied, name)
		}
	}
}

func (l *loader) readOptimum(m *catalog.Model, p *plan) {
	f := p.keys["optimum"]
	var ok bool
	switch p.Optimum, ok = lookUp(l, f, speller(m)); {
	case !ok:
	case !isContinuous(m, p.Optimum):
		l.add(f.refuse(errors.New("it must be a continuous parameter, such as a time")))
	case p.Quantity.Better == catalog.Neither:
		l.add(f.refuse(fmt.Errorf("%s has no best value, as neither more nor less of it is better", p.Quantity.Name)))
	case slices.Contains(p.Varied, p.Optimum):
		l.add(f.refuse(errors.New("the check cannot also vary it")))
	}
}

func (l *loader) readBetween(p *plan) {
	f, before := p.keys["between"], l.found
	if f.value.shape != list || len(f.value.items) != len(p.Between) {
		l.add(f.errorf("between must be a list of two numbers, as in [10, 200]"))
		return
	}
	for i, end := range f.each() {
		p.Between[i] = read(l, end, words.ParseNumber)
	}
	switch {
	case !p.keys.has("optimum"):
		l.add(f.errorf("between is the range of an optimum, and the check claims none; sweep varies a parameter"))
	case l.found == before && p.Between[0] >= p.Between[1]:
		l.add(f.errorf("between is [%s, %s]; the smaller end comes first",
			words.Exact(p.Between[0]), words.Exact(p.Between[1])))
	}
}

// Bounded reports whether the check gives a range for its optimum.
func (c *Check) Bounded() bool { return c.Between[0] < c.Between[1] }
