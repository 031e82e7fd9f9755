package logfile

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// A shape is a file as someone saves it. Bars stand for line ends.
type shape struct {
	text    string
	options Options
	// want is what was read, as sketch writes it, or after "?" a part of the error.
	want string
}

// sketch writes a record as "A: ~0-5 10 14p /40": unwatched up to 5, a failure, a PM and the end.
func sketch(log *Log) string {
	var records []string
	for _, r := range log.Records {
		text := r.System + ":"
		for _, span := range r.Unwatched {
			text += fmt.Sprintf(" ~%v-%v", span.From, span.To)
		}
		for _, event := range r.Events {
			text += fmt.Sprintf(" %v%s", event.Time, map[bool]string{true: "p"}[event.Preventive])
		}
		records = append(records, fmt.Sprintf("%s /%v", text, r.End))
	}
	return strings.Join(records, "; ")
}

func checkShapes[T any](t *testing.T, shapes []shape, read func([]File, Options) (T, error), sketch func(T) string) {
	t.Helper()
	for _, c := range shapes {
		data, err := read(files(strings.ReplaceAll(c.text, "|", "\n")), c.options)
		refusal, refused := strings.CutPrefix(c.want, "?")
		switch {
		case err != nil && (!refused || !strings.Contains(err.Error(), refusal)):
			t.Errorf("%s\n got %v\nwant %s", c.text, err, c.want)
		case err == nil && sketch(data) != c.want:
			t.Errorf("%s\n got %s\nwant %s", c.text, sketch(data), c.want)
		}
	}
}

var (
	detect  = Options{}
	newYear = Options{Start: "2024-01-01"}
)

func named(role Role, titles ...string) Options { return Options{Columns: columns{role: titles}} }

func meaning(kind Kind, codes ...string) Options {
	return Options{Codes: map[Kind][]string{kind: codes}}
}

