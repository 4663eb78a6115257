package diagram

import (
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

const (
	titleSize = 18.0
	bodySize  = 13.0
	labelSize = 12.0
	smallSize = 11.0

	// baselineDrop is the way from the middle of a line of text to its baseline, in ems.
	baselineDrop = 0.35

	// unknownWidth is that of an emoji, in ems. It is assumed for a letter that the font lacks.
	unknownWidth = 1.25

	// widthSlack covers the difference between the Go fonts and Arial, which SVG files ask for.
	widthSlack = 1.04
)

// label is one line of text.
type label struct {
	text    string
	at      point   // on the middle line of the text
	align   float64 // the share of the text that comes before at: 0, 0.5 or 1
	size    float64
	colour  colour
	bold    bool
	upright bool // reads from the bottom up
	halo    bool // clears the lines behind it
}

func lineHeight(size float64) float64 { return size * 1.2 }

func (l *label) bounds() rect {
	length, half := textWidth(l.text, l.size, l.bold), lineHeight(l.size)/2
	before, after := length*l.align, length*(1-l.align)
	if l.upright {
		return rect{l.at.plus(point{-half, -after}), l.at.plus(point{half, before})}
	}
	return rect{l.at.plus(point{-before, -half}), l.at.plus(point{after, half})}
}

// exactWidth returns the width of the text in the Go font, or false if the font lacks one of its letters.
func (l *label) exactWidth() (float64, bool) {
	face := typefaceOf(l.bold)
	unknown := func(r rune) bool { return int(r) >= len(face.latin) && face.advance(r) == unknownWidth }
	return textWidth(l.text, l.size, l.bold) / widthSlack, !strings.ContainsFunc(l.text, unknown)
}

// typeface is a font with the widths of its commonest letters.
type typeface struct {
	*sfnt.Font
	latin [256]float64
}

var typefaces struct {
	sync.Once
	regular, bold *typeface
}

func typefaceOf(bold bool) *typeface {
	typefaces.Do(func() { typefaces.regular, typefaces.bold = parseTypeface(goregular.TTF), parseTypeface(gobold.TTF) })
	if bold {
		return typefaces.bold
	}
	return typefaces.regular
}

func parseTypeface(ttf []byte) *typeface {
	f, err := sfnt.Parse(ttf)
	if err != nil {
		panic(err) // the font is compiled in
	}
	face := &typeface{Font: f}
	for r := range face.latin {
		face.latin[r] = face.advance(rune(r))
	}
	return face
}

// advance returns the width of a letter in ems.
func (f *typeface) advance(r rune) float64 {
	const em = 1000
	glyph, err := f.GlyphIndex(nil, r)
	if err != nil || glyph == 0 {
		return unknownWidth
	}
	width, err := f.GlyphAdvance(nil, glyph, fixed.I(em), font.HintingNone)
	if err != nil {
		return unknownWidth
	}
	return float64(width) / float64(fixed.I(em))
}

// runeWidth is the room for a letter, in ems.
func (f *typeface) runeWidth(r rune) float64 {
	if int(r) < len(f.latin) {
		return f.latin[r] * widthSlack
	}
	return f.advance(r) * widthSlack
}

func textWidth(text string, size float64, bold bool) float64 {
	face, ems := typefaceOf(bold), 0.0
	for _, r := range text {
		ems += face.runeWidth(r)
	}
	return ems * size
}

// shortened cleans a text, and ends it in an ellipsis if it is wider than most.
func shortened(text string, size float64, bold bool, most float64) string {
	text = clean(text)
	face, width, fits := typefaceOf(bold), 0.0, 0
	room := most - face.runeWidth('…')*size
	for i, r := range text {
		if width <= room {
			fits = i
		}
		if width += face.runeWidth(r) * size; width > most {
			return text[:fits] + "…"
		}
	}
	return text
}

// wrapped breaks a text into lines at its spaces.
func wrapped(text string, size, most float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		word = shortened(word, size, false, most)
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word, size, false) <= most {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// clean replaces what XML forbids, what breaks a line and what would turn the text around it backwards.
func clean(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), r == 0xfffe, r == 0xffff, unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func cleanAll(texts []string) []string {
	for i := range texts {
		texts[i] = clean(texts[i])
	}
	return texts
}
