package combined

import (
	"cmp"
	"context"
	"math"

	"inklift/internal/cache"
	"inklift/internal/memory"
	"inklift/processing/filter"
	"inklift/processing/internal/background"
	"inklift/processing/internal/region"
	"inklift/processing/internal/skeleton"
	"inklift/processing/internal/stroke"
	"inklift/processing/raster"
)

const (
	// grainBlur suits strokes between these widths, in pixels, and is scaled for others.
	thinWidth, broadWidth = 3, 8

	maskWidths   = 8   // stroke widths that the first Niblack's window spans at least
	highestSpeck = 1.5 // stroke widths; no letter is lower
	grainBlur    = 0.8 // the σ that calms the grain and spares hairlines
)

// parameters holds all that the statistics depend on.
type parameters struct {
	page        *raster.Gray
	shown       bool
	ignoreGrain bool
	maskWindow  int // 0 leaves it to the page
	maskK       float64
}

// statistics is all that is known of a page before the second Niblack, and so all
// that a change of k or window leaves alone.
type statistics struct {
	ignoreGrain  bool
	typicalWidth float64 // of a stroke, found without a threshold; 0 unless the grain is ignored
	maskWindow   int     // as estimated

	mask        *raster.Bitmap
	background  *raster.Gray // nil unless it will be shown
	normalized  *raster.Gray
	gain        float64           // how many levels of normalized one level of the scan makes
	paperLevels *raster.Histogram // of BG′

	otsu        *raster.Bitmap // O in the paper
	text        *raster.Bitmap // OP: without the components that the height rule drops
	possible    *raster.Bitmap // darker than the grain; nil unless that is ignored
	paleLevel   int            // of normalized, halfway from the grain to Otsu's threshold
	skeleton    *raster.Bitmap
	strokeWidth float64 // SW
	contrast    float64 // C
}

var statisticsStage = cache.NewStage(newStatistics)

func newStatistics(ctx context.Context, p parameters) (*statistics, error) {
	s := &statistics{ignoreGrain: p.ignoreGrain}
	steps := []func(context.Context) error{
		func(ctx context.Context) error { return s.findMask(ctx, p.page, p) },
		func(ctx context.Context) error { return s.normalize(ctx, p.page, p.shown) },
		s.smooth,
		s.findText,
		func(ctx context.Context) error { return s.measureText(ctx, p.page) },
	}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return nil, err
		}
		memory.Reclaim(p.page.Bounds(), p.shown)
	}
	return s, nil
}

// findMask is the first Niblack of section 2.1.
func (s *statistics) findMask(ctx context.Context, page *raster.Gray, p parameters) (err error) {
	if s.ignoreGrain {
		if s.typicalWidth, err = stroke.Width(ctx, page); err != nil {
			return err
		}
	}
	s.maskWindow = int(maskWindowSetting.Nearest(max(maskWindowSetting.Default, maskWidths*s.typicalWidth)))
	s.mask, err = background.Mask(ctx, page, cmp.Or(p.maskWindow, s.maskWindow), p.maskK)
	return err
}

func (s *statistics) normalize(ctx context.Context, page *raster.Gray, shown bool) error {
	divide := background.Divide
	if s.ignoreGrain {
		divide = background.Flatten
	}
	result, err := divide(ctx, page, s.mask)
	if err != nil {
		return err
	}
	s.normalized, s.paperLevels, s.gain = result.Normalized, result.Paper, result.Gain
	if shown {
		s.background = result.Background
	}
	return nil
}

func (s *statistics) smooth(ctx context.Context) (err error) {
	if s.ignoreGrain {
		scale := max(1, s.typicalWidth/broadWidth) * min(s.typicalWidth/thinWidth, 1)
		s.normalized, err = filter.Gaussian(ctx, s.normalized, grainBlur*scale)
	}
	return err
}

// findText is section 2.3: Otsu's threshold and the height rule.
func (s *statistics) findText(ctx context.Context) error {
	tones := findTones(s.normalized.Histogram(), s.gain, s.ignoreGrain)
	if s.ignoreGrain {
		s.possible = s.normalized.Threshold(tones.faint)
	}
	s.otsu, s.paleLevel = s.normalized.Threshold(tones.sure), (tones.faint+tones.sure)/2
	components, err := region.Label(ctx, s.otsu)
	if err != nil {
		return err
	}
	least := leastHeight(components, s.otsu.H)
	if s.ignoreGrain {
		// On a clean page the lowest marks are the small letters, and Eq. 2 would drop those.
		least = min(least, int(math.Ceil(highestSpeck*s.typicalWidth)))
	}
	s.text = components.Keep(func(i int) bool { return components.Box(i).Dy() >= least })
	return nil
}

// measureText is section 2.4: the stroke width and the contrast.
func (s *statistics) measureText(ctx context.Context, page *raster.Gray) (err error) {
	if s.skeleton, err = skeleton.Peel(ctx, s.text, deepest); err != nil {
		return err
	}
	s.contrast = contrast(histogramUnder(page, s.skeleton), s.paperLevels)
	s.strokeWidth, err = strokeWidth(ctx, s.text, s.skeleton)
	return err
}

// k is Eq. 6.
func (s *statistics) k() float64 { return -(2 + math.Floor(s.contrast/10)) / 10 }

// window is twice the stroke width. Specks pull Eq. 4 down, and a window that is
// too small hollows the strokes.
func (s *statistics) window() float64 {
	return windowSetting.Nearest(math.Round(2 * max(s.strokeWidth, s.typicalWidth)))
}