func TestWhenEachSystemWasWatched(t *testing.T) {
	const dated, aged = "asset,date|A,2024-01-11|B,2024-01-21|A,2024-01-31", "unit,hours,type|A,10,cm|B,5,cm|B,8,end"
	checkShapes(t, []shape{
		{dated, newYear, "A: 10 30 /30; B: 20 /30"},
		{dated, Options{Start: "2024-01-01", Until: "10 Feb 2024"}, "A: 10 30 /40; B: 20 /40"},
		{dated, Options{Start: "2024-01-01", Until: "50"}, "A: 10 30 /50; B: 20 /50"},
		{dated, Options{Start: "2024-01-01", Until: "2024-01-25"}, "?after --until"},
		{dated, meaning(End, "2024-02-10"), "?give --until 2024-02-10"},
		{aged, detect, "A: 10 /10; B: 5 /8"},
		{aged, Options{Until: "20"}, "A: 10 /20; B: 5 /8"},
		{aged, Options{Until: "2024-01-01"}, "?it must be an age too"},
		{aged, meaning(End, "6500"), "?give --until 6500"},

		{"system,entry,age,type|A,5,10,cm|A,5,20,end|B,0,7,cm", detect, "A: ~0-5 10 /20; B: 7 /7"},
		{"system;Age at entry (h);Age (h);type|A;5;10;cm|A;;20;end", detect, "A: ~0-5 10 /20"},
		{"system,entry,age,type|A,15,10,cm|A,15,20,end", detect, "?must not overlap"},
		{"system,wiek0,age,type|A,5,10,cm|A,5,20,end|B,2,7,cm", detect, "?give --entry-column wiek0"},
		{"system,Start age,Age|A,5,10|A,5,20|B,0,7", detect, "A: ~0-5 10 20 /20; B: 7 /7"},
		{"system,Hours,Total hours|A,10,30|A,20,30|B,7,40", detect, "?give --end-column 'Total hours'"},
		{"system,Age at failure,Current age|A,10,30|A,20,30|B,7,40", detect, "?give --end-column 'Current age'"},
		{"system,koniec,age|A,30,10|A,30,20|B,40,7", detect, "?give --end-column koniec"},
		{"system,age,end of observation|A,10,30|A,20,30|B,,40|B,7,40", detect, "?age is empty"},
		{"system,age,end of observation|A,10,30|A,20,30|B,7,40", detect, "A: 10 20 /30; B: 7 /40"},
		{"Asset,In service,Failure date|A,2024-01-01,2024-01-11|A,2024-01-01,2024-01-21|B,2024-01-06,2024-01-08", detect,
			"A: 10 20 /20; B: 2 /15"},
		{"asset,date,type|A,2024-01-01,Installed|A,2024-01-06,Start of monitoring|A,2024-01-11,cm", detect, "A: ~0-5 10 /10"},

		{"id,start,stop,status|1,0,4,1|1,4,6,0|1,6,9,1|2,3,5,0|2,8,9,1|2,9,12,0", detect, "1: 4 9 /9; 2: ~0-3 ~5-8 9 /12"},
		{"id;von;bis;Ausfall|1;0;4;ja|1;4;6;nein", detect, "1: 4 /6"},
		{"id,tstart,tstop,censored|1,4,6,1|1,0,4,0", detect, "1: 4 /6"},
		{"id,tstart,tstop,cens|1,0,4,0|1,4,6,1", detect, "?sources differ"},
		{"id,start,stop,status|1,0,5,1|1,3,9,1|1,9,12,0", detect, "?must not overlap"},
		{"id,t0,t1,event|1,0,4,1|1,4,6,1|1,6,9,0", detect, "1: 4 6 /9"},
		{"id,start,stop,count|1,0,5,2|1,5,9,1", detect, "?a fit needs the time of each"},
		{"id,from,to,event|1,2024-01-01,2024-01-05,1|1,2024-01-05,2024-01-09,0|2,2024-01-02,2024-01-03,1",
			detect, "1: 4 /8; 2: 1 /1"},
		{"id,time,event,Tn|1,4,1,0|1,6,1,4|1,9,0,6", detect, "1: 4 6 /9"},
		{"id,start,stop,event,Running hours|1,0,4,1,4|1,4,6,0,2|1,6,9,1,3", detect, "1: 4 9 /9"},
		{"system,Previous hours,Hours|A,5,10|A,5,20|B,2,7", detect, "?give --entry-column 'Previous hours'"},
		{"Asset,Installed,Failure date|A,2024-01-01,2024-01-11|A,2024-01-01,2024-01-21|B,2024-01-06,",
			detect, "A: 10 20 /20; B: /15"},
		{"Asset,Built,Date|A,2024-01-01,2024-01-11|A,2024-01-01,2024-01-21", detect, "?give --new-column Built"},
		{"Équipement;Date;Nature|A;01/01/2024;Mise en service|A;21/01/2024;Panne", detect, "A: 20 /20"},
		{"car,km,event|A,0,Start|A,4,Failure|A,6,End|A,8,Start|A,9,End|B,2,Start|B,5,End",
			detect, "A: ~6-8 4 /9; B: ~0-2 /5"},
		{"car,km,event|A,0,Start|A,6,End|A,7,Failure|A,8,Start|A,9,End", detect, "?no window that holds it"},
		{"car,km,event|A,0,Start|A,6,End|A,7,PM|A,8,Start|A,9,End", detect, "A: ~6-8 7p /9"},
		{"car,km,event|A,100,Start|A,110,Failure",
			detect, "?give --new Start; if it was this old when watching began, give --entry Start"},
		{"car,km,event|A,100,Start|A,110,Failure", meaning(Entry, "start"), "A: ~0-100 110 /110"},
		{"car,km,event|A,100,Start|A,110,Failure", meaning(New, "start"), "A: 10 /10"},
	}, Read, sketch)
}

