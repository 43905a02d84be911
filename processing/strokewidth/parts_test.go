package strokewidth

import (
	"image"
	"math"
	"slices"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func TestWidthHistogramCountsChessboardDistances(t *testing.T) {
	ink := corpus.Noise(1, 90, 40).Threshold(248)
	var want []float64
	for i := range ink.W * ink.H {
		x, y := i%ink.W, i/ink.W
		distance := 0
		for ink.Crop(image.Rect(x, y, x+1, y+1).Inset(-distance)).Count() == (2*distance+1)*(2*distance+1) {
			distance++
		}
		for len(want) < distance {
			want = append(want, 0)
		}
		if distance > 0 {
			want[distance-1]++
		}
	}
	for i := range want {
		want[i] /= float64(ink.Count())
	}
	got := widthHistogram(ink, deepest)
	if !slices.Equal(got, want) || !slices.Equal(widthHistogram(ink, 2), want[:2]) {
		t.Errorf("got %v, want %v", got, want)
	}
	if match := bhattacharyya(got, want); math.Abs(match-1) > 1e-12 {
		t.Errorf("it matches itself by %v", match)
	}
}

func TestValleys(t *testing.T) {
	var h raster.Histogram
	for level := range h {
		for _, centre := range []float64{60, 180} {
			h[level] += int(1e6 * math.Exp(-math.Pow((float64(level)-centre)/25, 2)))
		}
	}
	if density := parzen(&h); !slices.Equal(valleys(density), []int{120}) || !dominant(density, 120) {
		t.Errorf("two even peaks have the valleys %v", valleys(density))
	}

	// So narrow a peak has a bandwidth far under one level, unless it is floored.
	comb := raster.Histogram{198: 1e5, 200: 1e7, 202: 1e5}
	if got := valleys(parzen(&comb)); len(got) > 0 {
		t.Errorf("the gaps %v count as valleys", got)
	}

	dented := []int64{900, 500, 480, 510, 100, 900}
	for i := range dented {
		dented[i] *= pixelWeight
	}
	if !slices.Equal(valleys(dented), []int{2, 4}) || dominant(dented, 2) || !dominant(dented, 4) {
		t.Error("a dent is not told from a valley")
	}
}

// Thin dark strokes lie inside broad paler ones: only the shape tells which is meant.
func TestTheWordsWidthChoosesTheThreshold(t *testing.T) {
	page := raster.NewGray(200, 200)
	for i := range page.Pix {
		page.Pix[i] = 220
		if x := i % 40; x >= 14 && x < 17 {
			page.Pix[i] = 40
		} else if x >= 10 && x < 21 {
			page.Pix[i] = 130
		}
	}
	for _, level := range []int{40, 130} {
		want := page.Threshold(level)
		best := matcher{page: scaledPage{page, 1}, widths: widthHistogram(want, deepest), published: true}.best(t.Context(), page.Bounds())
		if !page.Threshold(best.level).Equal(want) {
			t.Errorf("trained on the strokes of level %d, it chose %d", level, best.level)
		}
	}
}

func TestSurfacePassesThroughItsPoints(t *testing.T) {
	for name, points := range map[string][]support{
		"one":       {{40, 40, 90}},
		"two":       {{40, 40, 90}, {160, 40, 120}},
		"in a row":  {{8, 48, 90}, {80, 48, 140}, {120, 48, 100}, {240, 48, 130}},
		"slanting":  {{8, 8, 90}, {48, 48, 140}, {64, 64, 100}, {88, 88, 130}},
		"scattered": {{8, 8, 90}, {200, 16, 140}, {64, 80, 100}, {240, 88, 130}, {128, 40, 60}},
	} {
		s, err := newSurface(t.Context(), image.Pt(260, 97), points, 5)
		if err != nil {
			t.Fatal(err)
		}
		view, err := s.view(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		picture, levels := view.Picture.(*raster.Gray), []uint8{}
		for _, p := range points {
			levels = append(levels, uint8(p.level+5))
			if got := picture.At(int(p.x), int(p.y)); int(got) != p.level+5 {
				t.Errorf("%s: the surface is %d at %v", name, got, p)
			}
		}
		if slices.Min(picture.Pix) < slices.Min(levels) || slices.Max(picture.Pix) > slices.Max(levels) {
			t.Errorf("%s: the surface leaves the range of its points", name)
		}
	}
}

func TestSplineKeepsAPlaneAndDoesNotTiltAcrossALine(t *testing.T) {
	scratch := make([]float64, 7)
	plane := newSpline([]support{{0, 0, 10}, {50, 0, 60}, {0, 40, 90}, {30, 30, 100}}, 100)
	if got := plane.at(70, 20, scratch); math.Abs(got-120) > 1e-6 {
		t.Errorf("the plane 10 + x + 2y is %v at (70, 20)", got)
	}
	line := newSpline([]support{{0, 20, 10}, {30, 20.5, 90}, {60, 20, 30}, {90, 20, 50}}, 100)
	if above, below := line.at(40, 0, scratch[:6]), line.at(40, 40, scratch[:6]); math.Abs(above-below) > 5 {
		t.Errorf("it is %v on one side of the line and %v on the other", above, below)
	}
}
