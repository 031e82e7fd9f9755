package figure

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestTicks(t *testing.T) {
	for _, test := range []struct {
		axis   Axis
		values []float64
		want   []string
	}{
		{Axis{}, []float64{-0.1, 0.3}, []string{"−0.1", "0", "0.1", "0.2", "0.3"}},
		{Axis{}, []float64{0.9999991, 0.9999993},
			[]string{"0.9999991", "0.99999915", "0.9999992", "0.99999925", "0.9999993"}},
		{Axis{Log: true}, []float64{0, 1e-6, 1}, []string{"1e−6", "0.0001", "0.01", "1"}},
		{Axis{Percent: true, Knee: 0.01}, []float64{-0.012, 3}, []string{"−1%", "0%", "1%", "10%", "100%"}},
		{Axis{Categories: []string{"a", "b"}}, nil, []string{"a", "b"}},
	} {
		var got []string
		for _, tick := range newScale(test.axis, test.values).ticks(6) {
			got = append(got, tick.Label)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%+v over %v has the ticks %q; want %q", test.axis, test.values, got, test.want)
		}
	}
}

func TestMarksLieAtTheirTicksInEveryPanel(t *testing.T) {
	mark := func(y float64) []Series { return []Series{{Kind: Dots, Data: []Datum{{X: 3, Y: y}}}} }
	d := Figure{X: Axis{Min: 0, Max: 4}, Panels: []Panel{
		{Y: Axis{Label: "wide", Min: 5000, Max: 9000}, Series: mark(7000)},
		{Y: Axis{Min: 10, Max: 14}, Series: mark(12), Short: true},
	}}.draw()
	find := func(text string) label {
		return d.labels[slices.IndexFunc(d.labels, func(l label) bool { return l.text == text })]
	}
	var marks []circle
	for _, s := range d.shapes {
		marks = append(marks, s.circles...)
	}
	for i, y := range []label{find("7000"), find("12")} {
		if x := find("3"); math.Abs(marks[i].x-x.x-x.width/2) > 0.1 || math.Abs(marks[i].y-y.y+tickSize/3) > 1 {
			t.Errorf("the mark at %v is not in line with the labels %v and %v", marks[i], x, y)
		}
	}
}

func TestALongLineKeepsItsSpike(t *testing.T) {
	data := make([]Datum, 100_000)
	for i := range data {
		data[i] = Datum{X: float64(i), Y: float64(i % 2)}
	}
	data[54321].Y = 100
	d := Figure{Panels: []Panel{{Series: []Series{{Kind: Line, Pen: Blue, Data: data}}}}}.draw()
	line := d.shapes[len(d.shapes)-1].lines[0]
	if len(line) > 8*width || !slices.ContainsFunc(line, func(p point) bool { return p.y < line[0].y-100 }) {
		t.Errorf("the line has %d points, or has lost its spike", len(line))
	}
}

func TestAnyDataStayOnThePage(t *testing.T) {
	special := rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, 1, math.Nextafter(1, 2)})
	number := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-3, 3), special)
	axis := rapid.Custom(func(t *rapid.T) Axis {
		return Axis{
			Label: rapid.String().Draw(t, "label"), Log: rapid.Bool().Draw(t, "log"), Percent: rapid.Bool().Draw(t, "percent"),
			Knee: number.Draw(t, "knee"), Min: number.Draw(t, "min"), Max: number.Draw(t, "max"),
			Categories: rapid.SliceOfN(rapid.String(), 0, 1).Draw(t, "categories"),
		}
	})
	datum := rapid.Custom(func(t *rapid.T) Datum {
		return Datum{X: number.Draw(t, "x"), Y: number.Draw(t, "y"), Low: number.Draw(t, "low"), High: number.Draw(t, "high")}
	})
	rapid.Check(t, func(t *rapid.T) {
		panel := Panel{Y: axis.Draw(t, "y")}
		for kind := range Cells + 1 {
			data := rapid.SliceOfN(datum, 0, 4).Draw(t, "data")
			panel.Series = append(panel.Series, Series{Kind: kind, Name: panel.Y.Label, Data: data})
		}
		f := Figure{X: axis.Draw(t, "x"), Panels: []Panel{panel}, Sideways: rapid.Bool().Draw(t, "sideways")}
		d := f.draw()
		for _, s := range d.shapes {
			for _, p := range slices.Concat(s.lines...) {
				if !inside(p.x/width, p.y/d.height) {
					t.Fatalf("%v is off a page of %v by %v", p, width, d.height)
				}
			}
		}
	})
}

func TestPDFEmbedsItsFontAndTakesAnyText(t *testing.T) {
	file, err := PDF(Figure{X: Axis{Label: "τ* (漢 🙂) \\"}, Panels: []Panel{{}}})
	if err != nil || !bytes.HasPrefix(file, []byte("%PDF-")) || !bytes.Contains(file, []byte("/FontFile2")) {
		t.Errorf("got %d bytes and %v", len(file), err)
	}
}
