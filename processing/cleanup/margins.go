package cleanup

import (
	"context"
	"image"
	"math"
	"slices"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// Distances in hundredths of the leaf's size, the root of its area. On A4 that is 2.5 mm.
const (
	touchReach    = 0.15 // from the surround: a method may leave the last pixels blank
	largestGrit   = 0.4  // across: smaller than the smallest letter
	fringeWidth   = 0.6  // from the surround: too narrow to hold a figure
	letterSize    = 1.0  // about the height of a figure
	wordSpace     = 1.5  // from a letter to the next mark of its line
	sliverReach   = 2.0  // from the surround to the edge of another leaf; a printed rule lies further in
	longestLetter = 3.0  // a straight stroke that is longer is no 1 or l
	dustDistance  = 3.0  // from writing, past its stops and accents
	rimWidth      = 4.0  // from the surround, within which the leaf's edge leaves marks
	widestBay     = 10.0 // that the outline makes around a mark; a solid that is longer is a band or a border
)

// The same in stroke widths, which count on a large leaf with small writing.
const (
	gritPens   = 3
	fringePens = 4
)

type markKind uint8

const (
	writing markKind = iota
	grit             // too small to have a shape
	scrap            // a thin mark on the rim: a figure 1, or a piece of the edge
	crumb            // a mark on the fringe of the surround or of a remnant
	remnant          // of the leaf's edge, of other leaves or of the gutter
)

// margins sorts the marks of a leaf that lies in a surround.
type margins struct {
	unit     float64        // pixels to a hundredth of the leaf's size
	pen      float64        // the width of the page's strokes
	touch    int            // touchReach in pixels
	surround *raster.Bitmap // the bed and the outermost pixels of the scan
	rim      *raster.Bitmap // all within rimWidth of that
	parts    *region.Set
	kinds    []markKind // one for each part
}

// marginDirt returns the remains of the leaf's edge, and dust far from any writing.
// The ink must lie outside the bed. Marks that reach into seen are writing.
func marginDirt(ctx context.Context, ink, bed, seen *raster.Bitmap) (dirt *raster.Bitmap, err error) {
	border := raster.NewBitmap(bed.W, bed.H).Invert()
	border.Fill(border.Bounds().Inset(1), false)
	m := &margins{unit: math.Sqrt(float64(bed.W*bed.H-bed.Count())) / 100, pen: penWidth(ink), surround: bed.Or(border)}
	m.touch, m.rim = max(m.pixels(touchReach), 2), morph.DilateBy(m.surround, m.pixels(rimWidth))

	// Bars go first, so that a figure which touches one is judged by itself.
	bars := m.bars(ink).AndNot(seen)
	if m.parts, err = region.Label(ctx, ink.AndNot(bars)); err != nil {
		return nil, err
	}
	m.classify(ink, bars)
	for i, inside := range m.parts.Overlap(seen) {
		if inside > 0 {
			m.kinds[i] = writing
		}
	}
	if err := m.weighCompany(ctx, ink, bars); err != nil {
		return nil, err
	}
	letters := m.keep(writing)
	dust, err := m.dust(ctx, letters)
	if err != nil {
		return nil, err
	}
	// What is beside writing may be the end of its line.
	return m.keep(remnant).Or(bars).AndNot(morph.DilateBy(letters, m.pixels(wordSpace))).Or(dust), nil
}

func (m *margins) pixels(distance float64) int { return max(int(math.Round(distance*m.unit)), 1) }

func (m *margins) keep(kind markKind) *raster.Bitmap {
	return m.parts.Keep(func(i int) bool { return m.kinds[i] == kind })
}

// bars returns the level and upright runs of ink that cross a bay of the outline.
func (m *margins) bars(ink *raster.Bitmap) *raster.Bitmap {
	touched := morph.DilateBy(m.surround, m.touch)
	found, ends, between := raster.NewBitmap(ink.W, ink.H), ink.And(touched), ink.And(m.rim).AndNot(touched)
	for y := range ends.H {
		morph.EachSet(ends.Row(y), func(x int) {
			for _, step := range [...]image.Point{{X: 1}, {Y: 1}} {
				first := image.Pt(x, y)
				last := first.Add(step)
				for last.In(ink.Bounds()) && between.At(last.X, last.Y) {
					last = last.Add(step)
				}
				if length := distance(last.Sub(first)); length >= m.pixels(letterSize) && length <= m.pixels(widestBay) &&
					last.In(ink.Bounds()) && ends.At(last.X, last.Y) {
					found.Fill(image.Rectangle{Min: first.Sub(step.Mul(m.touch)), Max: last.Add(step.Mul(m.touch)).Add(image.Pt(1, 1))}, true)
				}
			}
		})
	}
	return found.And(ink)
}

// classify judges each mark by its shape and place. An edge may reach further in
// than the surround, so in a second round its remnants count as surround too.
func (m *margins) classify(ink, bars *raster.Bitmap) {
	m.kinds = make([]markKind, m.parts.Len())
	onRim := m.parts.Overlap(m.rim)
	for range 2 {
		shapes := make([]*shape, len(m.kinds))
		for i, kind := range m.kinds {
			if box := m.parts.Box(i); distance(box.Size()) <= min(m.pixels(largestGrit), int(gritPens*m.pen)) {
				m.kinds[i] = grit
			} else if kind != remnant && 10*int(onRim[i]) >= 9*m.parts.Area(i) {
				shapes[i] = &shape{box: box}
			}
		}
		edge := m.surround.Or(bars).Or(m.keep(remnant))
		touched, fringe := morph.DilateBy(edge, m.touch), morph.DilateBy(edge, min(m.pixels(fringeWidth), int(fringePens*m.pen)))
		m.parts.EachPixel(m.rim, func(i, x, y int) {
			if shapes[i] != nil {
				shapes[i].add(ink, x, y, touched.At(x, y), fringe.At(x, y))
			}
		})
		for i, s := range shapes {
			if s != nil {
				m.kinds[i] = m.kindOf(s)
			}
		}
		if !slices.Contains(m.kinds, remnant) { // a second round would find the same
			return
		}
	}
}

func (m *margins) kindOf(s *shape) markKind {
	const straightShape = 6 // times as long as wide
	length, width := s.axes()
	// A long word in small letters is as slim as a line, but its stroke winds.
	winding := s.strokeLength() >= 2*length && width >= fringeWidth*m.unit
	straight, hugging, lined := !winding && length >= straightShape*width, !winding && 4*s.onFringe >= 3*s.area, m.runsAlongEdge(s)
	solid := s.strokeWidth() > 2*m.pen && 3*s.strokeWidth() > width
	cutAlong := float64(s.touching) >= float64(m.touch)*max(length/2, letterSize*m.unit)
	switch {
	case length > widestBay*m.unit && s.strokeWidth() > fringeWidth*m.unit:
		return writing
	case s.touching > 0 && (hugging || lined || solid || straight || cutAlong), straight && lined && length > longestLetter*m.unit:
		return remnant
	case hugging:
		return crumb
	case straight || width < fringeWidth*m.unit:
		return scrap
	}
	return writing
}

// runsAlongEdge reports whether a mark is made of upright or of level lines, with the surround beside them.
func (m *margins) runsAlongEdge(s *shape) bool {
	const lined = 2.5 // times as many runs one way as the other; the stems of a word give less
	var aside image.Point
	switch {
	case float64(s.rows) >= lined*float64(s.columns):
		aside.X = m.pixels(sliverReach)
	case float64(s.columns) >= lined*float64(s.rows):
		aside.Y = m.pixels(sliverReach)
	default:
		return false
	}
	middle := s.box.Min.Add(s.box.Max).Div(2)
	return holdsInk(m.surround, image.Rectangle{Min: middle.Sub(aside), Max: middle.Add(aside).Add(image.Pt(1, 1))})
}

// weighCompany settles the slight marks by the cluster that they lie in. Where that
// is mostly remnants, crumbs are more of them and scraps vouch for nothing. Elsewhere
// both are writing, and so is grit if there is enough of it for a faint, broken word.
func (m *margins) weighCompany(ctx context.Context, ink, bars *raster.Bitmap) error {
	const leastWord = 0.5 // square units of ink
	clusters, err := region.Label(ctx, morph.DilateBy(ink, m.pixels(wordSpace/2)))
	if err != nil {
		return err
	}
	all, dirt := clusters.Overlap(ink), clusters.Overlap(m.keep(remnant).Or(bars))
	dirty := func(i int) bool { return 2*dirt[i] > all[i] }
	inDirt := m.parts.Overlap(clusters.Keep(dirty))
	inWord := m.parts.Overlap(clusters.Keep(func(i int) bool { return !dirty(i) && float64(all[i]) >= leastWord*m.unit*m.unit }))
	for i, kind := range m.kinds {
		switch {
		case kind == crumb && inDirt[i] > 0:
			m.kinds[i] = remnant
		case (kind == crumb || kind == scrap) && inDirt[i] == 0, kind == grit && inWord[i] > 0:
			m.kinds[i] = writing
		}
	}
	return nil
}

// dust returns the grit that is neither near letters nor in a row.
func (m *margins) dust(ctx context.Context, letters *raster.Bitmap) (*raster.Bitmap, error) {
	near := m.parts.Overlap(morph.DilateBy(letters, m.pixels(dustDistance)))
	spared := make([]bool, len(m.kinds))
	var dots []dot
	for i, kind := range m.kinds {
		if spared[i] = near[i] > 0; kind == grit && float64(m.parts.Area(i)) >= smallestDot*m.pen*m.pen {
			dots = append(dots, dot{i, m.parts.Area(i), m.parts.Box(i)})
		}
	}
	if err := spareCompanions(ctx, dots, m.pen, spared); err != nil {
		return nil, err
	}
	return m.parts.Keep(func(i int) bool { return m.kinds[i] == grit && !spared[i] }), nil
}