func TestWorkOrders(t *testing.T) {
	const both = "A: 10 20p /20"
	checkShapes(t, []shape{
		{"Item,Equipment No,Date,Type|seal,A,2024-01-11,cm|belt,A,2024-01-21,pm", newYear, both},
		{"System,Vehicle,Date,Type|brakes,A,2024-01-11,cm|engine,A,2024-01-21,pm", newYear, both},
		{"Asset type,Asset name,Asset ID,Date,Type|pump,x,A,2024-01-11,cm|pump,y,A,2024-01-21,pm", newYear, both},
		{"Aircraft,Engine,hours|1,7,10|1,8,20", detect, "?give --system-column Aircraft or --system-column Engine"},
		{"Component,Maszyna,hours,type|seal,A,1,cm|belt,A,2,cm|seal,B,3,cm|belt,B,4,cm",
			detect, "?or --system-column Maszyna"},
		{"Part,Maszyna,hours,type|S1,A,1,cm|B1,A,2,cm|S1,B,3,cm|B1,B,4,cm", detect, "?give --system-column Maszyna"},
		{"Ofen,Unit,hours,type|K1,fan,1,cm|K1,belt,2,cm|K2,fan,3,cm|K2,belt,4,cm", detect, "?give --system-column Ofen"},
		{"Site,Pump,hours|N,1,1|N,1,2|S,1,3|S,1,4", detect, "?give --system-column Site --system-column Pump"},
		{"Site,Pump,hours|N,1,1|N,1,2|S,1,3|S,1,4", named(SystemColumn, "Site", "Pump"), "N 1: 1 2 /2; S 1: 3 4 /4"},
		{"Site,Pump,hours|N,1,1|N,1,2|S,2,3|S,2,4", detect, "1: 1 2 /2; 2: 3 4 /4"},
		{"Asset,Asset Up,Age,Type|A,Y,10,cm|A,N,20,pm", detect, both},
		{"Component,hours,type|seal,1,cm|belt,2,cm|seal,3,cm|belt,4,cm", detect, "?--system-column none"},

		{"Asset,Due date,Completed,Type|A,2024-01-02,2024-01-11,cm|A,2024-01-03,2024-01-21,pm", newYear, both},
		{"Asset,Due,Closed,Type|A,2024-01-02,2024-01-11,cm|A,2024-01-03,2024-01-21,pm", newYear, both},
		{"Asset,Open date,Close date,Type|A,2024-01-02,2024-01-11,cm|A,2024-01-03,2024-01-21,pm",
			newYear, "?could each hold"},
		{"Asset,Wish date,Closed on,Type|A,2024-01-02,2024-01-11,cm|A,2024-01-03,2024-01-21,pm", newYear, "?could each hold"},
		{"Asset,Failure date,Finish,Type|A,2024-01-04,2024-01-05,cm|A,2024-01-10,2024-01-11,cm|A,,2024-01-21,pm",
			newYear, "?give --time-column Finish"},
		{"Asset,Date|A,19-03-08|A,20-11-27|A,21-05-15", detect, "?--date-order ymd"},
		{"Asset,Date,Type|A,11/01/2024 12h00,cm|A,21/01/2024 00h00,pm", newYear, "A: 10.5 20p /20"},
		{"Asset,Date (planned),Date (actual),Type|A,2024-01-02,2024-01-11,cm|A,2024-01-03,2024-01-21,pm", newYear, both},
		{"Anlage;Fälligkeitsdatum;Erledigt am;Auftragsart|A;2. Jan 2024;11.1.2024;Störung|A;3. März 2024;21.1.2024;Wartung",
			newYear, both},
		{"Équipement;Date prévue;Date réelle;Type|A;2 févr. 2024;11 janv. 2024;Panne|A;3/1/2024;21/1/2024;Préventif",
			newYear, both},
		{"Equipo,Fecha programada,Fecha,Tipo|A,2/1/2024,11 de enero de 2024,Avería|A,3/1/2024,21/1/2024,Preventiva",
			newYear, both},
		{"ASSETNUM,TARGSTARTDATE,ACTFINISH,WORKTYPE|A,45293,45302,CM|A,45294,45312,PM", newYear, both},
		{"ASSETNUM,ACTSTART,ACTFINISH,WORKTYPE|A,2024-01-10,2024-01-11,CM|A,2024-01-20,2024-01-21,PM",
			newYear, "?ACTSTART, ACTFINISH could each"},
		{"Asset,Start date,End date,Type|A,2024-01-10,2024-01-11,CM|A,2024-01-20,2024-01-21,PM",
			newYear, "?the ends of a job"},
		{"Asset,Date,Hours,Type|A,2024-01-11,5,cm|A,2024-01-21,2,pm", detect, "A: 10p /10"},
		{"Asset,Date,Time,Type|A,2024-01-11,12:00,cm|A,2024-01-21,,pm", newYear, "A: 10.5 20p /20"},
		{"Asset,Hours,Cycles|A,5,1|A,7,9", detect, "?Hours, Cycles could each"},
		{"Asset,Timestamp|A,1700000000|A,1700500000", detect, "?no dates of a usual form"},
		{"Asset,Year,Month,Day|A,2024,1,5|A,2024,2,7", detect, "?join them"},

		{"Asset,Age,Type,Status|A,10,cm,Closed|A,,pm,CAN|A,15,cm,Rejected|A,20,pm,COMP", detect, both},
		{"Asset,Age,Type,System status|A,10,cm,TECO CNF PRT|A,15,cm,TECO DLFL|A,20,pm,CLSD", detect, both},
		{"Asset,Age,Type,Stan|A,10,cm,erledigt|A,15,cm,storniert|A,20,pm,erledigt", detect, both},
		{"Asset,Age,Type,Cancelled|A,10,cm,|A,15,cm,x|A,20,pm,", detect, both},
		{"Asset,Date,Type,Cancelled on|A,2024-01-11,cm,|A,2024-01-12,cm,2024-01-13|A,2024-01-21,pm,", newYear, both},
		{"Asset,Done on,Type|A,2024-01-11,cm|A,,pm|A,2024-01-21,pm", newYear, "?--ignore undated"},
		{"Asset,Done on,Type|A,2024-01-01,new|A,2024-01-11,cm|A,,pm|A,2024-01-21,pm", meaning(Ignore, "undated"), both},
		{"Auftrag;Auftragsart;Equipment;Techn. Platz;Eckstarttermin;Istende;Systemstatus|" +
			"7;Störung;A;X;02.01.2024;11.01.2024;TABG RÜCK|" +
			"8;Wartung;A;X;03.01.2024;21.01.2024;ABGS|9;Wartung;A;X;04.01.2024;;TABG LÖVM", newYear, both},
		{"Asset,Age,Type,Status|A,10,cm,Closed|A,15,cm,Closed - Incomplete|A,17,cm,CLSD NCMP|A,20,pm,Closed", detect, both},
		{"Asset,Age,Type,Status|A,10,cm,Closed|A,15,cm,Closed unresolved", detect, "?give --done with it"},
		{"Asset,Age,Type,Order phase|A,10,cm,Completed|A,15,cm,On hold|A,20,pm,Completed", detect, "?give --done with it"},
		{"Asset,Age,Type,% complete|A,10,cm,100|A,15,cm,0|A,20,pm,100", detect, both},
		{"Asset,Age,Type,Done|A,10,cm,1|A,15,cm,0|A,20,pm,1", detect, both},
		{"Asset,Age,Type|A,10,cm|A,15,PM (cancelled)|A,20,pm", detect, both},
		{"Asset,Age,Status|A,10,done|A,15,cancelled", detect, "A: 10 /10"},
		{"Asset,Age,Type,Status|A,10,cm,done|A,20,pm,done|A,20,end,", detect, both},
		{"Asset,Age,Type,Status|A,10,cm,done|A,15,cm,WAPPR", detect, "?give --done with it"},
		{"Asset,Age,Type,Status|A,10,cm,Zamknięte|A,15,cm,Anulowane", detect, "?give --done with it"},
		{"Asset,Age,Type,Status|A,10,cm,done|A,20,pm,open", meaning(Done, "open"), both},

		{"Asset,Age,Order type|A,10,PM01|A,20,PM02", detect, "?plants differ"},
		{"Asset,Age,Type|A,10,PM01 Corrective|A,20,PM02 Preventive", detect, both},
		{"Asset,Age,Type|A,5,Failure|A,10,Out of service|A,20,pm", detect, `?"Out of service"`},
		{"Asset,Age,Type|A,5,Failure|A,10,End of repair|A,20,pm", detect, `?"End of repair"`},
		{"Asset,Age,Type|A,5,Failure|A,10,Failure finding|A,20,pm", detect, `?"Failure finding"`},
		{"Asset,Age,Type|A,5,Failure|A,10,Service interruption", detect, `?"Service interruption"`},
		{"Asset,Age,Type|A,10,Failure|A,20,Annual service", detect, both},
		{"Asset,Age,Action,Work type|A,10,Service,Corrective|A,20,Replacement,Preventive", detect, both},

		{"unit,age,type,count|A,10,cm,2|A,15,cm,0|A,20,end,", detect, "A: 10 10 /20"},
		{"unit,age,No. of failures|A,10,2|A,15,1|A,20,0", detect, "A: 10 10 15 /20"},
		{"unit,age,Failure no.|A,10,1|A,15,2|A,20,3", detect, "A: 10 15 20 /20"},
		{"unit,age,Failures|A,10,2|A,15,3|A,20,5|A,22,7", detect, "?failures so far"},
		{"unit,age,type,Qty|A,10,cm,4|A,15,cm,2|A,20,cm,8", detect, "?give --count-column Qty"},
		{"unit,age,type,Liczba|A,10,cm,1|A,15,cm,2|A,20,cm,1", detect, "?give --count-column Liczba"},
		{"unit,age,type,Parts replaced|A,10,cm,1|A,15,cm,2|A,20,cm,1", detect, "?give --count-column 'Parts replaced'"},
		{"unit,age,type,Fitter count|A,10,cm,1|A,15,cm,2|A,20,cm,1", detect, "?give --count-column 'Fitter count'"},
		{"unit,age,type,Remarks|A,10,cm,|A,15,cm,Cancelled", detect, "?give --status-column Remarks"},
		{"unit,age,Rodzaj,Stan" + strings.Repeat("|A,1,cm,Zakończone|A,1,cm,Zakończone|A,2,pm,Anulowane", 10),
			detect, "?give --status-column Stan"},
		{"unit,age,type,Trade" + strings.Repeat("|A,1,cm,Mech|A,1,cm,Mech|A,2,pm,Elec", 10), detect,
			"A:" + strings.Repeat(" 1", 20) + strings.Repeat(" 2p", 10) + " /2"},
		{"unit,age,type,Priority|A,10,cm,1|A,20,pm,2", detect, both},
		{"unit,age,type,count|A,10,cm,1.5|A,12,cm,1", named(CountColumn, "count"), "?a whole number"},
		{"unit,age,type,count|A,10,cm,1e9", detect, "?past the limit"},

		{"line,time,type|A,1,cm|A,2,end|B,1,cm|B,3,end", detect, "?give --system-column line"},
		{"unit,age|A,1|NaN,2|B,3|,4", detect, "A: 1 2 /2; B: 3 4 /4"},
		{"unit,age|A,1|ditto,2|B,3", detect, "A: 1 2 /2; B: 3 /3"},
		{"unit,age|A,1|Not assigned,2|B,3", detect, "?--unnamed skip"},
		{"unit,age|A,1|n/a,2|B,3", detect, "?--unnamed above"},
		{"unit,age|A,1|A,2|,3|B,4", detect, "?--unnamed above"},
		{"unit,age|A,1|B,2|,3|A,4", detect, "?fill it in, or give --unnamed skip"},
		{"unit,age|A,1|B,2|,3|A,4", Options{Unnamed: "skip"}, "A: 1 4 /4; B: 2 /2"},
		{"unit,age|A,1|A,2|NA,3", Options{Unnamed: "keep"}, "A: 1 2 /2; NA: 3 /3"},
	}, Read, sketch)
}

