package metric

import (
	"image"
	"testing"

	"inklift/processing/raster"
)

func TestLostMarks(t *testing.T) {
	truth, result := raster.NewBitmap(100, 20), raster.NewBitmap(100, 20)
	for row, mark := range []struct{ area, kept int }{{19, 0}, {20, 3}, {20, 4}, {100, 100}} {
		truth.Fill(image.Rect(0, 2*row, mark.area, 2*row+1), true)
		result.Fill(image.Rect(0, 2*row, mark.kept, 2*row+1), true)
	}
	// Two halves that meet at a corner are one mark, and it is lost.
	truth.Fill(image.Rect(0, 10, 10, 11), true)
	truth.Fill(image.Rect(10, 11, 20, 12), true)
	for _, c := range []struct {
		truth *raster.Bitmap
		want  float64
	}{{truth, 50}, {result, 0}, {raster.NewBitmap(100, 20), 0}} {
		if scores, err := NewTruth(c.truth).Score(t.Context(), result, nil); err != nil || scores.LostMarks != c.want {
			t.Errorf("got %v and %v, want %v", scores.LostMarks, err, c.want)
		}
	}
}
