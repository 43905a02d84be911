package combined

import (
	"context"
	"image"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// The shares of the bar that a dot must reach.
const (
	nearDotBar = 1.1
	loneDotBar = 1.6
)

// dots holds the small components of Otsu's result that a pen or a type could have made.
type dots struct {
	*region.Set
	scores []float32 // against the bar
}

// findDots returns the components that are small enough to be lost as specks,
// but not much narrower than a stroke.
func (s *survey) findDots(ctx context.Context, components *region.Set) (dots, error) {
	small := func(i int) bool {
		area := float64(components.Area(i))
		return area >= max(s.pen*s.pen/4, 3) && (components.Box(i).Dy() < s.leastHeight || area <= 6*s.pen*s.pen)
	}
	ink := components.Keep(small)
	set, err := region.Label(ctx, ink)
	if err != nil {
		return dots{}, err
	}
	found := dots{set, make([]float32, set.Len())}
	for i, o := range s.relief.outlines(set, morph.Contour(ink)) {
		steepness, sharpness := s.relief.judge(o)
		found.scores[i] = float32(steepness * sharpness)
	}
	return found, nil
}

// dotsBeside returns the dots that belong with ink. One that stands alone, as
// in a row of leaders, must be as crisp as the writing.
func (s *survey) dotsBeside(ink *raster.Bitmap, strictness float64) *raster.Bitmap {
	return s.candidates.Keep(func(i int) bool {
		score := float64(s.candidates.scores[i]) / strictness
		return score >= loneDotBar || score >= nearDotBar && hasInk(ink, s.candidates.Box(i).Inset(-int(5*s.pen)))
	})
}

func hasInk(ink *raster.Bitmap, area image.Rectangle) bool {
	area = area.Intersect(ink.Bounds())
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x += 64 - x&63 {
			if ink.Row(y)[x>>6]>>(x&63)<<max(64-(area.Max.X-x), 0) != 0 {
				return true
			}
		}
	}
	return false
}
