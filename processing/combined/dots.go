package combined

import (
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

// dot is a small component of Otsu's result that a pen or a type could have made.
type dot struct {
	component int
	steepness float64
}

// findDots returns the components that are small enough to be lost as specks,
// but not much narrower than a stroke.
func (s *survey) findDots(components *region.Set) []dot {
	small := func(i int) bool {
		area := float64(components.Area(i))
		return area >= max(s.pen*s.pen/4, 3) && (components.Box(i).Dy() < s.leastHeight || area <= 6*s.pen*s.pen)
	}
	var dots []dot
	for i, o := range s.relief.outlines(components, morph.Contour(components.Keep(small))) {
		if steepness, sharpness := s.relief.judge(o); steepness > 0 {
			dots = append(dots, dot{i, steepness * sharpness})
		}
	}
	return dots
}

// dotsBeside returns the dots that belong with ink. One that stands alone, as
// in a row of leaders, must be as crisp as the writing.
func (s *survey) dotsBeside(ink *raster.Bitmap, strictness float64) *raster.Bitmap {
	kept := make([]bool, s.components.Len())
	for _, d := range s.dotList {
		kept[d.component] = d.steepness >= loneDotBar*strictness ||
			d.steepness >= nearDotBar*strictness && hasInk(ink, s.components.Box(d.component).Inset(-int(5*s.pen)))
	}
	return s.components.Keep(func(i int) bool { return kept[i] })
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
