package strokewidth

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/internal/background"
	"inklift/processing/internal/stroke"
	"inklift/processing/raster"
)

// scaledPage is the page as it came, or evened out. Contrasts are kept in the levels of
// the former, so that they mean the same on every page.
type scaledPage struct {
	*raster.Gray
	gain float64 // its levels for each level of the page as it came
}

// statistics is what the method knows of a page before it is trained.
type statistics struct {
	original, normalized scaledPage
	stroke               float64  // the width of a typical stroke
	words                []sample // from the faintest to the darkest
}

func newStatistics(ctx context.Context, page *raster.Gray) (*statistics, error) {
	measured, err := stroke.Width(ctx, page)
	if err != nil {
		return nil, err
	}
	pen := max(measured, stroke.Usual)
	// A window that is not much wider than the strokes takes their middles for paper.
	mask, err := background.Mask(ctx, page, max(61, int(10*pen)|1), -0.2)
	if err != nil {
		return nil, err
	}
	flat, err := background.Flatten(ctx, page, mask)
	if err != nil {
		return nil, err
	}
	s := &statistics{original: scaledPage{page, 1}, normalized: scaledPage{fadeShadows(flat), flat.Gain}, stroke: measured}
	s.words, err = s.findWords(ctx, pen)
	return s, err
}

// fadeShadows returns the normalized page, faded towards paper where the
// background has under a third of the paper's light. Dividing by so little, as on
// a scanner's bed, turns noise into what looks like ink.
func fadeShadows(flat *background.Result) *raster.Gray {
	dim := flat.Paper.Quantile(0.9) / 3
	if flat.Background.Threshold(dim-1).Count() == 0 {
		return flat.Normalized
	}
	out, paper := flat.Normalized.Clone(), flat.Normalized.Histogram().Quantile(0.5)
	parallel.Rows(out.H, func(from, to int) {
		for y := from; y < to; y++ {
			row := out.Row(y)
			for x, light := range flat.Background.Row(y) {
				if int(light) < dim {
					row[x] = uint8(paper + (int(row[x])-paper)*int(light)/dim)
				}
			}
		}
	})
	return out
}
