package figure

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// sans has the metrics of Arial and Helvetica, so a viewer may use any of the three.
var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

// A typesetter is gonum's plain text handler with a memory, as laying out a
// plot measures each label dozens of times.
type typesetter struct {
	text.Handler
	face    font.Face // of size 1
	extents font.Extents
	widths  map[string]vg.Length
}

func newTypesetter() *typesetter {
	face := font.DefaultCache.Lookup(sans, 1)
	return &typesetter{plot.DefaultTextHandler, face, face.Extents(), map[string]vg.Length{}}
}

func (t *typesetter) style(size vg.Length) text.Style {
	return text.Style{Color: pens[Black].Color, Font: font.From(sans, size), Handler: t}
}

func (t *typesetter) width(line string, size vg.Length) vg.Length {
	width, known := t.widths[line]
	if !known {
		width = t.face.Width(line)
		t.widths[line] = width
	}
	return width * size
}

// Extents implements [text.Handler].
func (t *typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{
		Ascent:  t.extents.Ascent * f.Size,
		Descent: t.extents.Descent * f.Size,
		Height:  t.extents.Height * f.Size,
	}
}

// Box implements [text.Handler].
func (t *typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return t.width(line, f.Size), t.extents.Ascent * f.Size, t.extents.Descent * f.Size
}

// printable leaves nothing in a text that XML forbids.
func printable(line string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, words.Line(line))
}

// fit makes a text one printable line, and cuts from its middle what there is no room for.
func (t *typesetter) fit(line string, size, room vg.Length) string {
	const longest = 120
	line = printable(line)
	runes := []rune(line)
	if len(runes) <= longest && t.width(line, size) <= room {
		return line
	}
	for kept := min(len(runes), longest) - 1; ; kept = kept * 9 / 10 {
		line = string(runes[:kept-kept/3]) + "…" + string(runes[len(runes)-kept/3:])
		if kept == 0 || t.width(line, size) <= room {
			return line
		}
	}
}

// fold breaks a label that is too long at the space nearest to its middle.
func (t *typesetter) fold(label string, size, room vg.Length) string {
	label = t.fit(label, size, 2*room)
	at := -1
	for i, r := range label {
		if r == ' ' && (at < 0 || max(i, len(label)-i) < max(at, len(label)-at)) {
			at = i
		}
	}
	if at < 0 || t.width(label, size) <= room {
		return t.fit(label, size, room)
	}
	return t.fit(label[:at], size, room) + "\n" + t.fit(label[at+1:], size, room)
}
