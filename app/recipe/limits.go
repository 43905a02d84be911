package recipe

import (
	"fmt"
	"math"
	"slices"

	"inklift/processing/geometry"
)

// The limits of what is drawn on one page. A hand stays far below them, and they keep the drawing to seconds.
const (
	maxStrokePoints = 50_000
	maxCorners      = 10_000
	maxPath         = 50_000_000 // pixels, of all strokes and outlines
)

// CheckLimits refuses strokes and outlines that would take too long to draw. It is not part
// of reading a recipe, so that a project opens whatever one of its pages holds.
func (r Recipe) CheckLimits() error {
	var path float64
	for _, stroke := range r.Strokes {
		if len(stroke.Points) > maxStrokePoints {
			return fmt.Errorf("a brush stroke has %d points, and the limit is %d; clear the strokes, or shorten that one", len(stroke.Points), maxStrokePoints)
		}
		path += pathOf(stroke.Points, 2*stroke.Radius)
	}
	outlines := []geometry.Polygon{r.Leaf}
	for _, zone := range r.Zones {
		outlines = append(outlines, zone.Outline())
		path += pathOf(geometry.Corners(zone.Area), 0)
	}
	for _, outline := range outlines {
		if len(outline) > maxCorners {
			return fmt.Errorf("an outline has %d corners, and the limit is %d; remove it, or draw it again with fewer", len(outline), maxCorners)
		}
		path += pathOf(outline, 0)
	}
	if path > maxPath {
		return fmt.Errorf("its brush strokes and outlines cover %.0f pixels of path, and the limit is %d; clear some, and whiten large areas with a zone", path, maxPath)
	}
	return nil
}

// pathOf returns the length of a path, with a width for each point.
func pathOf[P Point | geometry.Point](points []P, width float64) (length float64) {
	const longest = 100_000 // what reaches further is off the page
	for i := range points {
		a, b := Point(points[max(i-1, 0)]), Point(points[i])
		length += min(math.Hypot(b.X-a.X, b.Y-a.Y)+width, longest)
	}
	return length
}

// Pieces returns strokes within the limit of points that together paint the same.
func (s Stroke) Pieces() (pieces []Stroke) {
	for len(s.Points) > maxStrokePoints {
		pieces = append(pieces, Stroke{s.Ink, s.Radius, slices.Clip(s.Points[:maxStrokePoints])})
		s.Points = s.Points[maxStrokePoints-1:]
	}
	return append(pieces, s)
}
