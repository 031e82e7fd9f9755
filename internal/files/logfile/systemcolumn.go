package logfile

import (
	"cmp"
	"slices"
	"strings"
)

// systemRank says how surely a column names the system, from 0, or returns −1 if it does not.
func (s *source) systemRank(c *column) int {
	const otherwise = measured | date | state | counted | total | workOrder | grouping |
		failed | preventive | installed | start | stop
	holdsUnits := func(text string) bool { return units[strings.ToLower(text)] != "" && len(text) > 1 || text == "h" }
	rank := slices.IndexFunc([]sense{asset, assembly, component, identifier | label}, c.has)
	if c.has(component) { // as in "equipment part"
		rank = 2
	}
	senses := c.sense
	if c.says("functional") { // SAP's functional location
		senses &^= grouping
	}
	switch {
	case rank < 0 || c.content > numbers || senses.has(otherwise) || len(c.words) > mostHeaderWords,
		c.has(category) && !c.has(identifier),
		c.has(detail) && (rank > 1 || !c.has(label)),
		c.content == numbers && c.numbered,                      // as in "Pump 1"
		c.content == numbers && rank == 3 && !c.has(identifier), // "nombre" is a count in French
		!c.isKnown() && c.holdsYesAndNo(),
		s.mostCells(c, holdsUnits):
		return -1
	case rank == 2 && !s.life && !hasDigits(c.codes) && s.mostCells(c, func(text string) bool { return len(text) > 2 }):
		return -1 // "bearing" and "seal" are rather the parts of one system
	case rank == 3 && (c.has(category) || len(c.codes) >= min(len(s.Rows), mostCodes) || s.life && c.has(quantity)):
		return -1 // it numbers the rows
	case c.has(label):
		return 2*rank + 1
	}
	return 2 * rank
}

// findSystem takes the asset before its component. It asks where two columns group the rows differently, and
// neither is plainly the system.
func (s *source) findSystem() error {
	candidates := s.free(func(c *column) bool { return s.systemRank(c) >= 0 })
	if !s.open(SystemColumn) || len(candidates) == 0 {
		return nil
	}
	chosen := best(candidates, s.systemRank)[0]
	for _, rival := range candidates {
		// Names of systems have numbers, and those of their parts seldom do.
		numberedRival := !hasDigits(chosen.codes) && hasDigits(rival.codes) && !rival.has(component)
		if !s.life && (s.systemRank(rival) == s.systemRank(chosen) || numberedRival) && !s.groupAlike(chosen, rival) {
			return s.ask("%s and %s could each name the system, and they group the rows differently; give %s or %s",
				chosen.title, rival.title, chosen.flag(SystemColumn), rival.flag(SystemColumn))
		}
	}
	chosen.role = SystemColumn
	return nil
}

func hasDigits(texts []string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.ContainsAny(text, "0123456789") })
}

func (s *source) groupAlike(a, b *column) bool { return a == b || s.nests(a, b) && s.nests(b, a) }

// nests reports whether each text of one column goes with a single text of another.
func (s *source) nests(a, b *column) bool {
	ofA := map[string]string{}
	for _, row := range s.Rows {
		x, y := strings.ToLower(a.text(row)), strings.ToLower(b.text(row))
		if isBlank(x) || isBlank(y) {
			continue
		}
		if cmp.Or(ofA[x], y) != y {
			return false
		}
		ofA[x] = y
	}
	return true
}
