package combined

import (
	"context"
	"errors"
	"image"
	"maps"
	"runtime"
	"testing"

	"inklift/internal/cache"
	"inklift/processing/filter"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

func binarize(tb testing.TB, in *method.Input) *method.Result {
	tb.Helper()
	result, err := Method.Run(tb.Context(), in)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// drawnPage is 600 by 500 pixels.
type drawnPage struct{ page *raster.Gray }

const paperLevel, inkLevel = 200, 60

func letters(top, lines int) *raster.Bitmap {
	ink := raster.NewBitmap(600, 500)
	for y := top; y < top+60*lines; y += 60 {
		for x := 30; x < 550; x += 40 {
			ink.Fill(image.Rect(x, y, x+25, y+30), true)
			ink.Fill(image.Rect(x+5, y+5, x+20, y+30), false)
		}
	}
	return ink
}

func boxes(areas ...image.Rectangle) *raster.Bitmap {
	ink := raster.NewBitmap(600, 500)
	for _, area := range areas {
		ink.Fill(area, true)
	}
	return ink
}

func blankPage(grain int) drawnPage {
	page := corpus.Noise(1, 600, 500)
	for i, noise := range page.Pix {
		page.Pix[i] = uint8(paperLevel + (int(noise)-128)*grain/128)
	}
	return drawnPage{page}
}

func writtenPage(t *testing.T) drawnPage { return blankPage(4).with(t, letters(40, 3), inkLevel, 0.7) }

// with darkens the page so that shapes have about the given level and blur.
func (s drawnPage) with(t *testing.T, shapes *raster.Bitmap, level int, blur float64) drawnPage {
	t.Helper()
	soft, err := filter.Gaussian(t.Context(), shapes.Gray(), blur)
	if err != nil {
		t.Fatal(err)
	}
	page := s.page.Clone()
	for i, light := range soft.Pix {
		page.Pix[i] -= uint8(min(int(page.Pix[i]), (255-int(light))*(paperLevel-level)/255))
	}
	return drawnPage{page}
}

// found returns the percentage of shapes that comes out as ink.
func (s drawnPage) found(t *testing.T, shapes *raster.Bitmap, values setting.Values) int {
	t.Helper()
	return 100 * binarize(t, &method.Input{Gray: s.page, Values: values}).Ink.And(shapes).Count() / shapes.Count()
}

func TestEachAdditionDoesItsJob(t *testing.T) {
	dots := boxes(image.Rect(30, 28, 35, 33), image.Rect(300, 125, 305, 130))
	dotted := writtenPage(t).with(t, dots, inkLevel, 0.7)
	if on, off := dotted.found(t, dots, nil), dotted.found(t, dots, setting.Values{"network": 0}); on < 90 || off > 50 {
		t.Errorf("%d%% of the dots is ink with the network, and %d%% without", on, off)
	}
	rough := blankPage(45).with(t, letters(40, 1).And(boxes(image.Rect(0, 0, 100, 500))), inkLevel, 0.7)
	bare := boxes(image.Rect(0, 200, 600, 500))
	if on, off := rough.found(t, bare, setting.Values{"network": 0}), rough.found(t, bare, switches(0)); on > 0 || off < 3 {
		t.Errorf("%d%% of rough paper is ink when its grain is ignored, and %d%% otherwise", on, off)
	}
}

func TestWindowSetsTheScaleOfWriting(t *testing.T) {
	blot, words := boxes(image.Rect(200, 300, 260, 360)), letters(40, 3)
	s := writtenPage(t).with(t, blot, inkLevel, 0.7)
	small := setting.Values{"window": 15}
	if usual, dropped, kept := s.found(t, blot, nil), s.found(t, blot, small), s.found(t, words, small); usual < 99 || dropped > 0 || kept < 99 {
		t.Errorf("%d%% of a blot is ink by default; at a small window %d%%, and %d%% of the words", usual, dropped, kept)
	}
}

func TestWritingOnADarkLabelStaysLegible(t *testing.T) {
	label, words := boxes(image.Rect(15, 250, 585, 450)), letters(330, 1)
	s := writtenPage(t).with(t, label, 120, 0.7).with(t, words, 120, 0.7)
	if got := s.found(t, words, nil); got < 90 {
		t.Errorf("%d%% of the words is ink", got)
	}
	if got := s.found(t, boxes(image.Rect(60, 290, 540, 320)), nil); got > 0 {
		t.Errorf("%d%% of the label is ink", got)
	}
}

func TestEmptyPagesStayWhite(t *testing.T) {
	for _, grain := range []int{0, 1, 4, 30} {
		if count := binarize(t, &method.Input{Gray: blankPage(grain).page}).Ink.Count(); count > 0 {
			t.Errorf("grain %d gives %d pixels of ink", grain, count)
		}
	}
}

func TestBlackAndWhitePagesStayAsTheyAre(t *testing.T) {
	ink := letters(40, 3).Or(corpus.Noise(1, 600, 500).Threshold(1))
	if !binarize(t, &method.Input{Gray: ink.Gray()}).Ink.Equal(ink) {
		t.Error("the page changed")
	}
}

func TestLowKClearsCrispMarksThatAreLighterThanTheWriting(t *testing.T) {
	faint := letters(300, 2)
	s, low := writtenPage(t).with(t, faint, 120, 0.7), setting.Values{"k": kSetting.Min}
	if usual, left, firm := s.found(t, faint, nil), s.found(t, faint, low), s.found(t, letters(40, 3), low); usual < 90 || left > 0 || firm < 90 {
		t.Errorf("%d%% of the lighter marks is ink by default; at the lowest k %d%%, and %d%% of the writing", usual, left, firm)
	}
}

func switches(value float64) setting.Values {
	values := setting.Values{}
	for _, s := range Method.Settings {
		if s.Kind == setting.Switch {
			values[s.Key] = value
		}
	}
	return values
}

func TestRawTurnsOffOnlyWhatWasNotChosen(t *testing.T) {
	page := blankPage(30).with(t, letters(40, 3), inkLevel, 1.5).page
	ink := func(raw bool, values setting.Values) *raster.Bitmap {
		return binarize(t, &method.Input{Gray: page, Raw: raw, Values: values}).Ink
	}
	if ink(true, nil).Equal(ink(false, nil)) {
		t.Error("raw changes nothing")
	}
	if !ink(true, nil).Equal(ink(false, switches(0))) || !ink(true, switches(1)).Equal(ink(false, nil)) {
		t.Error("raw differs from the switches")
	}
}

func TestResultDependsOnlyOnPageAndValues(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	page, store := blankPage(30).with(t, letters(40, 7), inkLevel, 1.5).page, new(cache.Store)
	for _, values := range []setting.Values{nil, {"k": 0.1}, {"window": 5}, {"background-window": 15}, {"background-k": -1}, {"network": 0}, nil} {
		runtime.GOMAXPROCS(1)
		fresh := binarize(t, &method.Input{Gray: page, Values: values})
		runtime.GOMAXPROCS(5)
		if !binarize(t, &method.Input{Gray: page, Values: values, Shown: true, Cache: store}).Ink.Equal(fresh.Ink) {
			t.Errorf("%v: the store or the number of cores changes the result", values)
		}
		chosen := maps.Clone(fresh.Estimates)
		maps.Copy(chosen, values)
		if !binarize(t, &method.Input{Gray: page, Values: chosen}).Ink.Equal(fresh.Ink) {
			t.Errorf("%v: choosing the estimates %v changes the result", values, fresh.Estimates)
		}
	}
}

func TestSlidersReuseTheStatistics(t *testing.T) {
	page, store := writtenPage(t).page, new(cache.Store)
	normalized := func(values setting.Values) raster.Picture {
		view, err := binarize(t, &method.Input{Gray: page, Values: values, Shown: true, Cache: store}).Views["normalized"](t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return view.Picture
	}
	if normalized(nil) != normalized(setting.Values{"k": 0, "window": 31}) {
		t.Error("the page was normalized again")
	}
}

func TestAnyPageWithAnyAddition(t *testing.T) {
	choices := []setting.Values{nil, switches(1)}
	for key := range switches(1) {
		choices = append(choices, setting.Values{key: 1})
	}
	pages := []*raster.Gray{
		corpus.Noise(1, 1, 1), corpus.Noise(1, 1, 70), corpus.Noise(1, 70, 1), corpus.Noise(1, 2, 3), corpus.Noise(1, 129, 90),
		raster.NewGray(64, 64), raster.NewBitmap(9, 9).Gray(), blankPage(0).with(t, boxes(image.Rect(1, 1, 599, 499)), 0, 0).page,
	}
	for _, page := range pages {
		for _, values := range choices {
			result := binarize(t, &method.Input{Gray: page, Raw: true, Values: values, Shown: true, Cache: new(cache.Store)})
			for _, s := range Method.Settings {
				if estimate, given := result.Estimates[s.Key]; given != s.Auto || given && s.Check(estimate) != nil {
					t.Errorf("%v with %v: %s is estimated as %v", page.Bounds(), values, s.Key, estimate)
				}
			}
			for _, stage := range Method.Stages {
				if view, err := result.Views[stage.Name](t.Context()); err != nil || view.Picture.Bounds() != result.Ink.Bounds() {
					t.Errorf("%v with %v: stage %s is wrong, error %v", page.Bounds(), values, stage.Name, err)
				}
			}
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Method.Run(ctx, &method.Input{Gray: writtenPage(t).page}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSoftWritingStays(t *testing.T) {
	soft := letters(260, 3)
	if found := blankPage(4).with(t, soft, 160, 3).found(t, soft, nil); found < 70 {
		t.Errorf("%d%% of it is ink", found)
	}
}
