package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
)

// A rawBook is a workbook given by the XML inside its parts. Style 1 has the format.
type rawBook struct {
	settings, texts, format string
	sheets                  []string
}

func (b rawBook) bytes(t *testing.T) []byte {
	index, related := "", ""
	style := `<numFmt numFmtId="164" formatCode='` + b.format + `'/><cellXfs><xf/><xf numFmtId="164"/></cellXfs>`
	if id, builtIn := strings.CutPrefix(b.format, "id "); builtIn {
		style = `<cellXfs><xf/><xf numFmtId="` + id + `"/></cellXfs>`
	}
	parts := map[string]string{
		"xl/sharedStrings.xml": "<sst>" + b.texts + "</sst>",
		"xl/styles.xml":        "<s>" + style + "</s>",
	}
	for i, sheet := range b.sheets {
		index += fmt.Sprintf(`<sheet name="S%d" r:id="r%[1]d"/>`, i+1)
		related += fmt.Sprintf(`<Relationship Id="r%d" Target="s%[1]d.xml"/>`, i+1)
		parts[fmt.Sprintf("xl/s%d.xml", i+1)] = sheet
	}
	parts["xl/workbook.xml"] = "<workbook>" + b.settings + index + "</workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + related + "</Relationships>"
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for name, text := range parts {
		part, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(part, text)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return content.Bytes()
}

// sheetOf has the header "value" and a row for each cell.
func sheetOf(cells ...string) string {
	return `<worksheet><sheetData><row><c t="inlineStr"><is><t>value</t></is></c></row><row>` +
		strings.Join(cells, "</row><row>") + "</row></sheetData></worksheet>"
}

const one = "<c><v>1</v></c>"

func TestTheFormatSaysWhatANumberIs(t *testing.T) {
	for _, c := range []struct{ format, settings, value, want string }{
		{"id 12", "", "2.5", "2.5"},
		{"# ??/??", "", "2.5", "2.5"},
		{`0.0 "days"`, "", "2.5", "2.5"},
		{`0\-0\d`, "", "25", "25"},
		{"[Red]0.00E+00", "", "2.5", "2.5"},
		{`General" h"`, "", "2.5", "2.5"},
		{"id 14", "", "45302", "2024-01-11"},
		{"id 22", "", "45302.5", "2024-01-11 12:00:00"},
		{"yyyymmdd", `<workbookPr date1904="1"/>`, "43840", "2024-01-11"},
		{"[$-407]mmmm;@", "", "45302", "2024-01-11"},
		{"dddd", "", "45302", "2024-01-11"},
		{"id 21", "", "0.1458333333333333", "03:30:00"},
		{"h:mm AM/PM", `<workbookPr date1904="true"/>`, "0.75", "18:00:00"},
		{"hh:mm", "", "45302.5", "2024-01-11 12:00:00"},
		{"[h]:mm", "", "20.5", "492:00:00"},
		{"id 46", "", "1.5", "36:00:00"},
		{"mm:ss.0", "", "0.0000173611111", "00:00:01.500"},
	} {
		sheet := sheetOf(`<c s="1"><v>` + c.value + "</v></c>")
		book := rawBook{settings: c.settings, format: c.format, sheets: []string{sheet}}
		table, err := Read("a.xlsx", book.bytes(t), timeAndValue)
		if err != nil || table.Rows[0].Text(0) != c.want {
			t.Errorf("%s as %s: got %+v, %v; want %s", c.value, c.format, table, err, c.want)
		}
	}
}

func TestAFormulaWithNoResultIsRefusedByItsCell(t *testing.T) {
	const uncomputed = `<calcPr fullCalcOnLoad="1"/>`
	for _, c := range []struct {
		cell, settings string
		refused        bool
	}{
		{"<c><f>A2+1</f><v></v></c>", "", true},
		{`<c t="str"><f>A2+1</f></c>`, "", true},
		{`<c><f t="shared" si="0"/></c>`, "", true},
		{"<c><f>A2+1</f><v>0</v></c>", uncomputed, true},
		{"<c><f>A2-1</f><v>0</v></c>", "", false},
		{"<c><f>A2+1</f><v>2</v></c>", uncomputed, false},
		{`<c t="str"><f>""</f><v></v></c>`, "", false},
	} {
		book := rawBook{settings: c.settings, sheets: []string{sheetOf(one, c.cell)}}
		table, err := Read("a.xlsx", book.bytes(t), timeAndValue)
		if err != nil {
			t.Fatal(err)
		}
		err = table.CheckResults(0)
		if refused := err != nil && strings.Contains(err.Error(), "cell A3"); refused != c.refused {
			t.Errorf("%s: got %v", c.cell, err)
		}
	}
}

func TestADamagedSheetIsRefused(t *testing.T) {
	whole := sheetOf(one, `<c r="A3"><v>2</v></c>`)
	sheets := []string{
		sheetOf(one, `<c t="s"><v>7</v></c>`),
		sheetOf(one, `<c r="A3"><v>1</v></c><c r="A3"><v>2</v></c>`),
		sheetOf(one, `<c r="3A"><v>1</v></c>`),
	}
	for cut := range len(whole) {
		sheets = append(sheets, whole[:cut])
	}
	for _, sheet := range sheets {
		if _, err := Read("a.xlsx", rawBook{sheets: []string{sheet}}.bytes(t), timeAndValue); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: got %v", sheet, err)
		}
	}
}

func TestWhatMayBeDataAndIsNotReadIsNamed(t *testing.T) {
	prose := `<worksheet><row><c t="str"><v>Read me</v></c></row></worksheet>`
	for want, content := range map[string][]byte{
		`a: only the sheet "S2" was read, and not "S3"`: rawBook{
			sheets: []string{prose, sheetOf(one), sheetOf(one)},
		}.bytes(t),
		"a:1: this row looks like data": []byte("1,0.9\ntime,value\n2,0.5\n"),
	} {
		table, err := Read("a", content, timeAndValue)
		if err != nil || len(table.Warnings) != 1 || !strings.HasPrefix(table.Warnings[0], want) {
			t.Errorf("got %+v, %v; want %s", table, err, want)
		}
	}
}

func TestASharedTextIsNotCopied(t *testing.T) {
	row := strings.Repeat(`<c t="s"><v>0</v></c>`, 1000)
	content := rawBook{texts: "<si><r><t>" + strings.Repeat("é", 32_000) + "</t></r></si>",
		sheets: []string{"<worksheet>" + strings.Repeat("<row>"+row+"</row>", 60) + "</worksheet>"}}.bytes(t)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Read("a.xlsx", content, Options{})
	runtime.ReadMemStats(&after)
	if err == nil || !strings.Contains(err.Error(), "MiB of text") {
		t.Errorf("got %v", err)
	}
	if used := after.TotalAlloc - before.TotalAlloc; used > 64<<20 {
		t.Errorf("reading allocated %d bytes", used)
	}
}
