package cleanup

import (
	"context"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

const (
	shadowBands = 4            // stretches of the binding that are measured apart
	unitGain    = 1 << 12      // leaves a tone as it is
	highestGain = 6 * unitGain // more would only raise noise

	// A gutter's gains: where its shadow begins, where its slope ends, and at its deepest.
	shadedGain = unitGain * 12 / 10
	slopeGain  = unitGain * 17 / 10
	gutterGain = 2 * unitGain
)

// shadow is the light that a binding takes from the page. It is measured along
// whole stretches of the binding, so that no letter or picture can pass for it.
type shadow struct {
	gains   [shadowBands][]int // across the binding, on the pyramid's smallest level
	scale   int                // pixels to one of that level
	upright bool               // the binding runs down the page
}

func (p *preparation) liftShadow(context.Context) error {
	if !p.refused(Shadow) {
		if found := p.pyramid().findShadow(p.values.On(Shadow)); found != nil {
			p.change(Shadow, found.lift)
		}
	}
	return nil
}

// findShadow returns the shadow of a binding at a side or in the middle, or nil.
func (p *pyramid) findShadow(insist bool) *shadow {
	const (
		shortestBand = 8 // pixels
		widestDrift  = 5 // percent of the page by which a binding leans
	)
	g := p.levels[p.coarsest()]
	if min(g.W, g.H) < shortestBand*shadowBands {
		return nil
	}
	var best *shadow
	bestGain := unitGain
	for _, upright := range []bool{true, false} {
		found := &shadow{scale: 1 << p.coarsest(), upright: upright}
		weakest, gutter := highestGain, true
		var places []int
		for band := range found.gains {
			gains, deepest := gainsOf(paperProfile(g, upright, band))
			found.gains[band], places = gains, append(places, deepest)
			weakest, gutter = min(weakest, gains[deepest]), gutter && isGutter(gains, deepest)
		}
		straight := 100*(slices.Max(places)-slices.Min(places)) <= widestDrift*len(found.gains[0])
		if weakest > bestGain && (insist || gutter && straight && !found.bleaches(g)) {
			best, bestGain = found, weakest
		}
	}
	return best
}

// bleaches reports whether lifting would push part of the smallest level well past
// the paper's tone. Nothing in a real shadow is lighter than its paper, but the
// lights of a picture are, and so is reversed lettering on a graded band.
func (s *shadow) bleaches(g *raster.Gray) bool {
	const (
		overshoot    = 130 // percent of the paper's tone
		mostBleached = 1   // percent of the shaded pixels: dust and the glint of a fold
	)
	small := *s
	small.scale = 1
	limit := g.Histogram().Quantile(0.75) * overshoot / 100
	across, along, stepAcross, stepAlong := axes(g, s.upright)
	shaded, bleached := 0, 0
	for i := range across {
		gains := small.gainsAt(i)
		for n := range along {
			if gain := blend(gains[:], along/shadowBands, n); gain > shadedGain {
				if shaded++; int(g.Pix[i*stepAcross+n*stepAlong])*gain > limit*unitGain {
					bleached++
				}
			}
		}
	}
	return 100*bleached > mostBleached*shaded
}

// axes returns a page's size across a binding and along it, and the steps in Pix.
func axes(g *raster.Gray, upright bool) (across, along, stepAcross, stepAlong int) {
	if upright {
		return g.W, g.H, 1, g.W
	}
	return g.H, g.W, g.W, 1
}

// gainsAt returns each band's gain at a pixel across the binding.
func (s *shadow) gainsAt(pixel int) (gains [shadowBands]int) {
	for band := range gains {
		gains[band] = blend(s.gains[band], s.scale, pixel)
	}
	return gains
}

// paperProfile returns the paper's tone across one band, passing over ruled lines.
func paperProfile(g *raster.Gray, upright bool, band int) []uint8 {
	const (
		samples   = 24              // along the band
		paperRank = samples * 3 / 4 // among them, above all but the densest writing
		ruleParts = 100             // a rule's half width is at most this part of the page
	)
	across, along, stepAcross, stepAlong := axes(g, upright)
	tones := make([]uint8, across)
	for i := range tones {
		var line [samples]uint8
		for n := range line {
			line[n] = g.Pix[i*stepAcross+(band*samples+n)*along/(shadowBands*samples)*stepAlong]
		}
		slices.Sort(line[:])
		tones[i] = line[paperRank]
	}
	// A closing, with the ends continued so that a slope keeps its foot.
	reach := max(2, across/ruleParts)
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
	const (
		widestPart    = 3 // a shadow covers less than this part of the page
		slopePart     = 5 // and its slope at least this part of the shadow
		shortestSlope = 4 // pixels: more than the blur of a printed edge
	)
	slope, dark := 0, 0
	for _, gain := range gains {
		if gain > shadedGain {
			dark++
			if gain < slopeGain {
				slope++
			}
		}
	}
	return gains[deepest] >= gutterGain && widestPart*dark < len(gains) && slope >= max(shortestSlope, dark/slopePart)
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
	across, along, stepAcross, stepAlong := axes(g, s.upright)
	out := g.Clone()
	parallel.Rows(across, func(from, to int) {
		for i := from; i < to; i++ {
			gains := s.gainsAt(i)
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
