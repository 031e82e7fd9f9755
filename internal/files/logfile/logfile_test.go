package logfile

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/model"
)

var twoSystems = []model.Record{
	{System: "A", Events: []model.Event{{Time: 10}, {Time: 14.5, Preventive: true}, {Time: 31}}, End: 40},
	{System: "B", Events: []model.Event{{Time: 20}}, End: 20},
}

type sample struct {
	text    string
	options Options
}

type columns = map[Role][]string

// files makes one file of a text, or several of one with lines such as "== b.csv".
func files(text string) []File {
	if !strings.HasPrefix(text, "== ") {
		return []File{{"a.csv", []byte(text)}}
	}
	var all []File
	for _, part := range strings.Split(text, "== ")[1:] {
		name, content, _ := strings.Cut(part, "\n")
		all = append(all, File{name, []byte(content)})
	}
	return all
}

func recordsOf(log *Log) (records []model.Record) {
	for _, observed := range log.Records {
		records = append(records, observed.Record)
	}
	return records
}

// spellings all hold twoSystems.
var spellings = map[string]sample{
	"tidy": {text: "system,time,type\nA,10,cm\nA,14.5,pm\nA,31,cm\nA,40,end\nB,20,cm\n"},
	"any order": {text: "Event;Age (h);Pump No.\nFailure;20;B\nCensored;40;A\nBreakdown.;31;a\n" +
		"Planned replacement;14,5;A\nUnplanned service;10;A\n"},
	"export": {text: "Work order,Asset ID,Repair time,OperatingHours,Work type,Cost\n1,A,2,10,Corrective,5\n" +
		"2,A,2,14.5,Preventive maintenance,5\n" +
		"3,B,1,20,Corrective,7\n4,A,3,31,Corrective,5\n5,A,0,40,End of record,0\n"},
	"VAM":        {text: "System Time Type\nA 10 -1\nA 14.5 1\nA 31 -1.0\nA 40 0\nB 20 -1\n"},
	"gaps":       {text: "unit,time between events,type\nA,10,cm\nB,20,cm\nA,4.5,pm\nA,16.5,cm\nA,9,end\n"},
	"merged":     {text: "machine,hours,status\nA,10,cm\n,14.5,pm\n,31,cm\n,40,end\nB,20,cm\n"},
	"hour meter": {text: "system,time,type\nA,100,new\nA,110,cm\nA,114.5,pm\nA,131,cm\nA,140,end\nB,20,cm\n"},
	"no header":  {"A,10,cm\nA,14.5,pm\nA,31,cm\nA,40,end\nB,20,cm\n", Options{Columns: columns{SystemColumn: {"1"}}}},
	"ISO dates": {text: "system,date,type\nA,2024-01-01,start\nA,2024-01-11,cm\nA,2024-01-15T13:00:00+01:00,pm\n" +
		"A,2024/02/01,cm\nA,2024-02-10,end\nB,2024-02-20,new\nB,2024-03-11,cm\n"},
	"day first": {"system,date,type\nA,11.01.24,cm\nA,15.01.2024 12:00,pm\nA,1/2/2024,cm\nA,10-02-2024,end\n" +
		"B,21 Jan 2024,cm\nB,21 Jan 2024,end\n",
		Options{Start: "2024-01-01"}},
	"month first": {"system;date;type\nA;1/11/2024;cm\nA;1/15/2024 12:00 PM;pm\nA;2/1/2024 12:00 AM;cm\n" +
		"A;Feb 10, 2024;end\nB;21-Jan-24;cm\nB;21-Jan-24;end\n",
		Options{Start: "1 January 2024"}},
	"day numbers": {"system,date,type\nA,45302,cm\nA,45306.5,pm\nA,45323,cm\nA,45332,end\nB,20240121,cm\nB,20240121,end\n",
		Options{Start: "2024-01-01"}},
	"first date": {text: "system,date,type\nA,2024-01-01,cm\nA,2024-01-11,cm\nA,2024-01-15 12:00,pm\nA,2024-02-01,cm\n" +
		"A,2024-02-10,end\nB,2024-02-20,pm\nB,2024-03-11,cm\n"},
	"flags": {"x,y,z\nA,10,0\nA,4.5,1\nA,,look\nA,16.5,0\nA,9,Sold\nB,20,0\n",
		Options{Columns: columns{SystemColumn: {"x"}, TimeColumn: {"Y"}, TypeColumn: {"3"}},
			Times: "gaps",
			Codes: map[Kind][]string{CM: {"0"}, PM: {"1"}, End: {"sold"}, Ignore: {"look"}}}},
}

