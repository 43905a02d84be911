package marks

import (
	"math/rand/v2"
	"slices"
	"testing"

	"inklift/processing/raster"
)

func TestRunsAgreeWithLabelsPixelByPixel(t *testing.T) {
	const pieces, h = 9, 5
	random := rand.New(rand.NewPCG(1, 2))
	for _, w := range []int{1, 63, 64, 65, 128, 400} {
		labels, ink := make([]int32, w*h), raster.NewBitmap(w, h)
		for i := range labels {
			if labels[i] = labels[max(i-1, 0)]; random.IntN(1+i/w*30) == 0 {
				labels[i] = random.Int32N(pieces)
			}
			ink.Set(i%w, i/w, random.IntN(2) == 0)
		}
		s := &Segmentation{rows: runsOf(labels, w, h), bodies: ink, middles: ink.Invert(), pieces: make([]piece, pieces)}
		chosen := []part{allOfIt, noPart, itsBody, allOfIt, noPart, itsMiddle, itsBody, noPart, allOfIt}
		counts, painted := make([]int32, pieces), raster.NewBitmap(w, h)
		for i, label := range labels {
			x, y := i%w, i/w
			if painted.Set(x, y, []bool{itsMiddle: !ink.At(x, y), itsBody: ink.At(x, y), allOfIt: true}[chosen[label]]); ink.At(x, y) {
				counts[label]++
			}
			if s.pieceAt(x, y) != label {
				t.Fatalf("width %d: the wrong piece at %d,%d", w, x, y)
			}
		}
		if !slices.Equal(s.count(ink), counts) || !s.paint(chosen).Equal(painted) {
			t.Errorf("width %d: the counts or the painted pieces differ", w)
		}
	}
}
