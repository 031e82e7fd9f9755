package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// The colours are those of Okabe and Ito (2008), which the colour-blind can tell apart.
var pens = []draw.LineStyle{
	Black:  {Color: rgb(0x222222)},
	Blue:   {Color: rgb(0x0072b2)},
	Red:    {Color: rgb(0xd55e00), Dashes: []vg.Length{5, 2}},
	Green:  {Color: rgb(0x009e73), Dashes: []vg.Length{1.5, 1.5}},
	Purple: {Color: rgb(0xcc79a7), Dashes: []vg.Length{6, 2, 1.5, 2}},
	Orange: {Color: rgb(0xe69f00), Dashes: []vg.Length{9, 3}},
	Sky:    {Color: rgb(0x56b4e9), Dashes: []vg.Length{3, 3}},
}

// Black text can be read on every shade.
var shades = [Shades + 1]uint32{0xe4e4e4, 0xfffdf0, 0xfff0b8, 0xfecf7a, 0xf99d58, 0xe56a54}

func (p Pen) line(width vg.Length) draw.LineStyle {
	style := pens[int(p)%len(pens)]
	style.Width = width
	return style
}

func (p Pen) solid(width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: p.line(width).Color, Width: width}
}

// tint is the pen's colour, thinned with white.
func (p Pen) tint() color.RGBA {
	r, g, b, _ := p.line(0).Color.RGBA()
	thin := func(c uint32) uint8 { return uint8(255 - (255-c>>8)/7) }
	return color.RGBA{thin(r), thin(g), thin(b), 255}
}

// extent returns the values that the axes must span.
func (s Series) extent() (xs, ys []float64) {
	for _, d := range s.Data {
		if s.Kind != Horizontals {
			xs = append(xs, d.X)
		}
		if s.Kind != Verticals && s.Kind != Band {
			ys = append(ys, d.Y)
		}
		if d.Low < d.High {
			ys = append(ys, d.Low, d.High)
		}
	}
	return xs, ys
}

// A painter draws series on a panel. It is a [plot.Plotter].
type painter struct {
	draw.Canvas
	x, y     scale
	sideways bool
	series   []Series
	setter   *typesetter
}

// Plot draws the grid over the shaded series and under the others.
func (p painter) Plot(c draw.Canvas, axes *plot.Plot) {
	p.Canvas = c
	for _, s := range p.series {
		if s.Kind == Band {
			p.paint(s)
		}
	}
	p.grid(axes)
	for _, s := range p.series {
		if s.Kind != Band {
			p.paint(s)
		}
	}
}

func (p painter) grid(axes *plot.Plot) {
	if len(p.y.Categories) > 0 {
		return
	}
	values := axes.Y
	if p.sideways {
		values = axes.X
	}
	for _, tick := range values.Tick.Marker.Ticks(0, 1) {
		p.stroke(draw.LineStyle{Color: rgb(0xd4d4d4), Width: 0.3}, p.point(0, tick.Value), p.point(1, tick.Value))
	}
}

// point turns places on the two scales into a point of the canvas.
func (p painter) point(x, y float64) vg.Point {
	if p.sideways {
		x, y = y, 1-x
	}
	return vg.Point{X: p.X(x), Y: p.Y(y)}
}

func (p painter) stroke(style draw.LineStyle, points ...vg.Point) { p.StrokeLines(style, points) }

func inside(places ...float64) bool {
	return !slices.ContainsFunc(places, func(t float64) bool { return math.IsNaN(t) || t < 0 || t > 1 })
}

func (p painter) paint(s Series) {
	switch s.Kind {
	case Line, Steps:
		p.line(s)
	case Dots, Crosses, Rings:
		p.marks(s)
	case Band:
		p.band(s)
	case Verticals, Horizontals:
		p.rules(s)
	case Cells:
		p.cells(s)
	}
}

// runs splits data where a datum cannot be drawn.
func runs(data []Datum, drawable func(Datum) bool) (all [][]Datum) {
	start := 0
	for i := range len(data) + 1 {
		if i == len(data) || !drawable(data[i]) {
			if i > start {
				all = append(all, data[start:i])
			}
			start = i + 1
		}
	}
	return all
}

func (p painter) line(s Series) {
	near := func(d Datum) bool { return inside(p.x.at(d.X)) && math.Abs(p.y.at(d.Y)) < 1e6 }
	for _, run := range runs(s.Data, near) {
		var points []vg.Point
		for i, d := range run {
			if s.Kind == Steps && i > 0 {
				points = append(points, p.point(p.x.at(d.X), p.y.at(run[i-1].Y)))
			}
			points = append(points, p.point(p.x.at(d.X), p.y.at(d.Y)))
		}
		p.StrokeLines(s.Pen.line(1.1), p.ClipLinesXY(thin(points))...)
	}
}

// thin keeps the first, lowest, highest and last of the points in each narrow column.
func thin(points []vg.Point) (kept []vg.Point) {
	for len(points) > 0 {
		n, lowest, highest := 0, 0, 0
		for ; n < len(points) && math.Abs(float64(points[n].X-points[0].X)) < 0.5; n++ {
			if points[n].Y < points[lowest].Y {
				lowest = n
			}
			if points[n].Y > points[highest].Y {
				highest = n
			}
		}
		for _, i := range slices.Compact([]int{0, min(lowest, highest), max(lowest, highest), n - 1}) {
			kept = append(kept, points[i])
		}
		points = points[n:]
	}
	return kept
}

