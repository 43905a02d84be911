// Package metric measures a binarized page against its ground truth.
package metric

import (
	"context"
	"fmt"

	"inklift/internal/cache"
	"inklift/processing/internal/region"
	"inklift/processing/internal/skeleton"
	"inklift/processing/raster"
)

// Scores holds every measure. All are finite, whatever the pages. Where a blank
// page leaves a percentage undefined, it is 100 if the result equals the truth
// and 0 otherwise.
type Scores struct {
	// In percent; higher is better.
	FM        float64 `json:"fm"`
	Precision float64 `json:"precision"`
	Recall    float64 `json:"recall"`
	PseudoFM  float64 `json:"pseudo_fm"` // as in H-DIBCO 2010, with recall on the truth's skeleton; later contests weight it differently
	Accuracy  float64 `json:"accuracy"`

	// PSNR is in decibels; higher is better. A perfect result counts as half a
	// wrong pixel, which puts it 3 dB above any other result of its size.
	PSNR float64 `json:"psnr"`

	DRD       float64 `json:"drd"`        // distance-reciprocal distortion; 0 is perfect
	NRM       float64 `json:"nrm"`        // negative rate, 0 to 1; 0 is perfect
	MPM       float64 `json:"mpm"`        // misclassification penalty, 0 to 0.5; 0 is perfect
	ChiSquare float64 `json:"chi_square"` // squared Matthews correlation, 0 to 1; 1 is perfect
	RAE       float64 `json:"rae"`        // relative error of the ink's area, 0 to 1; 0 is perfect

	// These need the grey source, and are nil without it.
	NU *float64 `json:"nu,omitempty"` // non-uniformity of the ink, 0 to 1; lower is better
	AV *float64 `json:"av,omitempty"` // see the function AV

	// LostMarks is the percentage of the truth's 8-connected marks of 20 pixels or
	// more that keep under a fifth of their pixels; 0 if it has no such marks.
	LostMarks float64 `json:"lost_marks"`
}

// Truth scores results against one ground truth. What it derives from the truth
// for the first score, a little over four bytes a pixel, it keeps for the next.
// It is safe for concurrent use.
type Truth struct {
	ink   *raster.Bitmap
	cache cache.Store
}

var (
	skeletonOf  = cache.NewStage(skeleton.Thin)
	penaltiesOf = cache.NewStage(newPenalties)
	marksOf     = cache.NewStage(region.Label)
)

// NewTruth keeps truth, which must not change.
func NewTruth(truth *raster.Bitmap) *Truth { return &Truth{ink: truth} }

// Score measures result. The source is the grey page that it came from, or nil.
func (t *Truth) Score(ctx context.Context, result *raster.Bitmap, source *raster.Gray) (Scores, error) {
	if result.Bounds() != t.ink.Bounds() {
		return Scores{}, t.mismatch("result", result)
	}
	if source != nil && source.Bounds() != t.ink.Bounds() {
		return Scores{}, t.mismatch("source", source)
	}
	centreLines, err := skeletonOf.Run(ctx, &t.cache, t.ink)
	if err != nil {
		return Scores{}, err
	}
	penalties, err := penaltiesOf.Run(ctx, &t.cache, t.ink)
	if err != nil {
		return Scores{}, err
	}
	marks, err := marksOf.Run(ctx, &t.cache, t.ink)
	if err != nil {
		return Scores{}, err
	}

	c := compare(result, t.ink)
	scores := Scores{
		FM: 100 * c.fMeasure(), Precision: 100 * c.precision(), Recall: 100 * c.recall(), Accuracy: 100 * c.accuracy(),
		PseudoFM: 100 * harmonicMean(c.precision(), compare(result, centreLines).recall()),
		PSNR:     c.psnr(), NRM: c.negativeRate(), ChiSquare: c.chiSquare(), RAE: c.areaError(),
		DRD: distortion(result, t.ink), MPM: penalties.mpm(result, t.ink), LostMarks: lostMarks(result, marks),
	}
	if source != nil {
		nu := nonUniformity(result, source)
		scores.NU, scores.AV = &nu, new(c.average(nu))
	}
	return scores, ctx.Err()
}

func (t *Truth) mismatch(role string, picture raster.Picture) error {
	size := picture.Bounds().Size()
	return fmt.Errorf("the %s is %d×%d pixels but the truth is %d×%d: use the truth made for this page, and do not crop, turn or resize either",
		role, size.X, size.Y, t.ink.W, t.ink.H)
}

// FMeasure returns the harmonic mean of precision and recall, in percent: 100
// when both pages are blank. The sizes must agree.
func FMeasure(result, truth *raster.Bitmap) float64 { return 100 * compare(result, truth).fMeasure() }

// AV returns Adamski and Pryzmont's mean of F-measure, accuracy, 1 − RAE and
// 1 − NU, from 0 to 1; higher is better. The sizes must agree.
func AV(result, truth *raster.Bitmap, source *raster.Gray) float64 {
	return compare(result, truth).average(nonUniformity(result, source))
}
