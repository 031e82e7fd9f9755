package figure

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"strings"
	"unicode/utf8"
)

// SVG returns a picture as an svg element, which is fit for a file or a page.
// The title is for those who cannot see it.
func SVG(p Picture, title string) []byte {
	d := p.draw()
	var out bytes.Buffer
	// The unit is a tenth of a point, so that whole numbers are fine enough.
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" role="img" `+
		`width="%dpt" height="%.0fpt" viewBox="0 0 %d %d" `+
		`font-family="Liberation Sans,Arial,Helvetica,sans-serif" font-size="%d" stroke-linejoin="round">`,
		width, d.height, tenths(width), tenths(d.height), tenths(tickSize))
	fmt.Fprintf(&out, `<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>`,
		html.EscapeString(printable(title)))
	for _, s := range d.shapes {
		s.writeSVG(&out)
	}
	for _, l := range d.labels {
		l.writeSVG(&out)
	}
	out.WriteString("</svg>\n")
	return out.Bytes()
}

func tenths(x float64) int { return int(math.Round(10 * x)) }

func (s shape) writeSVG(out *bytes.Buffer) {
	colour := fmt.Sprintf("#%02x%02x%02x", s.color.R, s.color.G, s.color.B)
	if s.width == 0 {
		fmt.Fprintf(out, `<path fill="%s"`, colour)
	} else {
		fmt.Fprintf(out, `<path fill="none" stroke="%s" stroke-width="%d"`, colour, tenths(s.width))
	}
	if len(s.dashes) > 0 {
		dashes := make([]string, len(s.dashes))
		for i, dash := range s.dashes {
			dashes[i] = fmt.Sprint(tenths(dash))
		}
		fmt.Fprintf(out, ` stroke-dasharray="%s"`, strings.Join(dashes, " "))
	}
	out.WriteString(` d="`)
	for _, line := range s.lines {
		fmt.Fprintf(out, "M%d %d", tenths(line[0].x), tenths(line[0].y))
		for i, to := range line[1:] {
			switch dx, dy := tenths(to.x)-tenths(line[i].x), tenths(to.y)-tenths(line[i].y); {
			case dy == 0:
				fmt.Fprintf(out, "h%d", dx)
			case dx == 0:
				fmt.Fprintf(out, "v%d", dy)
			default:
				fmt.Fprintf(out, "l%d %d", dx, dy)
			}
		}
	}
	for _, c := range s.circles { // an arc that all but closes
		fmt.Fprintf(out, "M%d %da%[3]d %[3]d 0 1 0 .1 0z", tenths(c.x), tenths(c.y-c.radius), tenths(c.radius))
	}
	out.WriteString(`"/>`)
}

func (l label) writeSVG(out *bytes.Buffer) {
	if l.upright {
		fmt.Fprintf(out, `<text x="%d" y="%d"`, tenths(l.x), tenths(l.y))
	} else {
		fmt.Fprintf(out, `<text transform="translate(%d %d)rotate(-90)"`, tenths(l.x), tenths(l.y))
	}
	if l.size != tickSize {
		fmt.Fprintf(out, ` font-size="%d"`, tenths(l.size))
	}
	if utf8.RuneCountInString(l.text) > 5 { // keeps its place even in a wider font
		fmt.Fprintf(out, ` textLength="%d" lengthAdjust="spacingAndGlyphs"`, tenths(l.width))
	}
	fmt.Fprintf(out, ">%s</text>", html.EscapeString(l.text))
}
