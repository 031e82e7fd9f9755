package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

var timeAndValue = Options{Known: func(name string) bool { return Key(name) == "time" || Key(name) == "value" }}

func numbers(t *Table, name string) (all []float64, err error) {
	for _, row := range t.Rows {
		x, err := t.Number(row, max(t.Column(name), 0))
		if err != nil {
			return nil, err
		}
		all = append(all, x)
	}
	return all, nil
}

func utf16(text string, bom unicode.BOMPolicy) string {
	wide, _ := unicode.UTF16(unicode.LittleEndian, bom).NewEncoder().String(text)
	return wide
}

// spellings all hold the values 1234.5 and 0.25.
var spellings = map[string]string{
	"plain":            "time,value\n1,1234.5\n2,0.25\n",
	"mark and CRLF":    "\ufeffTime,VALUE\r\n1,1234.5\r\n2,.25",
	"CR":               "time,value\r1,1234.5\r2,0.25\r",
	"UTF-16":           utf16("time\tvalue\r\n1\t1234.5\r\n2\t0.25\r\n", unicode.UseBOM),
	"unmarked UTF-16":  utf16("time,value\n1,1234.5\n2,0.25\n", unicode.IgnoreBOM),
	"code page":        "dur\xe9e;value\n1;1\xa0234,5\n2;0,25\n",
	"thousands points": "time;value\n1;1.234,5\n2;0,250\n",
	"thousands commas": "time, value (h)\n1, \"1,234.5\"\n2, 25%\n",
	"title":            "Pumps, 2024; a study\nExported,2024-01-01\n\ntime,value\n1,1234.5\n,\n2,2.5E-1\n,,\n",
	"two-row header":   "input,output\ntime,value\n(h),(-)\n1,1234.5\n2,0.25\nTotal,1234.75\n",
	"declared":         "sep=;\ntime;value\n1;1234,5\n2;0,25\n",
	"spaces":           "  time   value\n  1   1234.5\n  2      0.25\n",
	"markdown":         "```\n| time | value |\n|---|---:|\n| 1 | 1234.5 |\n| 2 | 0.25 |\n```\n",
	"one column":       "value\n1234,5\n0,25\n",
	"no header":        "1234.5\n0.25\n",
	"quotes":           "note,value\n5\" pipe,1234.5\n\"a \"\"b\"\",\nc\",０.２５\n",
	"joined files":     "time,value\n1,1234.5\n# second run\ntime,value\n2,0.25\n",
}

func TestSpellingsGiveTheSameNumbers(t *testing.T) {
	for name, text := range spellings {
		table, err := Read("a.csv", []byte(text), timeAndValue)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if got, err := numbers(table, "value"); !slices.Equal(got, []float64{1234.5, 0.25}) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                "a.csv: it is empty",
		"time,value\n":                    "a.csv:1: there are no rows",
		"time,value\n1,2\n2,0,5\n":        "a.csv:3: the row has 3 cells and the header has 2",
		"time,value\n1,2\n\"2,3\n4,5\n":   "a.csv:3: a quote",
		"time,value\n\"a\nb\",2\n3,NaN\n": `a.csv:4: value is "NaN"; it must be a number`,
		"time,value\n1,n/a\n2,3\n":        `a.csv:2: value is "n/a"`,
		"time,value\n1,10²\n":             `a.csv:2: value is "10²"`,
		"time,value\n1,1e999\n":           `a.csv:2: value is "1e999"`,
		"time,value\n1,2\n2,\n":           "a.csv:3: value is empty",
		"time;value\n1;1,234\n":           "it could mean 1234 or 1.234",
		"time;value\n1;1.234\n":           "it could mean 1.234 or 1234",
		"\x01\x02\x03\x04\x05":            "not a text file",
		"PK\x03\x04 and no more":          "damaged",
		"\xd0\xcf\x11\xe0":                "save it as xlsx",
	} {
		table, err := Read("a.csv", []byte(text), timeAndValue)
		if err == nil {
			_, err = numbers(table, "value")
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestDecimalMarkIsSettled(t *testing.T) {
	for _, c := range []struct {
		text    string
		decimal byte
		want    string
	}{
		{"value;time\n1,230;1\n", ',', "1.230"},
		{"value;time\n1,230;1\n", '.', "1230"},
		{"value;time\n1,230;0,5\n", 0, "1.230"},
		{"value;time\n1.230;1\n2,5;2\n", 0, "1230"},
		{"value\ttime\n1.230\t1\n", 0, "1.230"},
	} {
		table, err := Read("a.csv", []byte(c.text), Options{Decimal: c.decimal})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := table.Digits(table.Rows[0], 0); got != c.want {
			t.Errorf("%q: got %q, %v; want %s", c.text, got, err, c.want)
		}
	}
}

func sampleWorkbook(t testing.TB) []byte {
	book := excelize.NewFile()
	_, err1 := book.NewSheet("Data")
	twoPlaces, err2 := book.NewStyle(&excelize.Style{NumFmt: 2})
	date, err3 := book.NewStyle(&excelize.Style{NumFmt: 14})
	err4 := errors.Join(
		book.SetCellValue("Sheet1", "A1", "Read me"),
		book.SetCellValue("Data", "A1", "A title"),
		book.SetSheetRow("Data", "B3", &[]string{"time", "value"}),
		book.SetSheetRow("Data", "B5", &[]float64{45322.5, 1.896}),
		book.SetCellStyle("Data", "B5", "B5", date),
		book.SetCellStyle("Data", "C5", "C5", twoPlaces))
	content, err5 := book.WriteToBuffer()
	if err := errors.Join(err1, err2, err3, err4, err5); err != nil {
		t.Fatal(err)
	}
	return content.Bytes()
}

func TestWorkbookGivesValuesShownDigitsAndDates(t *testing.T) {
	table, err := Read("a.xlsx", sampleWorkbook(t), timeAndValue)
	if err != nil {
		t.Fatal(err)
	}
	row, value := table.Rows[0], table.Column("value")
	x, _ := table.Number(row, value)
	digits, _ := table.Digits(row, value)
	date := row.Text(table.Column("time"))
	if row.Line != 5 || x != 1.896 || digits != "1.90" || date != "2024-01-31 12:00:00" {
		t.Errorf("got line %d, %v shown as %s, date %s", row.Line, x, digits, date)
	}
	_, err = Read("a.xlsx", sampleWorkbook(t), Options{Sheet: "date"})
	if err == nil || !strings.Contains(err.Error(), `"Data"`) {
		t.Errorf("a misspelt sheet gives %v", err)
	}
}

func TestLimitsAreNamed(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/sharedStrings.xml", UncompressedSize64: MaxUnpackedBytes + 1})
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	for want, content := range map[string][]byte{
		"256 MiB for a workbook": bomb.Bytes(),
		"limit of 5000000 lines": bytes.Repeat([]byte("\n"), MaxLines+1),
		"limit of 2000 columns":  bytes.Repeat([]byte("a\t"), MaxColumns+1),
		"limit of 30000000 cells": append([]byte("sep=,\n"),
			bytes.Repeat([]byte(strings.Repeat(",", 999)+"\n"), MaxCells/1000+1)...),
	} {
		if _, err := Read("a", content, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
