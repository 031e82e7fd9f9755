package report

import (
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/report/document"
	"github.com/mcvalidate/mcvalidate/internal/results"
	scenarios "github.com/mcvalidate/mcvalidate/internal/scenario"
)

// modelOf reads a scenario's model from its stored text. It is nil if this version cannot.
func modelOf(s *results.Scenario) *catalog.Model {
	parameters, err := scenarios.StoredParameters(s.Input)
	if err != nil {
		return nil
	}
	return parameters.Model
}

// system shows what a scenario describes, and how that behaves.
func (s scenario) system(m *catalog.Model, definitions []document.Block) []document.Block {
	outline := outlineTables(m)
	if len(outline) == 0 {
		return definitions
	}
	heading := document.Heading{Text: "The system", Minor: true}
	blocks := slices.Concat([]document.Block{heading}, outline, definitions)
	for i, f := range s.figures() {
		if i == 0 && len(s.Portrait.Parameters) > 0 {
			f.Caption += " Here " + clip(s.Portrait.Parameters.String()) + "."
		}
		blocks = append(blocks, f.Figure)
	}
	return blocks
}

func outlineTables(m *catalog.Model) (blocks []document.Block) {
	if m == nil {
		return nil
	}
	for _, t := range m.Outline() {
		blocks = append(blocks, wordTable(t))
	}
	return blocks
}

// wordTable leaves out the columns that are empty.
func wordTable(t catalog.Table) document.Table {
	const mostRows = 200
	table := document.Table{Rows: make([]document.Row, min(len(t.Rows), mostRows))}
	if len(t.Rows) > mostRows {
		table.Caption = fmt.Sprintf("The first %d of %d", mostRows, len(t.Rows))
	}
	for column, name := range t.Columns {
		if !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[column] != "" }) {
			continue
		}
		table.Columns = append(table.Columns, document.Column{Name: name})
		for i := range table.Rows {
			table.Rows[i].Cells = append(table.Rows[i].Cells, clip(t.Rows[i][column]))
		}
	}
	return table
}
