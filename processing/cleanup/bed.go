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
	limit     int // the lightest level that counts as bed
}

// shortestShare is how much of a side a bed must follow. One that is merely grey
// could be a stain, unless it goes nearly all the way.
func (t bedTones) shortestShare() float64 {
	if 4*t.bed <= t.leaf {
		return 0.35
	}
	return 0.8
}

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
	// Keeping close to the bed's own tone spares the writing in a shadow that runs
	// into it. An unevenly lit bed needs more room.
	bed, err := tones.outline(ctx, small, proof)
	if err != nil {
		return nil, err
	}
	if roomy := tones.bed + (tones.leaf-tones.bed)/5; roomy > tones.limit && (bed == nil || beyond(small, bed, edgeReach).Quantile(0.05) < tones.limit+bedStep/2) {
		tones.limit = roomy
		if bed, err = tones.outline(ctx, small, proof); err != nil {
			return nil, err
		}
	}
	if bed == nil {
		return nil, nil
	}
	return s.reachLeaf(ctx, bed, tones)
}

// outline returns the bed on the overview, or nil.
func (t bedTones) outline(ctx context.Context, small *raster.Gray, proof bedProof) (*raster.Bitmap, error) {
	parts, err := broadDark(ctx, small, t.limit)
	if err != nil {
		return nil, err
	}
	bed, long := raster.NewBitmap(small.W, small.H), false
	for i, contact := range rimContacts(parts, small.Bounds()) {
		if contact.share < 0.2 {
			continue
		}
		whole, lettering, err := t.withDust(ctx, small, parts.Keep(func(other int) bool { return other == i }))
		if err != nil {
			return nil, err
		}
		if proof >= sharpEdge && (lettering || t.isWrittenOn(small, whole) || !t.endsSharply(small, whole)) {
			continue
		}
		if proof >= plainEdge && !t.endsPlainly(small, whole, contact.pixels) {
			continue
		}
		bed, long = bed.Or(whole), long || contact.share >= t.shortestShare() || proof == anyDarkRim
	}
	if !long {
		return nil, nil
	}
	return bed, nil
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
	tones.limit = tones.bed + max(min(3*(tones.bed-darkest), (tones.leaf-tones.bed)/5), bedStep/3)
	return tones, 50*rest.Total() > len(g.Pix) && (insist || 10*tones.bed <= 7*tones.leaf)
}

// broadDark returns the dark areas that are broader than strokes, so that writing
// which touches the bed is no part of it. The dark goes on past the rim, which
// keeps the thin end of the wedge beside a crooked leaf.
func broadDark(ctx context.Context, g *raster.Gray, limit int) (*region.Set, error) {
	radius := max(5, (g.W+g.H)/150)
	padded := raster.NewGray(g.W+2*radius, g.H+2*radius)
	for y := range g.H {
		copy(padded.Row(y + radius)[radius:], g.Row(y))
	}
	// Noise and dust must not count as gaps.
	dark, err := fillHoles(ctx, padded.Threshold(limit), radius*radius)
	if err != nil {
		return nil, err
	}
	return region.Label(ctx, opening(dark, radius).Crop(g.Bounds().Add(image.Pt(radius, radius))))
}

// withDust adds the small islands in a bed; leaves, rulers and labels stay. It
// also reports whether much of the area is large lettering, which shows as
// islands that are partly as dark as the bed.
func (t bedTones) withDust(ctx context.Context, g *raster.Gray, bed *raster.Bitmap) (whole *raster.Bitmap, lettering bool, err error) {
	islands, err := region.Label4(ctx, bed.Invert())
	if err != nil {
		return nil, false, err
	}
	mixed, size := 0, bed.Count()
	for i, dark := range islands.Overlap(g.Threshold(t.limit)) {
		if area := islands.Area(i); area < size && 3*int(dark) > area {
			mixed += area
		}
	}
	return bed.Or(islands.Keep(func(i int) bool { return 200*islands.Area(i) < len(g.Pix) })), 8*mixed > size, nil
}

// beyond returns the levels at a distance from the edge of a bed.
func beyond(g *raster.Gray, bed *raster.Bitmap, distance int) *raster.Histogram {
	near := dilate(bed, distance-1)
	return levelsUnder(g, morph.Dilate(near).AndNot(near))
}

// isWrittenOn tells a dusty bed from a dark band with light lettering, and from a
// grey shadow with darker writing in it.
func (t bedTones) isWrittenOn(g *raster.Gray, bed *raster.Bitmap) bool {
	levels := levelsUnder(g, bed)
	return 2*levels.Quantile(0.99) > t.bed+t.leaf || 3*t.bed > t.leaf && levels.Quantile(0.02) < t.bed-bedStep
}

// endsSharply tells a bed from a shadow, which fades.
func (t bedTones) endsSharply(g *raster.Gray, bed *raster.Bitmap) bool {
	near, far := beyond(g, bed, edgeReach), beyond(g, bed, 3*edgeReach)
	rise := near.Quantile(0.5) - t.bed
	// Beside an even, black bed, the leaf's own edge may be dark.
	levelsOff := 6*t.limit <= t.leaf && 10*rise >= 7*(far.Quantile(0.5)-t.bed)
	return near.Total() > 0 && rise >= bedStep && (2*near.Quantile(0.5) >= t.limit+t.leaf || levelsOff)
}

// endsPlainly reports whether the edge is no longer than a leaf's would be, and
// has lighter paper nearly all along it.
func (t bedTones) endsPlainly(g *raster.Gray, bed *raster.Bitmap, rim int) bool {
	edge := dilateCross(bed).Count() - bed.Count()
	return 4*edge <= 5*rim && beyond(g, bed, edgeReach).Quantile(0.05) > t.limit
}

// reachLeaf brings a bed from the overview to full size, and widens it over the
// blur of the leaf's edge, which any method would draw as a line.
func (s *sheet) reachLeaf(ctx context.Context, small *raster.Bitmap, tones bedTones) (*raster.Bitmap, error) {
	full := s.full()
	bed := enlarge(small, 1<<s.overview, full.W, full.H)
	step := max(1, 1<<s.overview/2)
	var rings []int
	for range (edgeReach + 3) << s.overview / step {
		wider := dilate(bed, step)
		// The darker part of a ring tells whether some stretch still lies on the slope.
		rings = append(rings, levelsUnder(full, wider.AndNot(bed)).Quantile(0.3))
		if n := len(rings) - 1; n >= 2 && rings[n] > tones.limit && slices.Max(rings[n-1:])-rings[n-2] <= max(2, (tones.leaf-tones.bed)/40) {
			break
		}
		bed = wider
	}

	// The tip of a wedge is too thin to show on the overview.
	rim := full.Threshold((tones.bed + tones.leaf) / 2)
	rim.Fill(full.Bounds().Inset(2<<s.overview), false)
	tips, err := region.Touching(ctx, rim, bed)
	if err != nil {
		return nil, err
	}
	bed = bed.Or(dilate(tips.AndNot(bed), 3))
	if tones.bed < 2*bedStep {
		return bed, nil
	}

	// Writing that is darker than a grey bed can be followed into it.
	writing, err := region.Touching(ctx, full.Threshold(tones.bed-bedStep/2), bed.Invert())
	if err != nil {
		return nil, err
	}
	return bed.AndNot(writing), nil
}
