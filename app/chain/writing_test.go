package chain_test

import (
	"fmt"
	"image"
	"testing"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/processing/reason"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
	"inklift/testkit/sample"
)

const pageW, pageH = 1000, 1200

var upperBlock, lowerBlock = image.Rect(100, 100, 900, 500), image.Rect(100, 650, 900, 1100)

func typed(block image.Rectangle, pitch int) *raster.Gray {
	return sample.Typed(pageW, pageH, block, pitch)
}

// impress adds blurred marks to a page, and returns where they are.
func impress(t *testing.T, page, marks *raster.Gray, percent int, blur float64) *raster.Bitmap {
	t.Helper()
	soft, err := filter.Gaussian(t.Context(), marks, blur)
	if err != nil {
		t.Fatal(err)
	}
	sample.Impress(page, soft, percent)
	return marks.Threshold(127)
}

func boxes(areas ...image.Rectangle) *raster.Gray {
	marks := raster.NewBitmap(pageW, pageH)
	for _, area := range areas {
		marks.Fill(area, true)
	}
	return marks.Gray()
}

// kept returns the percentage of some marks that is ink.
func kept(result *chain.Result, marks *raster.Bitmap) int {
	return 100 * result.Ink.And(marks).Count() / marks.Count()
}

// eachNetwork checks a scan with both methods that use the networks.
func eachNetwork(t *testing.T, name string, scan *raster.Image, check func(*testing.T, *chain.Result)) {
	t.Helper()
	on := chain.New(scan)
	for _, m := range networkMethods {
		t.Run(name+" "+m.Name, func(t *testing.T) {
			result, err := on.Run(t.Context(), recipe.Recipe{Method: m})
			if err != nil {
				t.Fatal(err)
			}
			check(t, result)
		})
	}
}

func hasReason(t *testing.T, result *chain.Result, kind reason.Kind, marks *raster.Bitmap) bool {
	t.Helper()
	pixels, err := result.Where(t.Context(), kind)
	if err != nil {
		t.Fatal(err)
	}
	return 3*pixels.And(marks).Count() > marks.Count()
}

func TestTheSameSoftMarksStayForwardsAndGoMirrored(t *testing.T) {
	for _, c := range []struct {
		pitch, percent int
		blur           float64
	}{{50, 35, 2}, {36, 40, 1.8}, {75, 40, 3}} {
		front, back := sample.Paper(pageW, pageH), sample.Paper(pageW, pageH)
		impress(t, front, typed(upperBlock, c.pitch), 85, 0.7)
		dark := impress(t, back, typed(upperBlock, c.pitch), 85, 0.7)
		carbon := impress(t, front, typed(lowerBlock, c.pitch), c.percent, c.blur)
		through := impress(t, back, sample.Mirror(typed(lowerBlock, c.pitch)), c.percent, c.blur)
		eachNetwork(t, fmt.Sprint("carbon", c), raster.NewImage(front), func(t *testing.T, result *chain.Result) {
			if got := kept(result, carbon); got < 75 || !hasReason(t, result, reason.Forwards, carbon) {
				t.Errorf("%d%% is kept, or not because it reads forwards", got)
			}
		})
		eachNetwork(t, fmt.Sprint("show-through", c), raster.NewImage(back), func(t *testing.T, result *chain.Result) {
			if got := kept(result, through); got > 5 || kept(result, dark) < 95 || !hasReason(t, result, reason.ShowThrough, through) {
				t.Errorf("%d%% is kept, and %d%% of the writing; or the reason is another", got, kept(result, dark))
			}
		})
	}
}

func TestAPaleLeafIsNeitherBlankNorDespeckledAway(t *testing.T) {
	page := sample.Paper(pageW, pageH)
	writing := impress(t, page, typed(image.Rect(200, 500, 800, 620), 30), 22, 1.2)
	result, err := chain.Once(t.Context(), raster.NewImage(page), recipe.Default().Set(cleanup.Despeckle, cleanup.Despeckle.Max))
	if err != nil {
		t.Fatal(err)
	}
	if got := kept(result, writing); got < 70 {
		t.Errorf("%d%% of it is kept", got)
	}
}

func TestARedactionIsSolid(t *testing.T) {
	for _, c := range []struct{ pitch, lines, percent int }{{28, 1, 75}, {28, 3, 85}, {50, 1, 68}, {50, 2, 80}, {100, 1, 78}} {
		page, bar := sample.Paper(pageW, pageH), image.Rect(230, 100+2*c.pitch, 740, 100+(2+c.lines)*c.pitch)
		impress(t, page, typed(image.Rect(100, 100, 900, 1100), c.pitch), 75, 0.7)
		impress(t, page, boxes(bar), c.percent, 1)
		eachNetwork(t, fmt.Sprint(c), raster.NewImage(page), func(t *testing.T, result *chain.Result) {
			if open := result.Ink.Crop(bar.Inset(3)).Invert().Count(); open > 0 {
				t.Errorf("%d pixels of the bar are white", open)
			}
		})
	}
}

