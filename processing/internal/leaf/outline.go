package leaf

import (
	"context"
	"image"
	"math"
	"slices"

	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// outlineTolerance is how many pixels an outline may stray for the sake of fewer corners.
const outlineTolerance = 1

// point returns the corner of the overview's pixels at a distance along a side and a depth.
func (s *side) point(along, depth int) image.Point {
	if s.which == right || s.which == bottom {
		depth = s.depth - depth
	}
	if s.which == top || s.which == bottom {
		return image.Pt(along, depth)
	}
	return image.Pt(depth, along)
}

// points returns a path from one end of the overview to the other.
func (o *overview) points(s *side, p path) []image.Point {
	points := []image.Point{s.point(0, p[0])}
	for station, depth := range p[:len(p)-1] {
		points = append(points, s.point(station*stationStep+stationStep/2, depth))
	}
	return append(points, s.point(o.w+o.h-s.depth, p[len(p)-1]))
}

// outline returns the clockwise polygon around what the cuts of the four sides leave.
func (f *search) outline(ctx context.Context, cuts [sideCount]path, size image.Point) ([]image.Point, error) {
	inside := raster.NewBitmap(f.w, f.h).Invert()
	for i, s := range f.sides {
		for station, depth := range cuts[i] {
			inside.Fill(image.Rectangle{Min: s.point(station*stationStep, 0), Max: s.point((station+1)*stationStep, depth)}.Canon(), false)
		}
	}
	parts, err := region.Label4(ctx, inside)
	if err != nil || parts.Len() == 0 {
		return nil, err
	}
	largest := 0
	for i := range parts.Len() {
		if parts.Area(i) > parts.Area(largest) {
			largest = i
		}
	}
	var ring []image.Point
	for run := range parts.Runs() {
		if run.Component == largest {
			ring = trace(inside, image.Pt(run.From, run.Y))
			break
		}
	}
	half := len(ring) / 2
	there, back := simplify(ring[:half+1]), simplify(ring[half:])
	return f.toScan(slices.Concat(there[:len(there)-1], back[:len(back)-1]), size), nil
}

// trace walks clockwise around the 4-connected component whose first pixel is start,
// and returns the corners at which it turns, with start at both ends.
func trace(b *raster.Bitmap, start image.Point) []image.Point {
	// inside reports whether the pixel that lies diagonally from a corner is set.
	inside := func(corner, diagonal image.Point) bool {
		p := corner.Add(diagonal.Sub(image.Pt(1, 1)).Div(2))
		return p.In(b.Bounds()) && b.At(p.X, p.Y)
	}
	ring, ahead := []image.Point{start}, image.Pt(1, 0)
	for at := start.Add(ahead); at != start; at = at.Add(ahead) {
		switch toRight := image.Pt(-ahead.Y, ahead.X); {
		case !inside(at, ahead.Add(toRight)):
			ring, ahead = append(ring, at), toRight
		case inside(at, ahead.Sub(toRight)):
			ring, ahead = append(ring, at), toRight.Mul(-1)
		}
	}
	return append(ring, start)
}

// simplify drops the points that a line does not need, after Douglas and Peucker.
func simplify(line []image.Point) []image.Point {
	if len(line) < 3 {
		return line
	}
	first, chord := line[0], line[len(line)-1].Sub(line[0])
	farthest, greatest := 0, 0
	for i, p := range line {
		if area := abs(chord.X*(p.Y-first.Y) - chord.Y*(p.X-first.X)); area > greatest {
			farthest, greatest = i, area
		}
	}
	if float64(greatest) <= outlineTolerance*math.Hypot(float64(chord.X), float64(chord.Y)) {
		return []image.Point{first, line[len(line)-1]}
	}
	return slices.Concat(simplify(line[:farthest+1]), simplify(line[farthest:])[1:])
}

// toScan brings points to a scan of the given size, in place. The rim of the
// overview becomes the rim of the scan.
func (o *overview) toScan(points []image.Point, size image.Point) []image.Point {
	for i, p := range points {
		points[i] = p.Mul(o.scale)
		if p.X >= o.w {
			points[i].X = size.X
		}
		if p.Y >= o.h {
			points[i].Y = size.Y
		}
	}
	return points
}

// strip returns the part of the scan that lies beyond an edge.
func (o *overview) strip(e *edge, size image.Point) image.Rectangle {
	corners := o.toScan([]image.Point{e.side.point(0, 0), e.side.point(o.w+o.h-e.side.depth, e.depth)}, size)
	return image.Rectangle{Min: corners[0], Max: corners[1]}.Canon()
}

// Surround returns the mask of all that is not the leaf, in a scan of w by h.
func (r Result) Surround(w, h int) *raster.Bitmap {
	mask := raster.NewBitmap(w, h)
	mask.Fill(mask.Bounds(), true)
	fill(mask, r.Outline, false)
	fill(mask, r.Gutter, true)
	return mask
}

// fill sets or clears the pixels whose centres lie inside a polygon, by the
// even-odd rule. The polygon may reach past the bitmap.
func fill(b *raster.Bitmap, polygon []image.Point, ink bool) {
	var crossings []int
	for y := range b.H {
		crossings = crossings[:0]
		for i, p := range polygon {
			if q := polygon[(i+1)%len(polygon)]; (p.Y <= y) != (q.Y <= y) {
				x := float64(p.X) + (float64(y)+0.5-float64(p.Y))*(float64(q.X)-float64(p.X))/(float64(q.Y)-float64(p.Y))
				crossings = append(crossings, int(math.Ceil(min(max(x, 0), float64(b.W))-0.5)))
			}
		}
		slices.Sort(crossings)
		for pair := range slices.Chunk(crossings, 2) {
			b.Fill(image.Rect(pair[0], y, pair[1], y+1), ink)
		}
	}
}
