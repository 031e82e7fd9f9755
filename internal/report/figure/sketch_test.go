package figure

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// wantLegible demands that all lies on the page, and that no label covers another.
func wantLegible(t *rapid.T, d drawing) {
	for _, s := range d.shapes {
		for _, p := range slices.Concat(s.lines...) {
			if !inside(p.x/width, p.y/d.height) {
				t.Fatalf("%v is off a page of %v by %v", p, width, d.height)
			}
		}
	}
	const letterHeight = 0.75 * tickSize
	for i, l := range d.labels {
		if !inside(l.x/width, (l.x+l.width)/width, l.y/d.height) {
			t.Fatalf("%v is off a page of %v by %v", l, width, d.height)
		}
		for _, other := range d.labels[:i] {
			if math.Abs(l.y-other.y) < letterHeight && max(l.x, other.x) < min(l.x+l.width, other.x+other.width) {
				t.Fatalf("%v covers %v", l, other)
			}
		}
	}
}

var anyName = rapid.StringMatching(`[a-zW_, =<]{1,90}`)

func TestAnyTimelineIsLegible(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-3, 3), rapid.SampledFrom([]float64{math.NaN(), 0, 1, 2}))
	lane := rapid.Custom(func(t *rapid.T) Lane {
		times := rapid.SliceOfN(rapid.Float64Range(-1, 9), 0, 5).Draw(t, "times")
		slices.Sort(times)
		return Lane{
			Name:   anyName.Draw(t, "name"),
			Times:  times,
			Values: rapid.SliceOfN(number, len(times), len(times)).Draw(t, "values"),
			Words:  rapid.SliceOfN(anyName, 0, 10).Draw(t, "words"), Sloped: rapid.Bool().Draw(t, "sloped"),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		from := rapid.Float64Range(0, 1e9).Draw(t, "from")
		wantLegible(t, Timeline{
			From: from, To: from + rapid.Float64Range(0, 1e9).Draw(t, "length"),
			Events: rapid.SliceOfN(lane, 0, 3).Draw(t, "events"), Lanes: rapid.SliceOfN(lane, 0, 7).Draw(t, "lanes"),
		}.draw())
	})
}

func TestAnyDiagramIsLegible(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var d Diagram
		for _, text := range rapid.SliceOfN(anyName, 2, 12).Draw(t, "nodes") {
			d.Nodes = append(d.Nodes, Node{Text: text})
		}
		for range rapid.IntRange(0, 32).Draw(t, "arrows") {
			from, step := rapid.IntRange(0, len(d.Nodes)-1).Draw(t, "from"), rapid.IntRange(1, len(d.Nodes)-1).Draw(t, "step")
			d.Arrows = append(d.Arrows, Arrow{from, (from + step) % len(d.Nodes), anyName.Draw(t, "name"), "1.25e-100"})
		}
		wantLegible(t, d.draw())
	})
}

func TestAShortStayCanBeSeen(t *testing.T) {
	lane := Lane{
		Name: "mode", Words: []string{"up", "down"}, Times: []float64{0, 500, 500.001}, Values: []float64{0, 1, 0},
	}
	shapes := Timeline{To: 1000, Lanes: []Lane{lane}}.draw().shapes
	shapes = slices.DeleteFunc(shapes, func(s shape) bool { return s.width > 0 })
	last := shapes[len(shapes)-1]
	if box := last.lines[0]; last.color != rgb(wordShades[1]) || box[1].x-box[0].x < 0.99 {
		t.Errorf("the last thing filled is %v", last)
	}
}
