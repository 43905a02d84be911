package picture

import (
	"math"
	"slices"

	"inklift/processing/geometry"
	"inklift/processing/internal/morph"
)

// candidate is an area that may be a picture.
type candidate struct {
	box     box
	outline geometry.Polygon
	evidence
}

// withRim returns the outline with the cells that the picture's edge runs through, which an oval has already.
func (c candidate) withRim() geometry.Polygon {
	if len(c.outline) > 4 {
		return c.outline
	}
	c.box.Rectangle = c.box.Inset(-1)
	return c.box.polygon()
}

// evidence describes a candidate. All but spread are shares.
type evidence struct {
	size    float64 // of the page
	breadth float64 // of the page's longer side, that the area's shorter one has
	tonal   float64 // of the area, that is not paper
	writing float64 // of the area, that is strokes on paper
	border  float64 // of the outline, that is a sharp step to paper
	dark    float64 // of the tonal part, that is thin and dark
	bare    float64 // of the tonal part, that shows a flat ground
	shade   float64 // of the tonal part, that fades into paper
	detail  float64 // of the tonal part, that is not flat
	spread  float64 // between the tonal part's darkest and lightest twentieths, in percent of the paper's light
}

func (s *survey) weigh(b box, outline geometry.Polygon) candidate {
	inside := s.fill(outline)
	core := morph.ErodeBy(s.tonal.And(inside), edgeReach+1)
	e := evidence{
		size: float64(inside.Count()) / float64(s.w*s.h), breadth: float64(min(b.Dx(), b.Dy())) / float64(max(s.w, s.h)),
		tonal: shareOf(s.tonal, inside), writing: shareOf(s.writing, inside), border: s.sharpShare(outline),
		dark: shareOf(s.dark, core), bare: shareOf(s.bare, core), shade: shareOf(s.open, core), detail: 1 - shareOf(s.flat, core),
	}
	var lights []float32
	for _, c := range cellsOf(core) {
		lights = append(lights, s.at(c.X, c.Y).light()-s.paper.at(c.X, c.Y).light())
	}
	if n := len(lights); n > 0 {
		slices.Sort(lights)
		e.spread = 100 * (math.Exp(float64(lights[n-1-n/20])/100) - math.Exp(float64(lights[n/20])/100))
	}
	return candidate{b, outline, e}
}

type verdict int

const (
	noPicture verdict = iota
	maybePicture
	isPicture
)

// Shares of an outline that are a border.
const closed, enclosed, bordered = 0.9, 0.75, 0.5

// verdict asks for tones that vary and for a border. The less there is of one, the more
// it asks of the other.
func (e evidence) verdict() verdict {
	const (
		smallest, narrowest = 0.008, 0.05
		small, large        = 0.03, 0.15
		leastTonal          = 0.2
		mostWriting         = 0.15
		flatSpread          = 7  // as of a solid, a tint or a stain
		strokeSpread        = 45 // that thin dark marks would add, if they were everywhere
		fullSpread          = 25
		leastDetail         = 0.2
		mostShade           = 0.25
	)
	if e.size < smallest || e.breadth < narrowest || e.tonal < leastTonal || e.writing > mostWriting {
		return noPicture
	}
	toned := e.spread >= flatSpread+strokeSpread*e.dark
	textured := e.bare < 0.3 && e.tonal > 0.8 // as grass or gravel, with no ground to be seen
	// As mist or a moon. A tint has no detail but its text.
	soft := e.detail >= 0.05 && e.tonal > 0.9 && (e.dark < 0.05 || e.border >= closed && e.spread >= flatSpread)
	rich := e.size >= small && e.spread >= fullSpread && e.detail >= leastDetail && e.shade <= mostShade
	switch {
	case e.border >= enclosed && (toned || textured || soft),
		e.border >= bordered && toned && e.size >= small,
		rich && toned && e.size >= large && e.tonal >= 1.5*leastTonal:
		return isPicture
	case rich && (toned || e.size >= large), e.border >= bordered && e.size >= small && e.spread >= flatSpread && e.tonal > 0.75:
		return maybePicture
	}
	return noPicture
}