func TestSpellingsGiveTheSameRecords(t *testing.T) {
	for name, c := range spellings {
		log, err := Read(files(c.text), c.options)
		if err != nil || !reflect.DeepEqual(recordsOf(log), twoSystems) {
			t.Errorf("%s: got %+v, %v", name, log, err)
		}
	}
}

func TestGuessesAreStated(t *testing.T) {
	for text, want := range map[string]string{
		"system,time,event\n1,5,1\n1,8,1\n1,9,0\n":           "0 as the end of a record, 1 as a failure",
		"system,time,event\n1,5,0\n1,8,0\n1,9,1\n":           "0 as a failure, 1 as the end of a record",
		"system,time,censored\n1,5,FALSE\n1,9,TRUE\n":        "false as a failure, true as the end of a record",
		"pump,failure 1,failure 2\nA,n/a,5\nB,1,2\n":         `"failure 1" has no time on line 2`,
		"system,time,type\nA,1,cm\nB,2,PM cancelled\n":       "every row of B was left out",
		"system,time,type\nA,1,\nA,2,\n":                     `"type" is empty`,
		"system,time\nP-01,1\nP-01,2\nP1,3\n":                "spell it one way",
		spellings["VAM"].text:                                "-1 as a failure, 0 as the end of a record, 1 as a PM",
		spellings["first date"].text:                         "its first date was taken",
		spellings["merged"].text:                             "the system above it (3 rows)",
		"system,time,type\n1,9,cm\n1,3,cm\n1,7,cm\n1,2,pm\n": "--times gaps",
	} {
		log, err := Read(files(text), Options{})
		if err != nil || !strings.Contains(strings.Join(log.Warnings, "\n"), want) {
			t.Errorf("%q: got %+v, %v; want %s", text, log, err, want)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for want, c := range map[string]sample{
		`a.csv:3: type is "oil"; say what it means`:   {text: "time,type\n1,cm\n2,oil\n3,cm\n"},
		`a.csv:3: type is "no fault found"`:           {text: "time,type\n1,cm\n2,no fault found\n3,cm\n"},
		`a.csv:3: type is empty`:                      {text: "time,type\n1,cm\n2,\n3,cm\n"},
		`a.csv:2: time is "-1"; it must be 0, or`:     {text: "time,type\n-1,cm\n"},
		`a.csv:3: time is "n/a"; it must be a number`: {text: "time,type\n1,cm\nn/a,cm\n3,cm\n"},
		"--cm 0 --pm 1":                               {text: "time,type\n1,0\n2,1\n3,0\n4,1\n"},
		"on line 3; if the codes mean something else": {text: "time,type\n1,1\n2,0\n3,1\n"},
		"ends before that, on line 2":                 {text: "system,time,type\nA,5,end\nA,7,cm\n"},
		"has started already":                         {text: "system,time,type\nA,0,start\nA,7,new\n"},
		"before system \"A\" was new": {
			"system,date,type\nA,2020-01-01,cm\n", Options{Start: "2021-01-01"},
		},
		"1 February 2024 or 2 January 2024, so give --date": {text: "date,type\n01/02/2024,cm\n03/04/2024,cm\n"},
		`a.csv:3: date is "2024-02-30"; there is no such`:   {text: "date,type\n2024-02-01,cm\n2024-02-30,cm\n"},
		`--start is "01/02/2024"`:                           {"date,type\n2024-06-01,cm\n", Options{Start: "01/02/2024"}},
		"give --decimal point or --decimal comma":           {text: "time;type\n1,250;cm\n"},
		"give --times gaps or --times ages":                 {text: "hours\n50\n12\n70\n31\n44\n"},
		"give --system-column line":                         {text: "line,time,type\nA,1,cm\nA,2,cm\nB,1,cm\nB,3,cm\n"},
		"give --type-column what":                           {text: "time,what\n1,x\n2,x\n3,y\n4,y\n"},
		"a, b could each hold times":                        {text: "a,b\n1,2\n3,4\n"},
		"a.csv:1: no column is known to hold the times":     {text: "type,a,b\ncm,1,2\npm,3,4\n"},
		`--time-column is "age"; it must be one of`:         {"a,b\n1,2\n", Options{Columns: columns{TimeColumn: {"age"}}}},
	} {
		if _, err := Read(files(c.text), c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestWrittenRecordsReadBack(t *testing.T) {
	records := []model.Record{
		{System: "1", Events: []model.Event{{Time: 1.234}, {Time: 1.0 / 3 * 10, Preventive: true}}, End: 4e12},
		{System: `a, "b"`, Events: []model.Event{}, End: 1e-9},
	}
	var file bytes.Buffer
	if err := Write(&file, records); err != nil {
		t.Fatal(err)
	}
	log, err := Read(files(file.String()), Options{})
	if err != nil || !reflect.DeepEqual(recordsOf(log), records) || len(log.Warnings) > 0 {
		t.Errorf("got %+v, %v", log, err)
	}
	err = Write(&file, []model.Record{{System: "=1+1"}})
	if err != nil || !strings.HasSuffix(file.String(), "\n'=1+1,0,end\n") {
		t.Errorf("a name is written as a formula: %s, %v", &file, err)
	}
}

// oddTable draws its names and cells from those that steer the reader.
func oddTable(random *rand.Rand) string {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	var names []string
	var cells [][]string
	for range 1 + random.IntN(5) {
		names = append(names, pick("", "unit", "id", "item", "age", "date", "time", "gap", "type",
			"status", "count", "start", "stop",
			"entry", "installed", "end of study", "failure 1", "failure 2", "pm date", "pump 1", "pump 2", "lower", "upper",
			"failed", "censored", "due date", "cancelled", "qty", "what"))
		kinds := [][]string{
			{"0", "1"}, {"1", "2", "5", "9", ""}, {"3", "7", "8"}, {"A", "B", ""}, {"2:30", "40:00"},
			{"2024-01-01", "2024-02-13", "2024-03-15", ""}, {"cm", "cm", "pm", "end", "start", "new"}, {"done", "cancelled"},
		}
		cells = append(cells, kinds[random.IntN(len(kinds))])
	}
	text := strings.Join(names, ",")
	for range 1 + random.IntN(6) {
		separator := "\n"
		for _, column := range cells {
			text, separator = text+separator+pick(column...), ","
		}
	}
	return text + "\n"
}

// FuzzRead wants a refusal or valid data. The seed draws options, and with no text also the tables.
func FuzzRead(f *testing.F) {
	for _, c := range spellings {
		f.Add(c.text, uint64(0))
	}
	for seed := range uint64(500) {
		f.Add("", seed)
	}
	f.Fuzz(func(t *testing.T, text string, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 0))
		pick := func(from ...string) string { return append(from, "", "", "", "", "")[random.IntN(len(from)+5)] }
		if text == "" {
			text = "== failures.csv\n" + oddTable(random) + pick("== pm.csv\n"+oddTable(random), "== b.csv\n"+oddTable(random))
		}
		options := Options{
			Start:   pick("2024-01-01"),
			Until:   pick("50", "2025-01-01"),
			Layout:  pick(Layouts[random.IntN(len(Layouts))]),
			Times:   pick(Forms[random.IntN(len(Forms))]),
			Unnamed: pick("skip"),
			Codes:   map[Kind][]string{Ignore: {pick("cm", "undated")}},
		}
		if title := pick("1", "2", "none"); title != "" {
			options.Columns = columns{Roles[random.IntN(len(Roles))]: {title}}
		}
		for _, times := range timesRead(text, options) {
			if !slices.IsSorted(times) { // NaN sorts first
				t.Errorf("%s with %+v gives the times %v", text, options, times)
			}
		}
	})
}

// timesRead returns the times that must ascend in what a text gives as a log, and as lives.
func timesRead(text string, options Options) (sequences [][]float64) {
	if log, err := Read(files(text), options); err == nil {
		for _, record := range log.Records {
			times, spans := []float64{0}, []float64{0}
			for _, event := range record.Events {
				times = append(times, event.Time)
			}
			for _, span := range record.Unwatched {
				spans = append(spans, span.From, span.To)
			}
			sequences = append(sequences, append(times, record.End), append(spans, record.End))
		}
	}
	if data, err := ReadLives(files(text), options); err == nil {
		for _, life := range data.Lives {
			sequences = append(sequences, []float64{0, life.Entry, life.Low, life.High})
		}
	}
	return sequences
}
