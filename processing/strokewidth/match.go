package strokewidth

import (
	"context"
	"image"
	"math"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/internal/levels"
	"inklift/processing/raster"
)

// A threshold suits the word when it lies this far below the paper, as a share
// of the word's contrast.
const nearest, furthest = 0.35, 0.75

// matcher finds the threshold whose strokes look most like the word's.
type matcher struct {
	page      scaledPage
	widths    []float64
	contrast  float64
	published bool
}

// region is a part of the page with its best threshold.
type region struct {
	box   image.Rectangle
	level int     // -1 if there was no candidate
	score float64 // the Bhattacharyya coefficient; 0 if there was no candidate
}

// best is the paper's BEST_THRESHOLD. Its result means nothing once ctx has ended.
func (m matcher) best(ctx context.Context, box image.Rectangle) region {
	part := m.page.Crop(box)
	candidates := m.candidates(part.Histogram())
	scores := make([]float64, len(candidates))
	_ = parallel.Each(ctx, len(candidates), func(i int) { // the caller checks ctx
		// Distances that the word lacks add nothing to the coefficient.
		scores[i] = bhattacharyya(widthHistogram(part.Threshold(candidates[i]), len(m.widths)), m.widths)
	})
	best := region{box: box, level: -1}
	for i, score := range scores {
		if score > best.score {
			best.level, best.score = candidates[i], score
		}
	}
	return best
}

func (m matcher) candidates(h *raster.Histogram) []int {
	density := parzen(h)
	found := valleys(density)
	if m.published {
		return found
	}
	found = slices.DeleteFunc(found, func(level int) bool { return !dominant(density, level) })
	paper := h.Quantile(0.5)
	return slices.DeleteFunc(append(found, levels.Otsu(h)), func(level int) bool {
		depth := float64(paper-level) / (m.contrast * m.page.gain)
		return level < 0 || depth < nearest || depth > furthest
	})
}

// fallbackLevel is the threshold of a page on which no region has a candidate.
func (m matcher) fallbackLevel() int {
	return m.page.Histogram().Quantile(0.5) - int(math.Ceil(m.contrast*m.page.gain*(nearest+furthest)/2))
}
