package diagram

import (
	"bytes"
	"fmt"
	"html"
	"io"
	"math"
	"strconv"
	"strings"
)

const fontFamily = "Arial, Helvetica, 'Liberation Sans', sans-serif"

// writeSVG uses no ids and no style sheet, so that a page can hold several of its pictures.
func writeSVG(w io.Writer, f *figure) error {
	c := &svgCanvas{scene: f.scene}
	short, full := f.verdict()
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g" role="img" font-family="%s">`+"\n", f.size.x, f.size.y, fontFamily)
	c.printf("<title>%s</title>\n<desc>Time-distance diagram. %s</desc>\n", escaped(f.Title), escaped(short+". "+full))
	c.printf(`<rect width="100%%" height="100%%" fill="%s"/>`+"\n", paper)
	f.paint(c)
	c.printf("</svg>\n")
	_, err := c.WriteTo(w)
	return err
}

// svgCanvas writes SVG elements.
type svgCanvas struct {
	bytes.Buffer
	scene *scene
}

func (c *svgCanvas) printf(format string, args ...any) { _, _ = fmt.Fprintf(c, format, args...) }

func (c colour) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

func escaped(text string) string { return html.EscapeString(clean(text)) }

func appendRounded(b []byte, v, perUnit float64) []byte {
	return strconv.AppendFloat(b, math.Round(v*perUnit)/perUnit, 'f', -1, 64)
}

func pixels(v float64) string { return string(appendRounded(nil, v, 10)) }

func (p pen) attributes() string {
	text := fmt.Sprintf(`stroke="%s" stroke-width="%g"`, p.colour, p.width)
	if p.dashed {
		text += fmt.Sprintf(` stroke-dasharray="%g %g"`, dashLength, dashGap)
	}
	return text
}

func (c *svgCanvas) open(origin point) {
	c.printf(`<g transform="translate(%s %s)">`+"\n", pixels(origin.x), pixels(origin.y))
}

func (c *svgCanvas) draw(origin point, d *drawing) {
	c.open(origin)
	for _, a := range d.areas {
		c.printf(`<rect x="%s" y="%s" width="%s" height="%s" fill="%s" fill-opacity="%g"/>`+"\n",
			pixels(a.min.x), pixels(a.min.y), pixels(a.max.x-a.min.x), pixels(a.max.y-a.min.y), a.colour, a.opacity)
	}
	for i, l := range d.lines {
		if i == 0 || l.pen != d.lines[i-1].pen {
			c.printf("<g %s>", l.attributes())
		}
		c.printf(`<line x1="%s" y1="%s" x2="%s" y2="%s"/>`, pixels(l.from.x), pixels(l.from.y), pixels(l.to.x), pixels(l.to.y))
		if i+1 == len(d.lines) || l.pen != d.lines[i+1].pen {
			c.printf("</g>\n")
		}
	}
	for _, at := range d.dots {
		c.printf(`<circle class="fixed" cx="%s" cy="%s" r="%g" fill="%s"/>`+"\n", pixels(at.x), pixels(at.y), dotRadius, ink)
	}
	for _, at := range d.crosses {
		shape := fmt.Sprintf("M-%g-%[1]gL%[1]g %[1]gM-%[1]g %[1]gL%[1]g-%[1]g", crossRadius)
		c.placed(at, fmt.Sprintf(`<path d="%s" %s stroke-linecap="square"/><path class="conflict" d="%[1]s" %[3]s/>`, shape,
			pen{colour: paper, width: crossWidth + crossOutline}.attributes(), pen{colour: conflictColour, width: crossWidth}.attributes()))
	}
	for i := range d.labels {
		c.label(&d.labels[i])
	}
	c.printf("</g>\n")
}

// placed moves elements to a point.
func (c *svgCanvas) placed(at point, elements string) {
	c.printf(`<g transform="translate(%s %s)">%s</g>`+"\n", pixels(at.x), pixels(at.y), elements)
}

func (c *svgCanvas) label(l *label) {
	attributes := fmt.Sprintf(`font-size="%g" fill="%s"`, l.size, l.colour)
	switch l.align {
	case 0.5:
		attributes += ` text-anchor="middle"`
	case 1:
		attributes += ` text-anchor="end"`
	}
	if l.bold {
		attributes += ` font-weight="bold"`
	}
	// A viewer without Arial may use a wider font, which would not fit the layout.
	if width, ok := l.exactWidth(); ok {
		attributes += fmt.Sprintf(` textLength="%s" lengthAdjust="spacingAndGlyphs"`, pixels(width))
	}
	if l.halo {
		attributes += fmt.Sprintf(` stroke="%s" stroke-width="4" stroke-linejoin="round" paint-order="stroke"`, paper)
	}
	drop := l.size * baselineDrop
	if l.upright {
		c.placed(l.at, fmt.Sprintf(`<text transform="rotate(-90)" y="%s" %s>%s</text>`, pixels(drop), attributes, escaped(l.text)))
	} else {
		c.printf(`<text x="%s" y="%s" %s>%s</text>`+"\n", pixels(l.at.x), pixels(l.at.y+drop), attributes, escaped(l.text))
	}
}

func (c *svgCanvas) drawTracks(origin point, tracks []track, edged bool) {
	c.open(origin)
	for _, t := range tracks {
		details := html.EscapeString(strings.Join(c.scene.details(t.journey), "\n"))
		c.printf(`<g class="job" fill="none"><title>%s</title>`, details)
		with := trackPen(t.Direction)
		body := fmt.Sprintf(`class="body" fill="%s" fill-opacity="%g"`, with.colour, bodyOpacity)
		if edged {
			body += fmt.Sprintf(` %s stroke-opacity="%g"`, pen{colour: with.colour, width: edgeWidth}.attributes(), edgeOpacity)
		}
		c.path(body, t.bodies, "Z")
		c.path(`class="course" stroke-linejoin="round" `+with.attributes(), [][]point{t.course}, "")
		c.path(`class="stop" `+stopPen().attributes(), t.bars, "")
		c.printf("</g>\n")
	}
	c.printf("</g>\n")
}

func (c *svgCanvas) path(attributes string, shapes [][]point, ending string) {
	if len(shapes) == 0 {
		return
	}
	var data []byte
	for _, shape := range shapes {
		command := byte('M')
		for _, p := range shape {
			data = append(appendRounded(append(data, command), p.x, 100), ' ')
			data, command = appendRounded(data, p.y, 10), 'L'
		}
		data = append(data, ending...)
	}
	c.printf(`<path %s d="%s"/>`, attributes, data)
}
