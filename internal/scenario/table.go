package scenario

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

var (
	claimColumns = []results.ClaimKind{results.ValueClaim, results.PrintedClaim}
	// Any other unknown column is refused: it may be a misspelt parameter.
	remarkColumns = []string{"id", "name", "note", "notes", "comment", "comments", "remark", "remarks", "source"}
)

// A claimTable is a table whose columns are known.
type claimTable struct {
	*table.Table
	file       string
	kind       results.ClaimKind
	claim      int // column
	parameters []column
}

type column struct {
	index int
	name  string
}

// readTable makes a table's rows the first axis of a check.
func (l *loader) readTable(d *draft, p *plan, f field) {
	t, err := l.openTable(d, f)
	if !l.add(err) {
		return
	}
	if len(t.Rows) > maxPoints {
		l.add(f.refuse(fmt.Errorf("it has %d rows; the limit is %d points", len(t.Rows), maxPoints)))
		return
	}
	rows := make([][]setting, len(t.Rows))
	p.stated = make([]Point, len(t.Rows))
	for i := 0; i < len(rows) && !l.more; i++ {
		p.stated[i], err = t.stated(p, t.Rows[i])
		l.add(err)
		rows[i], err = t.settings(t.Rows[i])
		l.add(err)
	}
	a := axis{place: f.place, rows: len(rows), row: func(i int) []setting { return rows[i] }}
	for _, c := range t.parameters {
		a.names = append(a.names, c.name)
	}
	p.axes = slices.Insert(p.axes, 0, a)
}

// openTable reads a table once for a scenario, and keeps what is used of it in the scenario's input.
func (l *loader) openTable(d *draft, f field) (*claimTable, error) {
	name, m := strings.Trim(f.value.text, " \n“”"), d.Parameters.Model
	if opened, ok := d.tables[name]; ok {
		return opened.table, opened.err
	}
	label, content, err := d.source.table(name)
	if err == nil {
		err = l.countTableBytes(len(content))
	}
	if err != nil {
		return nil, f.refuse(err)
	}
	t := &claimTable{file: label}
	t.Table, err = table.Read(label, content, table.Options{Known: func(name string) bool {
		_, err := speller(m)(table.Bare(name))
		return err == nil || words.Find(table.Key(name), claimColumns) >= 0
	}})
	if err == nil {
		d.Warnings = append(d.Warnings, t.Warnings...)
		err = t.readHeader(m)
	}
	if err == nil {
		t.doubtScales(d.doubts)
	}
	if err == nil {
		kept := content // a built-in table is public, and init copies it whole
		if !d.Input.BuiltIn {
			kept = t.extract()
		}
		d.Input.Tables = append(d.Input.Tables, results.TableFile{Name: name, Content: kept})
		// The extract of a workbook may be the larger, and must load again.
		if err = l.countTableBytes(max(len(kept)-len(content), 0)); err != nil {
			err = f.refuse(err)
		}
	}
	d.tables[name] = openedTable{t, err}
	return t, err
}

func (l *loader) countTableBytes(more int) error {
	l.tableBytes += more
	if l.tableBytes > maxTableBytes {
		return fmt.Errorf("it brings the run's tables past the limit of %d MiB", maxTableBytes>>20)
	}
	return nil
}

type openedTable struct {
	table *claimTable
	err   error
}

func (t *claimTable) readHeader(m *catalog.Model) error {
	t.claim = t.Column(string(results.ValueClaim), string(results.PrintedClaim))
	if t.claim < 0 {
		return t.Errorf(t.HeaderLine, "no column is named value or printed; "+
			"the header must name the parameters that vary, and one of those for the claim")
	}
	if err := t.checkHoldsClaims(m); err != nil {
		return err
	}
	var seen []string
	for i, typed := range t.Header {
		name, err := speller(m)(table.Bare(typed))
		switch kind := words.Find(table.Key(typed), claimColumns); {
		case kind >= 0:
			name, t.kind = "the claim", claimColumns[kind]
		case err == nil:
			t.parameters = append(t.parameters, column{i, name})
		case t.IsEmpty(i), words.Find(table.Key(typed), remarkColumns) >= 0, typed == "" && t.numbersRows(i):
			continue
		case typed == "":
			return t.Errorf(t.HeaderLine, "%s has no name; name it after its parameter, or note if it is none", t.ColumnName(i))
		default:
			return t.Errorf(t.HeaderLine, "%w (a column named note is passed over)", err)
		}
		if slices.Contains(seen, name) {
			return t.Errorf(t.HeaderLine, "two columns give %s; keep one", name)
		}
		if err := t.CheckResults(i); err != nil {
			return err
		}
		seen = append(seen, name)
	}
	return nil
}

var scaleInUnit = regexp.MustCompile(`(?i)[(\[][^()\[\]]*(%|‰|\d\.?e[-+]?\d|10 ?(\^|\*\*|[⁻⁰¹²³⁴-⁹]|-\d)|[×x*/] ?10|` +
	`1[ ,]?000|0[.,]0*1\b|\b(per ?cent|ppm|fits?|fpmh|thousands?|millions?|billions?)\b)`)

