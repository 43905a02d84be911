package marks

import "math"

// Traits describe a piece of a mark in terms that hold on other pages too.
type Traits struct {
	Darkness     float64 `json:"darkness"`     // the share of the paper's light that its middle takes
	Red          float64 `json:"red"`          // how much less red than green it takes, as a share of the most; -1 to 1
	Blue         float64 `json:"blue"`         // the same for blue
	Width        float64 `json:"width"`        // in pixels
	Blur         float64 `json:"blur"`         // the pixels that its edge needs to fade
	Straightness float64 `json:"straightness"` // 1 on a ruled line, 0 in writing
	Odds         float64 `json:"odds"`         // the logarithm of the network's odds that it is ink
}

// The axes of a point.
const (
	darkness = iota
	red
	blue
	width
	blur
	straight
	odds
	axes
)

// point is Traits on axes along which a step of 1 is a difference that a reader notices.
type point [axes]float32

// The steps.
const (
	darknessStep = 0.25 // of its logarithm
	tintStep     = 0.1
	widthStep    = 0.6  // of its logarithm
	blurStep     = 0.25 // of its logarithm
	straightStep = 0.25
	oddsStep     = 1.5

	paperDarkness = 0.04 // added before the logarithm is taken
)

func (t Traits) point() point {
	return point{
		darkness: float32(math.Log(t.Darkness+paperDarkness) / darknessStep),
		red:      float32(t.Red / tintStep), blue: float32(t.Blue / tintStep),
		width: float32(math.Log1p(t.Width) / widthStep), blur: float32(math.Log1p(t.Blur) / blurStep),
		straight: float32(t.Straightness / straightStep), odds: float32(t.Odds / oddsStep),
	}
}

// traits is the inverse of Traits.point, to three decimals.
func (p point) traits() Traits {
	short := func(v float64) float64 { return math.Round(1000*v) / 1000 }
	return Traits{
		Darkness: short(min(max(p.darkness(), 0), 1)),
		Red:      short(float64(p[red]) * tintStep), Blue: short(float64(p[blue]) * tintStep),
		Width: short(math.Expm1(float64(p[width]) * widthStep)), Blur: short(math.Expm1(float64(p[blur]) * blurStep)),
		Straightness: short(float64(p[straight]) * straightStep), Odds: short(float64(p[odds]) * oddsStep),
	}
}

func (p *point) darkness() float64 {
	return math.Exp(float64(p[darkness])*darknessStep) - paperDarkness
}

// distance returns the square of the distance between two points.
func (p *point) distance(q *point) (sum float32) {
	for axis := range p {
		step := p[axis] - q[axis]
		sum += step * step
	}
	return sum
}