func TestTheLeafKeepsATableThatRunsToItsEdge(t *testing.T) {
	for _, rule := range []int{2, 9} {
		leaf, table := image.Rect(60, 60, 940, 1140), image.Rect(78, 78, 922, 1122)
		var rules []image.Rectangle
		for _, x := range []int{table.Min.X, 200, 560, table.Max.X - rule} {
			rules = append(rules, image.Rect(x, table.Min.Y, x+rule, table.Max.Y))
		}
		for _, y := range []int{table.Min.Y, 220, 660, table.Max.Y - rule} {
			rules = append(rules, image.Rect(table.Min.X, y, table.Max.X, y+rule))
		}
		page := sample.Paper(pageW, pageH)
		ruling := impress(t, page, boxes(rules...), 80, 0.7)
		margin := impress(t, page, typed(image.Rect(95, 240, 190, 640), 40), 80, 0.7)
		impress(t, page, typed(image.Rect(220, 240, 545, 640), 40), 80, 0.7)
		impress(t, page, typed(image.Rect(580, 680, 900, 1100), 40), 80, 0.7)
		bed := impress(t, page, boxes(leaf).Invert(), 90, 0.7)
		eachNetwork(t, fmt.Sprint(rule), raster.NewImage(page), func(t *testing.T, result *chain.Result) {
			if kept(result, ruling) < 97 || kept(result, margin) < 95 || kept(result, bed) > 0 {
				t.Errorf("%d%% of the rules, %d%% of the first column and %d%% of the bed are kept", kept(result, ruling), kept(result, margin), kept(result, bed))
			}
		})
	}
}

// The right results are those of the corpus's faults/cases.tsv.
func TestFaultsThatErasedWriting(t *testing.T) {
	scan := func(name string) *raster.Image { return readJPEG(t, corpus.Path(t, "faults", name+".jpg")) }
	for _, name := range []string{"redaction-felt-pen", "table-to-edge"} {
		truth := corpus.PNG(t, "faults", name+".truth.png").Luma().Threshold(127)
		eachNetwork(t, name, scan(name), func(t *testing.T, result *chain.Result) {
			if fm := metric.FMeasure(result.Ink, truth); kept(result, truth) < 98 || fm < 80 {
				t.Errorf("%d%% of the truth is kept, with an F-measure of %.1f", kept(result, truth), fm)
			}
		})
	}
	// The scan of the drawing itself fades to paper for a few rows.
	unbroken := func(t *testing.T, result *chain.Result, area image.Rectangle) {
		t.Helper()
		const rows = 6
		for y := area.Min.Y; y < area.Max.Y; y++ {
			if result.Ink.Crop(image.Rect(area.Min.X, y, area.Max.X, y+rows)).Count() == 0 {
				t.Fatalf("the line in %v breaks at row %d", area, y)
			}
		}
	}
	written := func(t *testing.T, result *chain.Result, area image.Rectangle) {
		t.Helper()
		if percent := 100 * result.Ink.Crop(area).Count() / (area.Dx() * area.Dy()); percent < 6 || percent > 45 {
			t.Errorf("%d%% of the writing at %v is ink", percent, area)
		}
	}
	eachNetwork(t, "pale-newspaper", scan("pale-newspaper"), func(t *testing.T, result *chain.Result) {
		for y := 0; y < 800; y += 100 {
			for _, x := range []int{720, 940, 1160} {
				written(t, result, image.Rect(x, y, x+220, y+100))
			}
		}
		for _, y := range []int{10, 90, 370, 480} {
			written(t, result, image.Rect(100, y, 680, y+70))
		}
	})
	eachNetwork(t, "register-columns", scan("register-columns"), func(t *testing.T, result *chain.Result) {
		for _, area := range []image.Rectangle{image.Rect(170, 310, 230, 440), image.Rect(255, 310, 330, 440), image.Rect(1695, 195, 1735, 235)} {
			written(t, result, area)
		}
		for _, x := range [][2]int{{110, 200}, {205, 290}, {310, 390}, {520, 590}, {730, 800}, {1560, 1625}, {1690, 1790}} {
			unbroken(t, result, image.Rect(x[0], 700, x[1], 2600))
		}
	})
	eachNetwork(t, "thin-drawing-line-broken", scan("thin-drawing-line-broken"), func(t *testing.T, result *chain.Result) {
		unbroken(t, result, image.Rect(708, 935, 726, 1150))
		unbroken(t, result, image.Rect(727, 935, 745, 1150))
	})
}

func TestWithoutTheNetworkSmallLettersAndPaleLinesStay(t *testing.T) {
	page := sample.Paper(pageW, pageH)
	black, rubric := impress(t, page, typed(image.Rect(100, 100, 900, 900), 40), 85, 0.7), impress(t, page, typed(image.Rect(100, 940, 900, 1020), 40), 32, 0.7)
	r := recipe.Default()
	r.Values = setting.Values{"network": 0}
	result, err := chain.Once(t.Context(), raster.NewImage(page), r)
	if err != nil {
		t.Fatal(err)
	}
	if kept(result, black) < 97 || kept(result, rubric) < 80 {
		t.Errorf("%d%% of the black letters are kept, and %d%% of the pale ones", kept(result, black), kept(result, rubric))
	}
}

func TestPaleLinesRunOnToTheFold(t *testing.T) {
	const w, h, fold = 1800, 1200, 900
	page, ends := sample.Paper(w, h), image.Rect(fold-50, 150, fold-10, 1050)
	lines := impress(t, page, sample.Typed(w, h, image.Rect(200, 150, ends.Max.X, 1050), 75), 28, 1)
	impress(t, page, sample.Typed(w, h, image.Rect(fold+120, 150, 1650, 1050), 75), 28, 1)
	area := func(r image.Rectangle) *raster.Bitmap {
		mask := raster.NewBitmap(w, h)
		mask.Fill(r, true)
		return mask
	}
	impress(t, page, area(image.Rect(fold-3, 0, fold+3, h)).Gray(), 55, 5)
	impress(t, page, area(image.Rect(60, 50, w-60, h-50)).Invert().Gray(), 90, 1)
	eachNetwork(t, "spread", raster.NewImage(page), func(t *testing.T, result *chain.Result) {
		if got := kept(result, lines.And(area(ends))); got < 80 || result.Surround == nil || !result.Surround.At(fold+4, 90) {
			t.Errorf("%d%% of the lines' ends is kept, or the fold was not found", got)
		}
	})
}
