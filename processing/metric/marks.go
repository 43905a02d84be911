package metric

import (
	"context"

	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

const (
	leastMark = 20 // pixels; a smaller component of the truth may be a speck
	keptParts = 5  // a mark is lost if it keeps under one such part of its pixels
)

// LostMarks returns the measure of that name in Scores. The sizes must agree.
func LostMarks(ctx context.Context, result, truth *raster.Bitmap) (float64, error) {
	marks, err := region.Label(ctx, truth)
	if err != nil {
		return 0, err
	}
	return lostMarks(result, marks), nil
}

// lostMarks returns the percentage of the truth's marks that result has lost,
// and 0 if there are none.
func lostMarks(result *raster.Bitmap, truth *region.Set) float64 {
	var marks, lost int
	for i, kept := range truth.Overlap(result) {
		if area := truth.Area(i); area >= leastMark {
			marks++
			if keptParts*int(kept) < area {
				lost++
			}
		}
	}
	return 100 * float64(lost) / float64(max(marks, 1))
}
