package cleanup

import (
	"context"
	"image"
	"math/bits"
	"slices"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

const (
	lightestBed = 105 // grey level
	shortestBed = 12  // a bed runs along at least this part of the page's rim
	bedStep     = 24  // grey levels by which the leaf is lighter, at least
	edgeReach   = 5   // pixels of the overview within which the leaf's edge is crossed
)

// bedTones are the grey levels that tell a bed from the leaf on it.
type bedTones struct {
	bed, leaf int
}

// limit is the lightest level that counts as bed. It stays near the bed's own
// tone, so that writing in a shadow that runs into the bed is left alone.
func (t bedTones) limit() int { return t.bed + max((t.leaf-t.bed)/5, bedStep/3) }

// findBed returns the dark surround of the leaf, or nil. A bed runs along the rim
// of the scan, is even, holds no writing and ends at a sharp edge. When the user
// insists, being dark and on the rim is enough.
func (s *sheet) findBed(ctx context.Context, insist bool) (*raster.Bitmap, error) {
	small := s.small()
	tones, found := findBedTones(small, insist)
	if !found {
		return nil, nil
	}
	parts, err := region.Label(ctx, broadDark(small, tones.limit()))
	if err != nil {
		return nil, err
	}
	rim := raster.NewBitmap(small.W, small.H).Invert()
	rim.Fill(small.Bounds().Inset(1), false)
	var bed *raster.Bitmap
	for i, contact := range parts.Overlap(rim) {
		if int(contact)*2*shortestBed < 2*(small.W+small.H) {
			continue
		}
		part := parts.Keep(func(other int) bool { return other == i })
		whole, err := withDust(ctx, part)
		if err != nil {
			return nil, err
		}
		// More than dust on it is light writing on a dark band.
		if !insist && (50*(whole.Count()-part.Count()) > part.Count() || !tones.endsSharply(small, whole)) {
			continue
		}
		if bed != nil {
			whole = whole.Or(bed)
		}
		bed = whole
	}
	if bed == nil {
		return nil, nil
	}
	return s.reachLeaf(ctx, bed, tones)
}

// findBedTones takes the darkest long stretch of the rim for the bed.
func findBedTones(g *raster.Gray, insist bool) (tones bedTones, found bool) {
	if min(g.W, g.H) < 4*edgeReach {
		return tones, false
	}
	var rim raster.Histogram
	for x := range g.W {
		rim[g.At(x, 0)]++
		rim[g.At(x, g.H-1)]++
	}
	for y := range g.H {
		rim[g.At(0, y)]++
		rim[g.At(g.W-1, y)]++
	}
	darkest := rim.Quantile(0.5 / shortestBed)
	if darkest > lightestBed && !insist {
		return tones, false
	}
	clear(rim[min(darkest+bedStep, 256):])
	tones.bed = rim.Quantile(0.5)

	rest := g.Histogram()
	clear(rest[:min(tones.bed+bedStep, 256)])
	tones.leaf = rest.Quantile(0.5)
	return tones, 50*rest.Total() > len(g.Pix) && (insist || 10*tones.bed <= 7*tones.leaf)
}

// broadDark returns the dark areas that are broader than strokes, so that writing
// which touches the bed is no part of it. The dark goes on past the rim, which
// keeps the thin end of the wedge beside a crooked leaf.
func broadDark(g *raster.Gray, limit int) *raster.Bitmap {
	radius := max(3, (g.W+g.H)/250)
	padded := raster.NewGray(g.W+2*radius, g.H+2*radius)
	for y := range g.H {
		copy(padded.Row(y + radius)[radius:], g.Row(y))
	}
	dark := padded.Threshold(limit)
	// A lone light pixel is noise, and must not count as a gap.
	light := dark.Invert()
	light = light.And(morph.Dilate(dilateCross(dark).Invert())).Or(straightPairs(light))
	return dilate(dilate(light, radius).Invert(), radius).Crop(g.Bounds().Add(image.Pt(radius, radius)))
}

// straightPairs returns the pixels that have another directly above or below.
func straightPairs(b *raster.Bitmap) *raster.Bitmap {
	out := raster.NewBitmap(b.W, b.H)
	for i := b.Stride; i < len(b.Words); i++ {
		pair := b.Words[i] & b.Words[i-b.Stride]
		out.Words[i] |= pair
		out.Words[i-b.Stride] |= pair
	}
	return out
}

func dilate(b *raster.Bitmap, times int) *raster.Bitmap {
	for range times {
		b = morph.Dilate(b)
	}
	return b
}

// withDust adds the small islands in a bed. Leaves, rulers and labels stay.
func withDust(ctx context.Context, bed *raster.Bitmap) (*raster.Bitmap, error) {
	islands, err := region.Label4(ctx, bed.Invert())
	if err != nil {
		return nil, err
	}
	return bed.Or(islands.Keep(func(i int) bool { return 200*islands.Area(i) < bed.W*bed.H })), nil
}

// endsSharply tells a bed from a shadow, which fades.
func (t bedTones) endsSharply(g *raster.Gray, bed *raster.Bitmap) bool {
	near := dilate(bed, edgeReach-1)
	beyond := levelsUnder(g, morph.Dilate(near).AndNot(near))
	return beyond.Total() > 0 && 2*beyond.Quantile(0.5) >= t.limit()+t.leaf
}

// reachLeaf brings a bed from the overview to full size, and widens it over the
// blur of the leaf's edge, which any method would draw as a line.
func (s *sheet) reachLeaf(ctx context.Context, small *raster.Bitmap, tones bedTones) (*raster.Bitmap, error) {
	full := s.full()
	bed := enlarge(small, s.overview, full.W, full.H)
	step := max(1, 1<<s.overview/2)
	var rings []int
	var beds []*raster.Bitmap
	for range (edgeReach + 3) << s.overview / step {
		wider := dilate(bed, step)
		// The darker part of a ring tells whether some stretch still lies on the slope.
		rings = append(rings, levelsUnder(full, wider.AndNot(bed)).Quantile(0.3))
		beds = append(beds, bed)
		if n := len(rings) - 1; n >= 2 && rings[n] > tones.limit() && slices.Max(rings[n-1:])-rings[n-2] <= max(2, (tones.leaf-tones.bed)/40) {
			return beds[n-1], ctx.Err()
		}
		bed = wider
	}
	return bed, ctx.Err()
}

// enlarge undoes the given number of halvings.
func enlarge(small *raster.Bitmap, halvings, w, h int) *raster.Bitmap {
	out := raster.NewBitmap(w, h)
	for y := range small.H {
		for x := 0; x < small.W; x++ {
			from := x
			for x < small.W && small.At(x, y) {
				x++
			}
			if x > from {
				out.Fill(image.Rect(from<<halvings, y<<halvings, x<<halvings, (y+1)<<halvings), true)
			}
		}
	}
	return out
}

// eachSet calls visit with every set pixel of a row.
func eachSet(row []uint64, visit func(x int)) {
	for i, word := range row {
		for ; word != 0; word &= word - 1 {
			visit(i*64 + bits.TrailingZeros64(word))
		}
	}
}

func levelsUnder(g *raster.Gray, mask *raster.Bitmap) *raster.Histogram {
	var counts raster.Histogram
	for y := range g.H {
		row := g.Row(y)
		eachSet(mask.Row(y), func(x int) { counts[row[x]]++ })
	}
	return &counts
}
