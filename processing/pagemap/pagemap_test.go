package pagemap

import (
	"context"
	"errors"
	"image"
	"math"
	"runtime"
	"slices"
	"testing"

	"inklift/internal/weights"
	"inklift/processing/filter"
	"inklift/processing/geometry"
	"inklift/processing/internal/unet"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/testkit/sample"
)

func mapOf(t *testing.T, page *raster.Gray) *Map {
	t.Helper()
	m, err := Read(t.Context(), page, weights.Shipped)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// share returns the percentage of an area that is of one of the kinds.
func share(m *Map, area image.Rectangle, kinds ...Kind) int {
	return 100 * m.Pixels(m.Cells(kinds...)).Crop(area).Count() / (area.Dx() * area.Dy())
}

// scripts/train/publish.py writes the two pictures.
func TestCellsMatchPyTorch(t *testing.T) {
	page, pageErr := corpus.ReadPNG("testdata/page.png")
	want, cellsErr := corpus.ReadPNG("testdata/cells.png")
	model, err := unet.Shared(weights.Shipped.Map)
	if err := errors.Join(pageErr, cellsErr, err); err != nil {
		t.Fatal(err)
	}
	r, err := read(t.Context(), model, page.Luma(), 0)
	if err != nil {
		t.Fatal(err)
	}
	for i, got := range slices.Concat(r.writing, r.mirrored) {
		if level := want.Luma().Pix[i]; math.Abs(255*float64(got)/certain-float64(level)) > 10 {
			t.Fatalf("cell %d has %d of %d, and in PyTorch %d of 255", i, got, certain, level)
		}
	}
}

func TestOnlyMirroringMakesShowThrough(t *testing.T) {
	block := image.Rect(100, 100, 1100, 700)
	for _, c := range []struct {
		pitch, percent int
		blur           float64
	}{{50, 80, 0.7}, {50, 15, 2}, {24, 50, 0.6}, {120, 25, 4}} {
		marks, err := filter.Gaussian(t.Context(), sample.Typed(1200, 1100, block, c.pitch), c.blur)
		if err != nil {
			t.Fatal(err)
		}
		page := sample.Paper(1200, 1100)
		sample.Impress(page, marks, c.percent)
		m := mapOf(t, page)
		if got := share(m, block, Forwards); got < 80 || math.Abs(math.Log2(m.LineHeight/float64(c.pitch))) > 0.5 {
			t.Errorf("%+v: %d%% reads forwards, in lines of %v", c, got, m.LineHeight)
		}
		if got := share(m, image.Rect(0, 850, 1200, 1100), Forwards, Undecided); got > 0 {
			t.Errorf("%+v: %d%% of the bare paper has writing", c, got)
		}
		if got := share(mapOf(t, sample.Mirror(page)), block, Mirrored); got < 80 {
			t.Errorf("%+v: %d%% of its mirror image is mirrored", c, got)
		}
	}
}

func TestWhatIsAsDarkAsTheWritingIsNoShowThrough(t *testing.T) {
	lower := image.Rect(100, 700, 1100, 1000)
	for percent, mirrored := range map[int]bool{70: false, 25: true} {
		page := sample.Paper(1200, 1100)
		sample.Impress(page, sample.Typed(1200, 1100, image.Rect(100, 50, 1100, 600), 50), 70)
		sample.Impress(page, sample.Mirror(sample.Typed(1200, 1100, lower, 50)), percent)
		if m := mapOf(t, page); m.ShowsThrough != mirrored || share(m, lower, Mirrored) > 50 != mirrored {
			t.Errorf("at %d%%: it shows through %t, and %d%% is mirrored", percent, m.ShowsThrough, share(m, lower, Mirrored))
		}
	}
}

func TestUprightUndoesEveryTurn(t *testing.T) {
	typed := sample.Typed(900, 1000, image.Rect(50, 50, 850, 700), 44)
	for name, page := range map[string]*raster.Gray{"typed": typed, "negative": typed.Invert()} {
		for turns := range 4 {
			turned, err := geometry.Transform{Size: page.Bounds().Size(), Turns: turns}.Apply(t.Context(), raster.NewImage(page))
			if err != nil {
				t.Fatal(err)
			}
			if got, sure := mapOf(t, turned.Luma()).Upright(); (got+turns)%4 != 0 || !sure {
				t.Errorf("%s, turned %d times: it wants %d more, sure %t", name, turns, got, sure)
			}
		}
	}
	if _, sure := mapOf(t, sample.Paper(900, 1000)).Upright(); sure {
		t.Error("a blank leaf has a way up")
	}
}

func TestAnySizeAndAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	typed := sample.Typed(400, 400, image.Rect(0, 0, 400, 400), 25)
	for _, size := range []image.Point{{1, 1}, {3, 900}, {900, 5}, {37, 41}, {330, 1500}} {
		page := corpus.Tile(typed, size.X, size.Y)
		runtime.GOMAXPROCS(1)
		want := mapOf(t, page)
		runtime.GOMAXPROCS(5)
		if got := mapOf(t, page); !slices.Equal(got.kinds, want.kinds) || got.turns != want.turns || got.Over(page).Bounds() != page.Bounds() {
			t.Errorf("%v: the maps differ", size)
		}
	}
}

func TestShrinkingAndLocalMeansFollowTheirDefinitions(t *testing.T) {
	page := corpus.Noise(1, 20, 14)
	small, values := twoThirds(page), make([]int32, len(page.Pix))
	for i, got := range small.Pix {
		sum := 0 // over the nine half pixels that it covers
		for n := range 9 {
			sum += int(page.At((i%small.W*3+n%3)/2, (i/small.W*3+n/3)/2))
		}
		if int(got) != (sum+4)/9 {
			t.Fatalf("pixel %d is %d, want %d", i, got, (sum+4)/9)
		}
	}
	for i, level := range page.Pix {
		values[i] = int32(level)
	}
	for i, got := range localMean(values, page.W, page.H, 3) {
		around, sum := page.Crop(image.Rect(-3, -3, 4, 4).Add(image.Pt(i%page.W, i/page.W)).Intersect(page.Bounds())).Pix, 0.0
		for _, level := range around {
			sum += float64(level)
		}
		if want := sum / float64(len(around)); math.Abs(float64(got)-want) > 0.5 {
			t.Fatalf("mean %d is %d, want %.2f", i, got, want)
		}
	}
}

func TestReadStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, sample.Paper(300, 300), weights.Shipped); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
