package pdf

import (
	"cmp"
	"image"
	"math"
	"slices"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

// frame is the grid of pixels that a page is read on.
type frame struct {
	origin point // on the screen
	scale  point // in pixels to a point
	size   image.Point
	// cropped says that the page shows only a part of its scan.
	cropped bool
}

// toPixels returns the way from the screen to the frame.
func (f frame) toPixels() matrix {
	return matrix{f.scale.x, 0, 0, f.scale.y, -f.origin.x * f.scale.x, -f.origin.y * f.scale.y}
}

func (f frame) resolution() raster.Resolution {
	return pageio.Density(f.scale.x, f.scale.y, pointsPerInch)
}

// page returns a description that lacks only the ways to its pixels and words.
func (f frame) page(planes int) pageio.Page {
	page := pageio.Page{W: f.size.X, H: f.size.Y, Planes: planes, Resolution: f.resolution()}
	if f.cropped {
		page.Notes = []string{"The PDF page shows only a part of its scan, and that part was read."}
	}
	return page
}

// pixels rounds a length, which stays within int whatever the file says.
func pixels(length float64) int {
	if !(math.Abs(length) <= 2*pageio.MaxSide) {
		return 2 * pageio.MaxSide
	}
	return int(math.Round(length))
}

// frameOfScan returns the visible part of a scan that has the given pixels.
func frameOfScan(whole, visible box, size image.Point) frame {
	f := frame{scale: point{float64(size.X) / whole.width(), float64(size.Y) / whole.height()}}
	inset := func(points, scale float64) int {
		if points <= slack {
			return 0
		}
		return pixels(points * scale)
	}
	offset := image.Pt(inset(visible.left-whole.left, f.scale.x), inset(visible.top-whole.top, f.scale.y))
	f.size = size.Sub(offset).Sub(image.Pt(inset(whole.right-visible.right, f.scale.x), inset(whole.bottom-visible.bottom, f.scale.y)))
	f.origin = point{whole.left + float64(offset.X)/f.scale.x, whole.top + float64(offset.Y)/f.scale.y}
	f.cropped = f.size != size
	return f
}

// placement is where a picture lies on the screen.
type placement struct {
	area        box
	orientation pageio.Orientation
	upright     bool        // it is not tilted, though it may be turned or mirrored
	size        image.Point // once it is turned
	scale       point       // in pixels to a point
}

// place returns the placement of w × h pixels that are drawn through m.
func place(m matrix, w, h int) placement {
	p := placement{area: around(m.corners(0, 0, 1, 1)), size: image.Pt(w, h)}
	if p.orientation, p.upright = m.orientation(w, h); !p.upright {
		finer := max(float64(w)/math.Hypot(m[0], m[1]), float64(h)/math.Hypot(m[2], m[3]))
		p.scale = point{finer, finer}
		return p
	}
	if p.orientation.Transpose {
		p.size = image.Pt(h, w)
	}
	p.scale = point{float64(p.size.X) / p.area.width(), float64(p.size.Y) / p.area.height()}
	return p
}

// on returns the pixels of a frame that the picture covers.
func (p placement) on(f frame) image.Rectangle {
	m := f.toPixels()
	from, to := m.apply(p.area.left, p.area.top), m.apply(p.area.right, p.area.bottom)
	return image.Rect(pixels(from.x), pixels(from.y), pixels(to.x), pixels(to.y))
}

// frameOfPieces returns the part within page of pictures that are one scan: a single
// picture, or strips or tiles of one resolution that join without a gap.
func frameOfPieces(pieces []placement, page box) (f frame, joined bool) {
	const mostPieces = 4096 // each is compared with every other
	if len(pieces) == 0 || len(pieces) > mostPieces {
		return f, false
	}
	whole := nowhere
	for _, p := range pieces {
		whole = whole.union(p.area)
	}
	scale := slices.MaxFunc(pieces, func(a, b placement) int { return a.size.X*a.size.Y - b.size.X*b.size.Y }).scale
	size := image.Pt(pixels(whole.width()*scale.x), pixels(whole.height()*scale.y))
	uncropped, uncovered := frameOfScan(whole, whole, size), size.X*size.Y
	var taken []image.Rectangle
	for _, p := range pieces {
		piece := p.on(uncropped)
		if !p.upright || piece.Size() != p.size || slices.ContainsFunc(taken, piece.Overlaps) {
			return f, false
		}
		taken, uncovered = append(taken, piece), uncovered-p.size.X*p.size.Y
	}
	f = frameOfScan(whole, whole.intersect(page), size)
	return f, uncovered == 0 && (pageio.Plausible(f.resolution()) || whole.covers(page))
}

// frameOfPage returns the whole page on the grid of its finest picture.
func frameOfPage(pictures []placement, page box, drawn bool) frame {
	const (
		usualScale = 300.0 / pointsPerInch
		// A finer logo or signature would only multiply the pixels of the scan beneath.
		leastShare = 0.005
		// Text over a coarse background is not drawn as coarsely as the background.
		coarseScale, fewPixels = 100.0 / pointsPerInch, 2e6
	)
	pictures = slices.DeleteFunc(slices.Clone(pictures), func(p placement) bool { return !pageio.Plausible(frame{scale: p.scale}.resolution()) })
	slices.SortStableFunc(pictures, func(a, b placement) int { return cmp.Compare(b.scale.x*b.scale.y, a.scale.x*a.scale.y) })
	f, share := frame{origin: point{page.left, page.top}, scale: point{usualScale, usualScale}}, 0.0
	var finest *placement
	for i, p := range pictures {
		if share += p.area.intersect(page).surface() / page.surface(); finest == nil && share >= leastShare {
			finest = &pictures[i]
		}
	}
	if finest != nil {
		s := finest.scale
		illustration, background := share < 0.5 && s.x < usualScale, s.x < coarseScale && page.surface()*s.x*s.y < fewPixels
		if !drawn || !illustration && !background {
			f.scale = s
			f.origin = point{
				finest.area.left - math.Round((finest.area.left-page.left)*s.x)/s.x,
				finest.area.top - math.Round((finest.area.top-page.top)*s.y)/s.y,
			}
		}
	}
	f.size = image.Pt(max(1, pixels(page.width()*f.scale.x)), max(1, pixels(page.height()*f.scale.y)))
	return f
}