func TestLayouts(t *testing.T) {
	checkShapes(t, []shape{
		{"Pump,Failure 1,Failure 2,End|A,1,2,9|B,3,,8|C,-,-,7", detect, "A: 1 2 /9; B: 3 /8; C: /7"},
		{"Pumpe;1. Ausfall;2. Ausfall;Wartung 1;Beobachtungsende|A;1,5;4;2;9|B;3;;;8", detect, "A: 1.5 2p 4 /9; B: 3 /8"},
		{"Pump,1st failure,2nd failure,Censored|A,1,2,9|B,3,,8", detect, "A: 1 2 /9; B: 3 /8"},
		{"Pump,First failure,Second failure|A,1,2|B,3,", detect, "A: 1 2 /2; B: 3 /3"},
		{"Kod,T1,T2,T3|A,1,2,5|B,3,4,6", detect, "A: 1 2 5 /5; B: 3 4 6 /6"},
		{"Name,TBF 1,TBF 2,End of study|A,5,2,9|B,3,,8", detect, "A: 5 7 /9; B: 3 /8"},
		{"Pump,Failure 1,Failure 2,Failure 3,End|A,5,2,7,20|B,3,8,1,20", detect, "?--times gaps"},
		{"Pump,Installed,Failure 1,Failure 2|A,2024-01-01,2024-01-03,2024-01-09|B,2024-01-02,2024-01-05,",
			detect, "A: 2 8 /8; B: 3 /7"},
		{"Pump,Awaria 1,Awaria 2,Koniec|A,3,5,9|B,4,,8", detect, "?give --end-column Koniec"},
		{"Pump,a,b,z|A,3,5,9|B,4,,8", Options{Layout: "rows"}, "?--end-column z"},
		{"Pump;Failure times|A;1;2;5|B;3;4", detect, "?--layout rows"},
		{"Pump;Failure times|A;1;2;5|B;3;4", Options{Layout: "rows"}, "A: 1 2 5 /5; B: 3 4 /4"},
		{"Asset,Failure date,PM date|A,2024-01-11,2024-01-05|A,2024-01-21,", newYear, "A: 4p 10 20 /20"},
		{"No.,Pump 1,Pump 2|1,10,30|2,20,", detect, "Pump 1: 10 20 /20; Pump 2: 30 /30"},
		{"Pump A,Pump B|10,30|20,", detect, "Pump A: 10 20 /20; Pump B: 30 /30"},
		{"Pump,Failure 1,Failure 2,Hours at 31 Dec|A,1,2,9|B,3,,8", detect, "?give --end-column 'Hours at 31 Dec'"},
		{"Pump,Failure 1,Failure 2,Last reading|A,1,2,9|B,3,,8", detect, "?give --end-column 'Last reading'"},
		{"Asset,Date,,Asset,Date|A,2024-01-11,,B,2024-01-21", newYear, "?side by side"},
		{"Asset,Date|A,2024-01-11|PM|Asset,Date|A,2024-01-21", newYear, "?heads another table"},
		{"North,South|10,30|20,", detect, "?--layout columns"},
		{"North,South|10,30|20,", Options{Layout: "columns"}, "North: 10 20 /20; South: 30 /30"},
		{"unit,hours|A,492:30|A,1000:15:00", Options{Until: "1200:30"}, "A: 492.5 1000.25 /1200.5"},
		{"unit,hours|A,492:30|A,500:00|A,21.5", detect, "?either numbers, or durations"},
		{"unit,hours,type|A,5,cm|A,2,cm|A,7,cm|B,4,cm|B,1,cm", detect, "?--times gaps"},

		{"== a.csv|unit,age,type|A,1,cm|A,9,end|== b.csv|Type;Hours;Machine|PM;4;a", detect, "A: 1 4p /9"},
		{"== failures.csv|unit,age|A,1|A,5|== pm_2024.csv|unit,age|A,4", detect, "A: 1 4p 5 /5"},
		{"== a.csv|unit,age|A,1|A,5|== b.csv|unit,age|A,4", detect, "?give --cm a if they are failures"},
		{"== a.csv|unit,age|A,1|A,5|== b.csv|unit,age|A,4",
			Options{Codes: map[Kind][]string{CM: {"a"}, PM: {"b"}}}, "A: 1 4p 5 /5"},
		{"== log.csv|unit,date|A,2024-01-11|== assets.csv|unit,type,installed|A,pump,2024-01-01|B,fan,2024-01-06",
			detect, "A: 10 /10; B: /5"},
		{"== failures.csv|unit,date|A,2024-01-11|== installed.csv|unit,date|A,2024-01-01", detect, "A: 10 /10"},
		{"== P-101.csv|age|1|5|== P-102.csv|age|4", detect, "P-101: 1 5 /5; P-102: 4 /4"},
		{"== Pump A.csv|part,age,type|seal,1,cm|belt,2,cm|seal,3,cm|== Pump B.csv|part,age,type|seal,4,cm",
			detect, "Pump A: 1 2 3 /3; Pump B: 4 /4"},
		{"== a.csv|age,type|1,cm|== b.csv|age,type|4,cm", detect, "?--layout sheets"},
		{"== a.csv|unit,age,type|A,1,cm|A,2,cm|== b.csv|unit,age,type|A,2,cm|A,3,cm", detect, "A: 1 2 3 /3"},
		{"== a.csv|unit,age,type|A,1,cm|A,2,cm|A,3,cm|== b.csv|unit,age,type|A,1,cm|A,2,cm|A,4,cm",
			detect, "?versions of one log"},
		{"== a.csv|unit,hours,type|A,1,cm|== b.csv|unit,days,type|A,2,pm", detect, "?all be in one unit"},
		{"== a.csv|unit,hours,type|A,1,cm|== b.csv|unit,date,type|A,2024-01-01,pm", detect, "?count time alike"},
		{"== a.csv|unit,date,type|A,13/01/2024,cm|== b.csv|unit,date,type|A,01/02/2024,pm", newYear, "A: 12 31p /31"},
	}, Read, sketch)
}

