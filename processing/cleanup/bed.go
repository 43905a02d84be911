package cleanup

import (
	"context"
	"image"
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

// bedProof says how much it takes to call a dark area a bed.
type bedProof int

const (
	anyDarkRim bedProof = iota // the user insists
	sharpEdge                  // it holds no writing and ends at a sharp edge
	plainEdge                  // and that edge is plain, unlike the ground between the lines of a negative
)

// findBed returns the dark surround of the leaf, or nil.
func (s *sheet) findBed(ctx context.Context, proof bedProof) (*raster.Bitmap, error) {
	small := s.small()
	tones, found := findBedTones(small, proof == anyDarkRim)
	if !found {
		return nil, nil
	}
	parts, err := region.Label(ctx, broadDark(small, tones.limit()))
	if err != nil {
		return nil, err
	}
	bed, long := raster.NewBitmap(small.W, small.H), false
	for i, contact := range rimContacts(parts, small.Bounds()) {
		if contact.share < 0.2 {
			continue
		}
		part := parts.Keep(func(other int) bool { return other == i })
		whole, err := withDust(ctx, part)
		if err != nil {
			return nil, err
		}
		// More than dust on it is light writing on a dark band.
		if proof >= sharpEdge && (50*(whole.Count()-part.Count()) > part.Count() || !tones.endsSharply(small, whole)) {
			continue
		}
		if proof >= plainEdge && !tones.endsPlainly(small, whole, contact.pixels) {
			continue
		}
		bed, long = bed.Or(whole), long || contact.share >= 0.45 || proof == anyDarkRim
	}
	if !long {
		return nil, nil
	}
	return s.reachLeaf(ctx, bed, tones)
}

// contact is how far a dark area runs along the rim of the scan.
type contact struct {
	pixels int
	share  float64 // of the side that it follows furthest
}

func rimContacts(parts *region.Set, page image.Rectangle) []contact {
	w, h := page.Dx(), page.Dy()
	contacts := make([]contact, parts.Len())
	for _, side := range []image.Rectangle{image.Rect(0, 0, w, 1), image.Rect(0, h-1, w, h), image.Rect(0, 0, 1, h), image.Rect(w-1, 0, w, h)} {
		line := raster.NewBitmap(w, h)
		line.Fill(side, true)
		for i, pixels := range parts.Overlap(line) {
			contacts[i].pixels += int(pixels)
			contacts[i].share = max(contacts[i].share, float64(pixels)/float64(side.Dx()*side.Dy()))
		}
	}
	return contacts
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
	radius := max(5, (g.W+g.H)/150)
	padded := raster.NewGray(g.W+2*radius, g.H+2*radius)
	for y := range g.H {
		copy(padded.Row(y + radius)[radius:], g.Row(y))
	}
	// A lone light pixel is noise, and must not count as a gap.
	light := straightPairs(padded.Threshold(limit).Invert())
	return opening(light.Invert(), radius).Crop(g.Bounds().Add(image.Pt(radius, radius)))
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

// withDust adds the small islands in a bed. Leaves, rulers and labels stay.
func withDust(ctx context.Context, bed *raster.Bitmap) (*raster.Bitmap, error) {
	islands, err := region.Label4(ctx, bed.Invert())
	if err != nil {
		return nil, err
	}
	return bed.Or(islands.Keep(func(i int) bool { return 200*islands.Area(i) < bed.W*bed.H })), nil
}

// beyond returns the levels a little way past the edge of a bed.
func beyond(g *raster.Gray, bed *raster.Bitmap) *raster.Histogram {
	near := dilate(bed, edgeReach-1)
	return levelsUnder(g, morph.Dilate(near).AndNot(near))
}

// endsSharply tells a bed from a shadow, which fades.
func (t bedTones) endsSharply(g *raster.Gray, bed *raster.Bitmap) bool {
	levels := beyond(g, bed)
	return levels.Total() > 0 && 2*levels.Quantile(0.5) >= t.limit()+t.leaf
}

// endsPlainly reports whether the edge is no longer than a leaf's would be, and
// has lighter paper nearly all along it.
func (t bedTones) endsPlainly(g *raster.Gray, bed *raster.Bitmap, rim int) bool {
	edge := dilateCross(bed).Count() - bed.Count()
	return 4*edge <= 5*rim && beyond(g, bed).Quantile(0.05) > t.limit()
}

// reachLeaf brings a bed from the overview to full size, and widens it over the
// blur of the leaf's edge, which any method would draw as a line.
func (s *sheet) reachLeaf(ctx context.Context, small *raster.Bitmap, tones bedTones) (*raster.Bitmap, error) {
	full := s.full()
	bed := enlarge(small, 1<<s.overview, full.W, full.H)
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
