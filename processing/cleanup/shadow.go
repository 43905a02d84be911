package cleanup

import (
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

const (
	shadowBands = 4       // stretches of the binding that are measured apart
	unitGain    = 1 << 12 // leaves a tone as it is
	highestGain = 6 * unitGain
)

// shadow is the light that a binding takes from the page. It is measured along
// whole stretches of the binding, so that no letter or picture can pass for it.
type shadow struct {
	gains   [shadowBands][]int // across the binding, on the sheet's smallest level
	scale   int                // pixels to one of that level
	upright bool               // the binding runs down the page
}

// findShadow returns the shadow of a binding at a side or in the middle, or nil.
func (s *sheet) findShadow(insist bool) *shadow {
	g := s.levels[len(s.levels)-1]
	if min(g.W, g.H) < 8*shadowBands {
		return nil
	}
	var best *shadow
	bestGain := unitGain
	for _, upright := range []bool{true, false} {
		found := &shadow{scale: 1 << (len(s.levels) - 1), upright: upright}
		weakest, gutter := highestGain, true
		var places []int
		for band := range found.gains {
			gains, deepest := gainsOf(paperProfile(g, upright, band))
			found.gains[band], places = gains, append(places, deepest)
			weakest, gutter = min(weakest, gains[deepest]), gutter && isGutter(gains, deepest)
		}
		straight := 20*(slices.Max(places)-slices.Min(places)) <= len(found.gains[0])
		if weakest > bestGain && (insist || gutter && straight) {
			best, bestGain = found, weakest
		}
	}
	return best
}

// paperProfile returns the paper's tone across one band, passing over ruled lines.
func paperProfile(g *raster.Gray, upright bool, band int) []uint8 {
	across, along, stepAcross, stepAlong := g.W, g.H, 1, g.W
	if !upright {
		across, along, stepAcross, stepAlong = along, across, stepAlong, stepAcross
	}
	const samples = 24
	tones := make([]uint8, across)
	for i := range tones {
		var line [samples]uint8
		for n := range line {
			line[n] = g.Pix[i*stepAcross+(band*samples+n)*along/(shadowBands*samples)*stepAlong]
		}
		slices.Sort(line[:])
		tones[i] = line[samples*3/4]
	}
	// A closing, with the ends continued so that a slope keeps its foot.
	reach := max(2, across/100)
	padded := slices.Concat(slices.Repeat(tones[:1], 2*reach), tones, slices.Repeat(tones[across-1:], 2*reach))
	for i := range across + 2*reach {
		padded[i] = slices.Max(padded[i : i+2*reach+1])
	}
	for i := range tones {
		tones[i] = slices.Min(padded[i : i+2*reach+1])
	}
	return tones
}

// gainsOf returns what lifts the darkest valley of a profile to its median.
func gainsOf(tones []uint8) (gains []int, deepest int) {
	paper := int(slices.Sorted(slices.Values(tones))[len(tones)/2])
	deepest = slices.Index(tones, slices.Min(tones))
	gains = slices.Repeat([]int{unitGain}, len(tones))
	for _, step := range []int{-1, 1} {
		for i := deepest; i >= 0 && i < len(tones) && int(tones[i]) < paper; i += step {
			gains[i] = min(paper*unitGain/max(int(tones[i]), 1), highestGain)
		}
	}
	return gains, deepest
}

// isGutter reports whether a valley is deep, narrow and gently sloped. A printed
// bar is deep too, but steep.
func isGutter(gains []int, deepest int) bool {
	slope, dark := 0, 0
	for _, gain := range gains {
		if 10*gain > 12*unitGain {
			dark++
			if 10*gain < 17*unitGain {
				slope++
			}
		}
	}
	return gains[deepest] >= 2*unitGain && 3*dark < len(gains) && slope >= max(4, dark/5)
}

// blend returns the value at a pixel, between samples that each stand for size pixels.
func blend(samples []int, size, pixel int) int {
	at := max(2*pixel+1-size, 0)
	i, part := at/(2*size), at%(2*size)
	first, second := samples[min(i, len(samples)-1)], samples[min(i+1, len(samples)-1)]
	return first + (second-first)*part/(2*size)
}

// lift returns the page without the shadow.
func (s *shadow) lift(g *raster.Gray) *raster.Gray {
	across, along, stepAcross, stepAlong := g.W, g.H, 1, g.W
	if !s.upright {
		across, along, stepAcross, stepAlong = along, across, stepAlong, stepAcross
	}
	out := g.Clone()
	parallel.Rows(across, func(from, to int) {
		for i := from; i < to; i++ {
			var gains [shadowBands]int
			for band := range gains {
				gains[band] = blend(s.gains[band], s.scale, i)
			}
			if slices.Max(gains[:]) == unitGain {
				continue
			}
			for n := range along {
				tone := &out.Pix[i*stepAcross+n*stepAlong]
				*tone = uint8(min((int(*tone)*blend(gains[:], along/shadowBands, n)+unitGain/2)/unitGain, 255))
			}
		}
	})
	return out
}
