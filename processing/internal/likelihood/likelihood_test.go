package likelihood

import (
	"image"
	"math"
	"runtime"
	"testing"

	"inklift/internal/weights"
	"inklift/processing/internal/unet"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// fixture reads a picture that scripts/train/publish.py wrote.
func fixture(t *testing.T, name string) *raster.Image {
	t.Helper()
	scan, err := corpus.ReadPNG("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return scan
}

func estimate(t *testing.T, scan *raster.Image) *Map {
	t.Helper()
	m, err := Estimate(t.Context(), &method.Input{Gray: scan.Luma(), Color: scan})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestOddsMatchPyTorch(t *testing.T) {
	model, err := unet.Shared(weights.Shipped.Pixel)
	if err != nil {
		t.Fatal(err)
	}
	page, both := fixture(t, "page.png"), fixture(t, "odds.png").Luma()
	// Each pixel must have the output that the cell above it asks for.
	cells := corpus.Noise(1, 21, 16).Threshold(127)
	got, err := newFeatures(page.Luma(), page.Planes, writing{nil, cells, raster.NewBitmap(1, 1), 12, 2}).odds(t.Context(), model)
	if err != nil {
		t.Fatal(err)
	}
	want, worst := raster.NewGray(got.W, got.H), 0
	for i := range want.Pix {
		if want.Pix[i] = both.Pix[i]; cells.At(min(i%got.W/12, cells.W-1), i/got.W/12) {
			want.Pix[i] = both.Pix[len(want.Pix)+i]
		}
		worst = max(worst, int(want.Pix[i])-int(got.Pix[i]), int(got.Pix[i])-int(want.Pix[i]))
	}
	if fm := metric.FMeasure(got.Threshold(Even), want.Threshold(Even)); worst > 3 || fm < 99.8 {
		t.Fatalf("the odds differ by up to %d levels, and the ink has an F-measure of %.2f", worst, fm)
	}
}

func TestAnyNumberOfCoresGivesTheSameOdds(t *testing.T) {
	scan := fixture(t, "page.png").EachPlane(func(g *raster.Gray) *raster.Gray { return corpus.Tile(g, 301, 1399) })
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := estimate(t, scan)
	runtime.GOMAXPROCS(5)
	if want.Width == 0 || string(estimate(t, scan).Odds.Pix) != string(want.Odds.Pix) {
		t.Fatal("the results differ or are empty")
	}
}

func TestEnclosingMatchesItsDefinition(t *testing.T) {
	cells := corpus.Noise(1, 23, 17)
	lightest := func(area image.Rectangle) uint8 { return uint8(cells.Crop(area).Histogram().Quantile(1)) }
	for i, got := range enclosing(cells).Pix {
		x, y := i%cells.W, i/cells.W
		across := min(lightest(image.Rect(0, y, x+1, y+1)), lightest(image.Rect(x, y, cells.W, y+1)))
		down := min(lightest(image.Rect(x, 0, x+1, y+1)), lightest(image.Rect(x, y, x+1, cells.H)))
		if got != max(across, down) {
			t.Fatalf("cell %d, %d is %d, want %d", x, y, got, max(across, down))
		}
	}
}

// bars returns odds of paper with a bar of each level, 10 by 30 pixels, at every 20th column.
func bars(levels ...uint8) *raster.Gray {
	odds := raster.NewGray(20*len(levels), 40).Invert()
	for y := 5; y < 35; y++ {
		for x := range odds.W {
			if x%20 < 10 {
				odds.Pix[y*odds.W+x] = levels[x/20]
			}
		}
	}
	return odds
}

func TestDoubtLeavesOutTheRimsOfSureStrokes(t *testing.T) {
	odds := bars(0, 0, 0, Even)
	for y := 5; y < 35; y++ {
		odds.Row(y)[0], odds.Row(y)[9] = Even, Even
	}
	if got := doubt(odds); got != 0.25 {
		t.Fatalf("got %v, want one bar of four", got)
	}
}

func TestDroppedHoldsWhatMightBeWritingAndWasLeftOut(t *testing.T) {
	odds := bars(0, 0, Even+possible, Even+possible+1)
	odds.Row(20)[10], odds.Row(20)[75] = Even+10, Even+10 // a rim and a speck
	ink := bars(0, 255, 255, 255).Threshold(0)
	if got, err := Dropped(t.Context(), odds, ink); err != nil || !got.Equal(bars(255, 0, 0, 255).Threshold(0)) {
		t.Fatalf("%d pixels are dropped, want the second and third bars; %v", got.Count(), err)
	}
}

func TestOnlyASpeckNeedsASureCore(t *testing.T) {
	odds := bars(Even, 255)
	odds.Row(10)[25], odds.Row(20)[25] = Even, 0
	ink, err := (&Map{Odds: odds, Width: 5}).Ink(t.Context(), 0, nil)
	if err != nil || !ink.At(5, 20) || ink.At(25, 10) || !ink.At(25, 20) {
		t.Fatalf("the doubtful mark is %v, the doubtful speck %v and the sure dot %v; %v", ink.At(5, 20), ink.At(25, 10), ink.At(25, 20), err)
	}
}

func TestASolidDoesNotDecideTheStrokeWidth(t *testing.T) {
	ink := raster.NewBitmap(400, 300)
	if got := widthOf(ink); got != 0 {
		t.Errorf("a blank page has strokes of %v pixels", got)
	}
	for x := 2; x < 390; x += 20 {
		ink.Fill(image.Rect(x, 0, x+5, 100), true)
	}
	ink.Fill(image.Rect(10, 120, 390, 290), true)
	if got := widthOf(ink); math.Abs(got-5*runToWidth) > 1e-9 {
		t.Errorf("got %v, want that of the upright strokes", got)
	}
}

func TestALoneMarkOnGrainyPaperSetsTheContrast(t *testing.T) {
	page := corpus.Noise(1, 1200, 1200)
	for i, noise := range page.Pix {
		page.Pix[i] = 200 + noise/16
	}
	if got := newPlane(page.Halve()).contrast(); got != leastContrast {
		t.Errorf("a blank leaf has a contrast of %d", got)
	}
	for y := 600; y < 624; y++ {
		clear(page.Row(y)[600:604])
	}
	if got := newPlane(page.Halve()).contrast(); got < 200 {
		t.Errorf("a black mark has a contrast of %d", got)
	}
}

func TestEnlargeIsUndoneByHalving(t *testing.T) {
	waves := raster.NewGray(41, 37)
	for i := range waves.Pix {
		waves.Pix[i] = uint8(128 + 50*math.Sin(float64(i%41)/3) + 50*math.Cos(float64(i/41)/3))
	}
	for i, level := range enlarge(waves, 82, 74).Halve().Pix {
		if math.Abs(float64(level)-float64(waves.Pix[i])) > 3 {
			t.Fatalf("pixel %d went from %d to %d", i, waves.Pix[i], level)
		}
	}
}