// sketchLives writes a failure as "5", a suspension as "5+", an interval as "2-5",
// an entry as "1>" and a count as "x3".
func sketchLives(data *Lives) string {
	var all []string
	for _, life := range data.Lives {
		text := fmt.Sprint(life.Low)
		switch {
		case math.IsInf(life.High, 1):
			text += "+"
		case life.High > life.Low:
			text += fmt.Sprint("-", life.High)
		}
		if life.Entry > 0 {
			text = fmt.Sprint(life.Entry, ">", text)
		}
		if life.Count != 1 {
			text += fmt.Sprint("x", life.Count)
		}
		all = append(all, text)
	}
	return strings.Join(all, " ")
}

func TestLifeData(t *testing.T) {
	checkShapes(t, []shape{
		{"hours|5|3|9", detect, "5 3 9"},
		{"5|3|9", detect, "5 3 9"},
		{"Time,State|5,F|7,S", detect, "5 7+"},
		{"Serial,Cycles to failure,Result|a,5,Failed|b,7,Still running|c,8,Not failed|d,9,Preventive replacement",
			detect, "5 7+ 8+ 9+"},
		{"Lebensdauer;Zustand;Anzahl|5,5;ausgefallen;2|7;zensiert;3", detect, "5.5x2 7+x3"},
		{"T,E|5,1|7,0", detect, "5 7+"},
		{"duration,observed|5,True|7,False", detect, "5 7+"},
		{"time,event,entry|5,1,2|7,0,0", detect, "2>5 7+"},
		{"time,censored|5,0|7,1", detect, "5 7+"},
		{"time,Failed?|5,x|7,", detect, "5 7+"},
		{"time,Still running|5,no|7,yes", detect, "5 7+"},
		{"time,Not failed|5,0|7,1", detect, "?sources differ"},
		{"Hours,Notes|5,seized|6,seized|7,test stopped|8,test stopped", detect, "?give --type-column Notes"},
		{"Age at failure,Current age|5,|,7", detect, "?--end-column 'Current age'"},
		{"Hours at install,Hours at removal,State|2,7,F|3,9,S", detect, "?give --new-column 'Hours at install'"},
		{"time,censor|5,0|7,1", detect, "?sources differ"},
		{"time,status|5,2|7,1", detect, "?sources differ"},
		{"time,status|5,2|7,1", Options{Codes: map[Kind][]string{CM: {"2"}, End: {"1"}}}, "5 7+"},
		{"x,c,n|5,0,2|7,1,1|3,-1,4", detect, "5x2 7+ 0-3x4"},
		{"time,type|5,exact failure|7,right censored|3,left censored", detect, "5 7+ 0-3"},
		{"id,start,stop,status|a,2,5,1|b,1,7,0", detect, "2>5 1>7+"},
		{"Failures,Suspensions|5,7|3,|4,", detect, "7+ 5 3 4"},
		{"hours,failed,suspended|5,2,0|7,1,3|9,,4", detect, "5x2 7+x3 7 9+x4"},
		{"hours,state,qty|5,F,12|7,S,30", detect, "5x12 7+x30"},
		{"hours,state,sztuk|5,F,12|7,S,30", detect, "?give --count-column sztuk"},
		{"hours,Failure mode|5,wear|6,wear|7,|8,", detect, "?give --type-column"},

		{"lower,upper,count|0,2,4|2,5,1|5,5,1|5,,3|6,inf,1|,1,1", detect, "0-2x4 2-5 5 5+x3 6+ 0-1"},
		{"lower,upper|1,2|3,inf|4,Inf", detect, "1-2 3+ 4+"},
		{"Last OK,Found failed,Number of parts|0,2,3|2,,4", detect, "0-2x3 2+x4"},
		{"Number of cycles,State,Total|50,F,2|70,S,2", detect, "?give --count-column Total"},
		{"left,right|1,2|3,", detect, "1-2 3+"},
		{"Untergrenze;Obergrenze|1;2|3;", detect, "1-2 3+"},
		{"Last inspection,Next inspection,Failures|0,10,2|10,20,5", detect, "0-10x2 10-20x5"},
		{"lower_bound,upper_bound|1,2|3,NA", detect, "1-2 3+"},
		{"Start,End,Frequency|*,2,4|2,5,1|5,*,3", detect, "0-2x4 2-5 5+x3"},
		{"from,to|1,2|3,6", detect, "?--upper-column to"},
		{"Number in State,Last Inspected,State F or S,State End Time|2,3,F,5|4,9,S,9", detect, "3-5x2 9+x4"},
		{"lower;upper|0;2.500|2.500;", detect, "?give --decimal"},
		{"Inspection time,Failures|10,2|20,5", detect, "?one end of an interval"},
		{"lower,upper|5,2", detect, "?upper end is below"},

		{"unit,Installed,Removed,Reason|a,2024-01-01,2024-01-11,Failure|b,2024-01-03,2024-01-08,Planned", detect, "10 5+"},
		{"unit,Install date,Failure date|a,2024-01-01,2024-01-11|b,2024-01-03,", detect, "?give --until"},
		{"unit,Install date,Failure date|a,2024-01-01,2024-01-11|b,2024-01-03,", Options{Until: "2024-01-23"}, "10 20+"},
		{"unit,Start date,End date,Failed|a,2024-01-01,2024-01-11,yes|b,2024-01-03,2024-01-08,no", detect, "10 5+"},
		{"unit,Installed,Failure date,Last seen|a,2024-01-01,2024-01-11,|b,2024-01-03,,2024-01-08", detect, "10 5+"},
		{"unit,Failure date|a,2024-01-11", detect, "?when this unit was new"},
		{"== failures.csv|hours|5|3|== suspensions.csv|hours|7", detect, "5 3 7+"},

		{"unit,hours,type|A,5,cm|A,7,cm", detect, "?mcvalidate fit virtual-age"},
		{"hours|0|3", detect, "?a failure at age 0"},
		{"time,entry|5,7", detect, "?before watching began"},
	}, ReadLives, sketchLives)
}

