package leaf

import (
	"image"
	"math"
	"slices"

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

// outline joins the cuts of the four sides into a clockwise polygon.
func (f *search) outline(cuts [sideCount]path, size image.Point) []image.Point {
	var polygon []image.Point
	for _, which := range []int{top, right, bottom, left} {
		points := slices.DeleteFunc(f.points(f.sides[which], cuts[which]), func(p image.Point) bool {
			p = image.Pt(min(p.X, f.w-1), min(p.Y, f.h-1))
			return slices.ContainsFunc([]int{(which + 1) % sideCount, (which + 3) % sideCount}, func(neighbour int) bool {
				station, depth := f.sides[neighbour].locate(p)
				return depth < cuts[neighbour][station]
			})
		})
		if which == bottom || which == left {
			slices.Reverse(points)
		}
		polygon = append(polygon, simplify(points)...)
	}
	if polygon = slices.Compact(polygon); len(polygon) < 3 {
		return nil
	}
	if last := len(polygon) - 1; polygon[0] == polygon[last] {
		polygon = polygon[:last]
	}
	return f.toScan(polygon, size)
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
	corners := o.toScan([]image.Point{e.side.point(0, 0), e.side.point(o.w+o.h-e.side.depth, e.depth())}, size)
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