func (p painter) band(s Series) {
	drawable := func(d Datum) bool { return inside(p.x.at(d.X), p.y.clamped(d.Low), p.y.clamped(d.High)) }
	for _, run := range runs(s.Data, drawable) {
		if len(p.x.Categories) > 0 {
			for _, d := range run {
				p.box(s.Pen.tint(), p.x.clamped(d.X-0.4), p.x.clamped(d.X+0.4), p.y.clamped(d.Low), p.y.clamped(d.High))
			}
			continue
		}
		var lower, upper []vg.Point
		for _, d := range run {
			lower = append(lower, p.point(p.x.at(d.X), p.y.clamped(d.Low)))
			upper = append(upper, p.point(p.x.at(d.X), p.y.clamped(d.High)))
		}
		slices.Reverse(upper)
		p.FillPolygon(s.Pen.tint(), append(thin(lower), thin(upper)...))
	}
}

func (p painter) box(fill color.Color, x0, x1, y0, y1 float64) {
	p.FillPolygon(fill, []vg.Point{p.point(x0, y0), p.point(x1, y0), p.point(x1, y1), p.point(x0, y1)})
}

func (p painter) rules(s Series) {
	for _, d := range s.Data {
		if x := p.x.at(d.X); s.Kind == Verticals && inside(x) {
			p.stroke(s.Pen.line(0.7), p.point(x, 0), p.point(x, 1))
		}
		if y := p.y.at(d.Y); s.Kind == Horizontals && inside(y) {
			p.stroke(s.Pen.line(0.7), p.point(0, y), p.point(1, y))
		}
	}
}

// marks draws the bars, then the glyphs. Of marks that would hide each other it draws the first.
func (p painter) marks(s Series) {
	radius := vg.Length(2)
	if len(s.Data) > 60 {
		radius = 1.3
	}
	var centres []vg.Point
	taken := map[[2]int]bool{}
	for _, d := range s.Data {
		x, y := p.x.at(d.X), p.y.at(d.Y)
		centre := p.point(x, y)
		spot := [2]int{int(centre.X / radius), int(centre.Y / radius)}
		if !inside(x, y) || taken[spot] {
			continue
		}
		taken[spot], centres = true, append(centres, centre)
		if low, high := p.y.clamped(d.Low), p.y.clamped(d.High); d.Low < d.High && high-low > 0.005 {
			p.stroke(s.Pen.solid(0.7), p.point(x, low), p.point(x, high))
		}
	}
	for _, centre := range centres {
		p.glyph(s, centre, radius)
	}
}

func (p painter) glyph(s Series, at vg.Point, r vg.Length) {
	var circle vg.Path
	switch s.Kind {
	case Crosses:
		p.StrokeLine2(s.Pen.solid(r/2), at.X-r, at.Y-r, at.X+r, at.Y+r)
		p.StrokeLine2(s.Pen.solid(r/2), at.X-r, at.Y+r, at.X+r, at.Y-r)
	case Rings:
		circle.Arc(at, 1.25*r, 0, 2*math.Pi)
		p.SetLineStyle(s.Pen.solid(0.45 * r))
		p.Stroke(circle)
	default:
		circle.Arc(at, r, 0, 2*math.Pi)
		p.SetColor(s.Pen.line(0).Color)
		p.Fill(circle)
	}
}

func (p painter) cells(s Series) {
	data := slices.DeleteFunc(slices.Clone(s.Data), func(d Datum) bool { return !inside(p.x.at(d.X), p.y.at(d.Y)) })
	for _, d := range data {
		p.box(s.Pen.shade(), p.x.clamped(d.X-0.49), p.x.clamped(d.X+0.49), p.y.clamped(d.Y-0.48), p.y.clamped(d.Y+0.48))
	}
	style := p.setter.style(7)
	style.XAlign = draw.XCenter
	for _, d := range data {
		p.FillText(style, p.point(p.x.at(d.X), p.y.at(d.Y)).Add(vg.Point{Y: -2.5}), p.setter.fit(d.Text, 7, width/4))
	}
}

func (p Pen) shade() color.RGBA { return rgb(shades[int(p)%len(shades)]) }

// key draws the series' sample for the legend, round a point.
func (p painter) key(s Series, at vg.Point) {
	const half = keyWidth / 2
	swatch := []vg.Point{
		{X: at.X - half, Y: at.Y - 4},
		{X: at.X + half, Y: at.Y - 4},
		{X: at.X + half, Y: at.Y + 4},
		{X: at.X - half, Y: at.Y + 4},
	}
	switch s.Kind {
	case Line, Steps, Horizontals:
		p.StrokeLine2(s.Pen.line(1.1), at.X-half, at.Y, at.X+half, at.Y)
	case Verticals:
		p.StrokeLine2(s.Pen.line(0.7), at.X+3, at.Y-6, at.X+3, at.Y+6)
	case Dots, Crosses, Rings:
		p.glyph(s, at.Add(vg.Point{X: 3}), 2)
	case Band:
		p.FillPolygon(s.Pen.tint(), swatch)
	case Cells:
		p.FillPolygon(s.Pen.shade(), swatch)
		p.stroke(draw.LineStyle{Color: rgb(0x999999), Width: 0.3}, append(swatch, swatch[0])...)
	}
}