func TestLifeDataIsPointedToItsCommand(t *testing.T) {
	for text, want := range map[string]bool{
		"Time,State\n5,F\n7,S\n3,S\n":                  true,
		"lower,upper\n1,2\n3,4\n":                      true,
		"hours\n50\n12\n70\n31\n":                      true,
		"hours\n12\n31\n50\n":                          true,
		"unit,time,state\na,5,failed\nb,7,suspended\n": true,
		"unit,time\nA,1\nA,2\nB,1\n":                   false,
	} {
		log, err := Read(files(text), detect)
		said := fmt.Sprint(err)
		if err == nil {
			said = strings.Join(log.Warnings, "\n")
		}
		if strings.Contains(said, "fit life") != want {
			t.Errorf("%q: got %s", text, said)
		}
	}
}

func workbook(t *testing.T, sheets ...string) []File {
	book := excelize.NewFile()
	for _, sheet := range sheets {
		lines := strings.Split(sheet, "|")
		name, hidden := strings.CutPrefix(lines[0], ".")
		_, err := book.NewSheet(name)
		for i, line := range lines[1:] {
			cells := strings.Split(line, ",")
			err = errors.Join(err, book.SetSheetRow(name, fmt.Sprint("A", i+1), &cells))
		}
		if err := errors.Join(err, book.SetSheetVisible(name, !hidden)); err != nil {
			t.Fatal(err)
		}
	}
	content, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return []File{{"a.xlsx", content.Bytes()}}
}

