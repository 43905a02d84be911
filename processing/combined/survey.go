package combined

import (
	"cmp"
	"context"
	"math"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/filter"
	"inklift/processing/internal/background"
	"inklift/processing/internal/region"
	"inklift/processing/internal/skeleton"
	"inklift/processing/internal/stroke"
	"inklift/processing/raster"
)

const (
	// Steps that look at a few pixels suit strokes between these widths as they
	// are, and are scaled for others.
	thinWidth, broadWidth = 3, 8

	maskWidths = 8   // stroke widths that the first Niblack's window spans at least
	grainBlur  = 0.8 // the σ that calms the grain and spares hairlines
)

// plan holds all that a survey depends on.
type plan struct {
	additions
	maskWindow int // 0 leaves it to the page
	maskK      float64
}

// survey is all that is known of a page before the second Niblack, and so all
// that a change of k or window leaves alone.
type survey struct {
	additions
	pen        float64 // the typical width of a stroke, if an addition needs it
	maskWindow int     // as estimated

	mask        *raster.Bitmap
	background  *raster.Gray // nil unless it will be shown
	normalized  *raster.Gray
	tones       tones
	paperLevels *raster.Histogram // of BG′

	otsu        *raster.Bitmap // O in the paper
	text        *raster.Bitmap // OP: without the components lower than leastHeight
	skeleton    *raster.Bitmap
	leastHeight int
	strokeWidth float64 // SW
	contrast    float64 // C

	exact    *raster.Bitmap // the page itself, if its edges are already black and white
	possible *raster.Bitmap // where the second Niblack may find ink; nil for anywhere
	relief   *relief        // nil unless an addition needs it

	components *region.Set // of otsu, until the edges have been studied
	candidates dots
}

func newSurvey(ctx context.Context, page *raster.Gray, p plan, shown bool) (*survey, error) {
	s := &survey{additions: p.additions}
	if s.edges && !slices.ContainsFunc(page.Pix, func(level uint8) bool { return level != 0 && level != 255 }) {
		s.exact = page.Threshold(0)
	}
	steps := []func(context.Context) error{
		func(ctx context.Context) error { return s.findMask(ctx, page, p) },
		func(ctx context.Context) error { return s.normalize(ctx, page, shown) },
		s.smooth,
		s.findText,
		func(ctx context.Context) error { return s.measure(ctx, page) },
	}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return nil, err
		}
		reclaim(page)
	}
	return s, nil
}

// scale is how many times broader than usual the writing is, and at least 1.
func (s *survey) scale() float64 { return max(1, s.pen/broadWidth) }

// coarseness falls below 1 for strokes so thin that the usual smoothing would fatten them.
func (s *survey) coarseness() float64 { return min(s.pen/thinWidth, 1) }

func (s *survey) findMask(ctx context.Context, page *raster.Gray, p plan) (err error) {
	if s.additions != (additions{}) {
		if s.pen, err = stroke.Width(ctx, page); err != nil {
			return err
		}
	}
	s.maskWindow = int(maskWindowSetting.Default)
	if s.broad {
		s.maskWindow = int(maskWindowSetting.Nearest(max(maskWindowSetting.Default, maskWidths*s.pen)))
	}
	if s.mask, err = background.Mask(ctx, page, cmp.Or(p.maskWindow, s.maskWindow), p.maskK); err != nil || !s.broad {
		return err
	}
	s.mask, err = coverSolids(ctx, page, s.mask, s.scale())
	return err
}

func (s *survey) normalize(ctx context.Context, page *raster.Gray, shown bool) error {
	divide := background.Divide
	if s.grain {
		divide = background.Flatten
	}
	result, err := divide(ctx, page, s.mask)
	if err != nil {
		return err
	}
	s.normalized, s.paperLevels, s.tones.gain = result.Normalized, result.Paper, result.Gain
	if shown {
		s.background = result.Background
	}
	return nil
}

func (s *survey) smooth(ctx context.Context) (err error) {
	if s.grain {
		s.normalized, err = filter.Gaussian(ctx, s.normalized, grainBlur*s.scale()*s.coarseness())
	}
	return err
}

// findText is section 2.3: Otsu's threshold and the height rule.
func (s *survey) findText(ctx context.Context) error {
	s.tones = findTones(s.normalized.Histogram(), s.tones.gain, s.grain)
	if s.grain {
		s.possible = s.normalized.Threshold(s.tones.faint)
	}
	s.otsu = s.normalized.Threshold(s.tones.sure)

	var err error
	if s.components, err = region.Label(ctx, s.otsu); err != nil {
		return err
	}
	s.leastHeight = leastHeight(s.components, s.otsu.H)
	if s.dots || s.crisp {
		// Among a few whole words, Eq. 2 takes the shorter ones for specks.
		s.leastHeight = min(s.leastHeight, int(2*s.pen))
	}
	s.text = s.components.Keep(func(i int) bool { return s.components.Box(i).Dy() >= s.leastHeight })
	return nil
}

// measure takes two steps that do not depend on each other. The first keeps only
// one core busy, so they run side by side unless memory counts for more.
func (s *survey) measure(ctx context.Context, page *raster.Gray) error {
	var ofText, ofEdges error
	text, edges := func() { ofText = s.measureText(ctx, page) }, func() { ofEdges = s.studyEdges(ctx) }
	if isVeryLarge(page) {
		text()
		reclaim(page)
		edges()
	} else {
		parallel.Do(text, edges)
	}
	return cmp.Or(ofText, ofEdges)
}

// measureText is section 2.4: the stroke width and the contrast.
func (s *survey) measureText(ctx context.Context, page *raster.Gray) (err error) {
	if s.skeleton, err = skeleton.Peel(ctx, s.text, deepest); err != nil {
		return err
	}
	s.contrast = contrast(histogramUnder(page, s.skeleton), s.paperLevels)
	s.strokeWidth, err = strokeWidth(ctx, s.text, s.skeleton)
	return err
}

func (s *survey) studyEdges(ctx context.Context) (err error) {
	components := s.components
	s.components = nil
	if !s.edges && !s.crisp && !s.dots {
		return nil
	}
	if s.relief, err = newRelief(ctx, s.normalized, s.otsu, s.tones, s.scale()); err != nil {
		return err
	}
	reclaim(s.normalized)
	if s.edges && s.possible != nil {
		s.possible = s.possible.And(s.relief.inside).Or(s.otsu)
	}
	if s.dots {
		s.candidates, err = s.findDots(ctx, components)
	}
	return err
}

// k is Eq. 6.
func (s *survey) k() float64 { return -(2 + math.Floor(s.contrast/10)) / 10 }

// window is twice the stroke width. Specks pull Eq. 4 down, and a window that is
// too small hollows the strokes.
func (s *survey) window() float64 {
	width := s.strokeWidth
	if s.broad {
		width = max(width, s.pen)
	}
	return windowSetting.Nearest(math.Round(2 * width))
}
