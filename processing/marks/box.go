package marks

import (
	"image"
	"math"
	"slices"

	"inklift/processing/raster"
)

// portion is how many pixels of a piece an example covers.
type portion struct {
	piece     int32
	ink, body int
}

// shown is the ink as the user sees it.
type shown struct {
	ink  *raster.Bitmap // the method's
	kept []bool         // for each piece, whether an example keeps it; may be nil
}

// at returns a pixel's piece, whether it is ink, and whether it is of the piece's body.
// Bare paper has the piece -1.
func (s *Segmentation) at(seen shown, x, y int) (piece int32, inked, body bool) {
	if inked, body = seen.ink.At(x, y), s.bodies.At(x, y); !inked && !body {
		return -1, false, false
	}
	piece = s.pieceAt(x, y)
	return piece, inked || seen.kept != nil && seen.kept[piece], body
}

// covered returns the pieces that an example is about, and where they lie.
func (s *Segmentation) covered(e Example, seen shown) ([]portion, image.Rectangle) {
	if !e.IsPoint() {
		// A mark that was left out is not meant if the box only grazes it.
		return slices.DeleteFunc(s.portions(e.Box, seen, func(int32) bool { return true }), func(in portion) bool {
			return in.ink == 0 && 2*in.body < int(s.pieces[in.piece].body) && 10*in.body < e.Box.Dx()*e.Box.Dy()
		}), e.Box
	}
	mark := s.markAt(e, seen)
	if mark == nil {
		return nil, e.Box
	}
	var area image.Rectangle
	for _, i := range mark {
		area = area.Union(image.Rectangle{s.pieces[i].seed, s.pieces[i].seed}.Inset(-reachOf(s.width)))
	}
	return s.portions(area, seen, func(i int32) bool { return slices.Contains(mark, i) }), area.Intersect(s.bodies.Bounds())
}

func (s *Segmentation) portions(box image.Rectangle, seen shown, wanted func(piece int32) bool) []portion {
	var portions []portion
	index := make([]int32, len(s.pieces)) // in portions, from 1
	box = box.Intersect(s.bodies.Bounds())
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			label, inked, body := s.at(seen, x, y)
			if label < 0 || !wanted(label) {
				continue
			}
			if index[label] == 0 {
				portions = append(portions, portion{piece: label})
				index[label] = int32(len(portions))
			}
			own := &portions[index[label]-1]
			if inked {
				own.ink++
			}
			if body {
				own.body++
			}
		}
	}
	return portions
}

// markAt returns the piece that a point means, and the like pieces that lead on
// from it. A dark piece draws the point from further away than a pale one.
func (s *Segmentation) markAt(e Example, seen shown) []int32 {
	const mostPieces = 24
	first, strongest := int32(-1), 0.0
	around := e.Box.Inset(-2 * reachOf(s.width)).Intersect(s.bodies.Bounds())
	for y := around.Min.Y; y < around.Max.Y; y++ {
		for x := around.Min.X; x < around.Max.X; x++ {
			if label, inked, body := s.at(seen, x, y); inked || e.Keep && body && s.pieces[label].shows {
				away := 1 + math.Hypot(float64(x-e.Box.Min.X), float64(y-e.Box.Min.Y))/s.width
				if pull := (s.pieces[label].darkness() + paperDarkness) / (away * away); pull > strongest {
					first, strongest = label, pull
				}
			}
		}
	}
	if first < 0 {
		return nil
	}
	mark := []int32{first}
	for n := 0; n < len(mark) && len(mark) < mostPieces; n++ {
		for _, joint := range s.joints {
			if joint[0] != mark[n] && joint[1] != mark[n] {
				continue
			}
			if next := joint[0] + joint[1] - mark[n]; !slices.Contains(mark, next) && s.pieces[next].distance(&s.pieces[first].point) < sameMark {
				mark = append(mark, next)
			}
		}
	}
	return mark
}