func TestEachSheetAndColumnIsUsedOrNamed(t *testing.T) {
	book := workbook(t, "Read me|Our pumps", "Overview|Asset,Hours,Type of pump,Site|A,900,x,y|B,800,x,y",
		"Breakdowns|Asset,Hours,Smell,Cost|A,1,oil,5|A,5,smoke,7|B,2,oil,5", "PM|Asset,Hours|A,3", ".Old|Asset,Hours|A,4",
		"Prices|Part,Cost|seal,5")
	log, err := Read(book, named(TypeColumn, "none"))
	if err != nil || sketch(log) != "A: 1 3p 5 /5; B: 2 /2" {
		t.Fatalf("got %+v, %v", log, err)
	}
	warned := strings.Join(log.Warnings, "\n")
	for _, name := range []string{
		`"Overview" was not read`,
		`"Old" was not read`,
		`"Prices" was not read`,
		"not used: Smell;",
	} {
		if !strings.Contains(warned, name) {
			t.Errorf("the warnings lack %s:\n%s", name, warned)
		}
	}
	log, err = Read(book, Options{Sheets: []string{"old"}})
	if err != nil || sketch(log) != "A: 4 /4" {
		t.Errorf("got %+v, %v", log, err)
	}
}

func TestASheetOfWorkToComeIsAskedAbout(t *testing.T) {
	const history = "History|Asset,Date,Type|A,2024-01-11,cm|A,2024-01-21,pm"
	for _, sheet := range []string{
		"Backlog|Asset,Date,Type|A,2024-02-01,pm",
		"Cancelled|Asset,Date,Type|A,2024-02-01,pm",
		"PM|Asset,Due date|A,2024-02-01",
	} {
		_, err := Read(workbook(t, history, sheet), newYear)
		if err == nil || !strings.Contains(err.Error(), "not carried out") {
			t.Errorf("%s: got %v", sheet, err)
		}
	}
}
