package strokewidth

import (
	"context"

	"inklift/processing/internal/background"
	"inklift/processing/internal/stroke"
	"inklift/processing/raster"
)

// form is the page as it came, or evened out. Contrasts are kept in the levels of
// the former, so that they mean the same on every page.
type form struct {
	*raster.Gray
	gain float64 // its levels for each level of the page as it came
}

// survey is what the method knows of a page before it is trained.
type survey struct {
	original, normalized form
	words                []sample // from the faintest to the darkest
}

func newSurvey(ctx context.Context, page *raster.Gray) (*survey, error) {
	pen, err := stroke.Width(ctx, page)
	if err != nil {
		return nil, err
	}
	pen = max(pen, stroke.Usual)
	// A window that is not much wider than the strokes takes their middles for paper.
	mask, err := background.Mask(ctx, page, max(61, int(10*pen)|1), -0.2)
	if err != nil {
		return nil, err
	}
	flat, err := background.Flatten(ctx, page, mask)
	if err != nil {
		return nil, err
	}
	s := &survey{original: form{page, 1}, normalized: form{flat.Normalized, flat.Gain}}
	s.words, err = s.findWords(ctx, pen)
	return s, err
}
