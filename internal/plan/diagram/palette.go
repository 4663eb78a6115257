package diagram

import (
	"cmp"
	"image"
	"image/color"
	"slices"
)

// paletted reduces a picture to 256 colours, which PNG encodes several times faster, into a far smaller file. Alike
// colours share a bin. The palette has the diagram's own colours exactly, and then the mean of each commonest bin.
func paletted(picture *image.RGBA) *image.Paletted {
	type bin struct{ count, r, g, b int }
	bins := make([]bin, 1<<15)
	for p := picture.Pix; len(p) >= 4; p = p[4:] {
		b := &bins[binOf(p[0], p[1], p[2])]
		*b = bin{b.count + 1, b.r + int(p[0]), b.g + int(p[1]), b.b + int(p[2])}
	}
	mean := func(b bin) color.Color {
		return color.NRGBA{uint8(b.r / b.count), uint8(b.g / b.count), uint8(b.b / b.count), 255}
	}
	var palette color.Palette
	indices := make([]uint8, len(bins))
	for i, own := range []colour{paper, ink, mutedInk, gridColour, bandColour, doubleColour, nowColour, leaderColour, rightColour, leftColour, stopColour, conflictColour} {
		c := own.withOpacity(1)
		palette = append(palette, c)
		bins[binOf(c.R, c.G, c.B)], indices[binOf(c.R, c.G, c.B)] = bin{}, uint8(i)
	}
	common := slices.DeleteFunc(slices.Clone(bins), func(b bin) bool { return b.count == 0 })
	slices.SortStableFunc(common, func(a, b bin) int { return cmp.Compare(b.count, a.count) })
	for _, b := range common[:min(len(common), 256-len(palette))] {
		palette = append(palette, mean(b))
	}
	for i, b := range bins {
		if b.count > 0 {
			indices[i] = uint8(palette.Index(mean(b)))
		}
	}
	reduced := image.NewPaletted(picture.Rect, palette)
	for i := range reduced.Pix {
		p := picture.Pix[4*i:][:3]
		reduced.Pix[i] = indices[binOf(p[0], p[1], p[2])]
	}
	return reduced
}

func binOf(r, g, b uint8) int { return int(r>>3)<<10 | int(g>>3)<<5 | int(b>>3) }