// doubtScales refuses a header such as "rate (1e-6/h)". Only its author knows which unit the model is in.
func (t *claimTable) doubtScales(doubts *words.Doubts) {
	for _, c := range append([]column{{index: t.claim}}, t.parameters...) {
		scale := scaleInUnit.FindStringSubmatch(t.Header[c.index])
		lacksIt := func(row table.Row) bool {
			shown, _ := t.Digits(row, c.index) // a cell that is no number is refused later
			return !strings.HasSuffix(shown, "%")
		}
		if scale != nil && (scale[1] != "%" || slices.ContainsFunc(t.Rows, lacksIt)) {
			doubts.Misread(t.Errorf(t.HeaderLine, "the header %s holds a scale, which is not applied; "+
				"put the scale into the numbers, as in 50e-6 or 1.5%%, and take it out of the header",
				words.Quote(t.Header[c.index])))
		}
	}
}

// checkHoldsClaims comes before every message that quotes the file, since a scenario may name any file
// at all. Text among the claims passes as a slip only beside other claims and a parameter of the model.
func (t *claimTable) checkHoldsClaims(m *catalog.Model) error {
	isClaim := func(row table.Row) bool {
		text, err := t.claimText(row)
		if err != nil {
			return true // a number, but for its decimal mark
		}
		_, err = words.ParseNumber(text)
		return err == nil || isNotFinite(text) || meansNoPM(text)
	}
	isParameter := func(typed string) bool {
		_, err := speller(m)(table.Bare(typed))
		return err == nil
	}
	stray := slices.IndexFunc(t.Rows, func(row table.Row) bool { return row.Text(t.claim) != "" && !isClaim(row) })
	if stray < 0 || slices.ContainsFunc(t.Rows, isClaim) && slices.ContainsFunc(t.Header, isParameter) {
		return nil
	}
	return t.Errorf(t.Rows[stray].Line, "column %d holds no number here, so the file is not taken for a table of claims; "+
		"each row needs a number under value or printed", t.claim+1)
}

// numbersRows knows the index that pandas and R write as the first column.
func (t *claimTable) numbersRows(column int) bool {
	return column == 0 && !slices.ContainsFunc(t.Rows, func(row table.Row) bool {
		_, err := strconv.Atoi(row.Text(0))
		return err != nil
	})
}

// settings lets the table settle a number's decimal mark. What is no number is left to the catalog.
func (t *claimTable) settings(row table.Row) ([]setting, error) {
	settings := make([]setting, len(t.parameters))
	for i, c := range t.parameters {
		settings[i] = setting{place{t.file, row.Line}, c.name, row.Text(c.index)}
		switch x, err := t.Number(row, c.index); {
		case err == nil:
			settings[i].text = words.Exact(x)
		case errors.Is(err, table.ErrDecimalMark):
			return nil, err
		case settings[i].text == "":
			return nil, t.CellError(row, c.index, errors.New("each row needs a value for it"))
		}
	}
	return settings, nil
}

// claimText spells a row's claim in a way that needs no other cell or format to be read.
func (t *claimTable) claimText(row table.Row) (string, error) {
	digits, err := t.Digits(row, t.claim)
	if errors.Is(err, table.ErrDecimalMark) {
		return "", err
	}
	if x, err := t.Number(row, t.claim); err == nil && t.kind == results.ValueClaim {
		return words.Exact(x), nil
	}
	return cmp.Or(digits, row.Text(t.claim)), nil
}

func isNotFinite(text string) bool {
	x, err := strconv.ParseFloat(text, 64)
	return err == nil && (math.IsNaN(x) || math.IsInf(x, 0))
}

func (t *claimTable) stated(p *plan, row table.Row) (Point, error) {
	text, err := t.claimText(row)
	if err != nil {
		return Point{}, err
	}
	if isNotFinite(text) { // what the claiming program computed
		x, err := strconv.ParseFloat(text, 64)
		return Point{Value: x}, err
	}
	claim, err := p.parseStated(t.kind, text)
	if err != nil {
		return claim, t.CellError(row, t.claim, err)
	}
	return claim, nil
}

// extract returns the parameters and claims as CSV, without the file's titles, notes and other sheets.
// It reads back as the same points, and is its own extract. Checkpoints are matched by it.
func (t *claimTable) extract() []byte {
	var out bytes.Buffer
	writer := csv.NewWriter(&out)
	var cells []string
	for _, c := range t.parameters {
		cells = append(cells, c.name)
	}
	_ = writer.Write(append(cells, string(t.kind))) // a buffer takes everything
	for _, row := range t.Rows {
		// A row with a mistake stops the run when it is read for its check.
		settings, _ := t.settings(row)
		claim, _ := t.claimText(row)
		cells = cells[:0]
		for _, s := range settings {
			cells = append(cells, s.text)
		}
		_ = writer.Write(append(cells, claim))
	}
	writer.Flush()
	return out.Bytes()
}
