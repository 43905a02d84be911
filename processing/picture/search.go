package picture

import (
	"context"
	"image"
	"math"
	"slices"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// search returns the pictures of a survey, in cells.
func (s *survey) search(ctx context.Context) (found Finding, err error) {
	candidates, err := s.candidates(ctx)
	if err != nil {
		return found, err
	}
	for _, c := range s.join(candidates) {
		if c.verdict() == isPicture {
			found.Areas = append(found.Areas, c.withRim())
		} else {
			found.Unsure = append(found.Unsure, c.outline.Bounds())
		}
	}
	return found, nil
}

// candidates outlines the tonal areas, the largest first, and returns those that may be pictures.
func (s *survey) candidates(ctx context.Context) (found []candidate, err error) {
	const (
		mostAreas = 64
		leastSide = 4 // units
	)
	// A picture with a border all round is set aside, or what lies beside it would borrow its tones.
	rest := *s
	left, stained := s.tonal, raster.NewBitmap(s.w, s.h)
	for range mostAreas {
		parts, err := region.Label(ctx, left)
		if err != nil {
			return nil, err
		}
		largest := 0
		for i := range parts.Len() {
			if parts.Area(i) > parts.Area(largest) {
				largest = i
			}
		}
		if parts.Len() == 0 || parts.Area(largest) < leastSide*s.unit*leastSide*s.unit {
			break
		}
		body := parts.Keep(func(i int) bool { return i == largest })
		c := rest.outline(body)
		done := morph.DilateBy(s.fill(c.outline), s.unit)
		// Within the outline of a stain, only a border shows a picture.
		if c.verdict() != noPicture && (c.border >= enclosed || shareOf(stained, body) < 0.5) {
			if found = append(found, c); c.border >= closed {
				rest.tonal = rest.tonal.AndNot(done)
			}
		} else {
			stained, done = stained.Or(done), done.And(body)
		}
		left = left.AndNot(done)
	}
	return found, nil
}

// join makes one picture of parts that pale areas have separated: those that have no
// border all round, and no writing between them.
func (s *survey) join(parts []candidate) []candidate {
	const (
		mostWriting = 0.04  // share of what joining adds
		stray       = 0.003 // share of the parts, that their own fine lines may add as writing
	)
	for i := 0; i < len(parts); i++ {
		for j := i + 1; j < len(parts); j++ {
			a, b := parts[i], parts[j]
			both := s.fill(a.outline).Or(s.fill(b.outline))
			touch := a.outline.Bounds().Inset(-2 * s.unit).Overlaps(b.outline.Bounds())
			if max(a.border, b.border) >= closed && shareOf(s.fill(a.outline), s.fill(b.outline)) < 0.25 || !touch && min(a.verdict(), b.verdict()) != isPicture {
				continue
			}
			whole := a.box
			for _, corner := range b.outline {
				u, v := whole.fromPage(corner.X, corner.Y)
				at := image.Pt(int(math.Round(u)), int(math.Round(v)))
				whole.Min = image.Pt(min(whole.Min.X, at.X), min(whole.Min.Y, at.Y))
				whole.Max = image.Pt(max(whole.Max.X, at.X), max(whole.Max.Y, at.Y))
			}
			if added := s.fill(whole.polygon()).AndNot(both); float64(s.writing.And(added).Count()) > mostWriting*float64(added.Count())+stray*float64(both.Count()) {
				continue
			}
			whole = s.extend(whole)
			if joined := s.weigh(whole, whole.polygon()); joined.verdict() >= max(a.verdict(), b.verdict()) {
				parts[i], parts, j = joined, slices.Delete(parts, j, j+1), i
			}
		}
	}
	return parts
}
