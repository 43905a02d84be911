package combined

import (
	"image"
	"math"
	"slices"
	"testing"

	"golang.org/x/image/draw"

	"inklift/internal/cache"
	"inklift/processing/internal/region"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

func meanFMeasure(t *testing.T, pages []corpus.Page, raw bool) float64 {
	t.Helper()
	sum := 0.0
	for _, page := range pages {
		sum += metric.FMeasure(binarize(t, &method.Input{Gray: page.Gray, Raw: raw}).Ink, page.Truth)
	}
	return sum / float64(len(pages))
}

func TestFMeasureAsPublished(t *testing.T) {
	for set, floor := range map[string]float64{"2009": 90.0, "2010": 89.5, "2011": 88.0} {
		pages := slices.DeleteFunc(corpus.Set(t, set), corpus.Page.Printed)
		if got := meanFMeasure(t, pages, true); got < floor {
			t.Errorf("the handwritten pages of %s score %.2f, under %.1f", set, got, floor)
		}
	}
}

// sliderPages returns every sixth page of the corpus, each with a store of its own.
func sliderPages(t *testing.T) map[string]*method.Input {
	t.Helper()
	pages := map[string]*method.Input{}
	for _, set := range corpus.Sets {
		for i, page := range corpus.Set(t, set) {
			if i%6 == 0 {
				pages[set+"/"+page.Name] = &method.Input{Gray: page.Gray, Color: page.Image, Shown: true, Cache: new(cache.Store)}
			}
		}
	}
	return pages
}

func TestSlidersAnswerOnRealPages(t *testing.T) {
	const steps = 10
	var steady, sameAtBothEnds int
	pages := sliderPages(t)
	for name, in := range pages {
		inkAt := func(s *setting.Setting, value float64) *raster.Bitmap {
			in.Values = setting.Values{s.Key: value}
			return binarize(t, in).Ink
		}
		usual, last := float64(binarize(t, in).Ink.Count()), inkAt(kSetting, kSetting.Min)
		var shares []float64
		for step := 1.0; step <= steps; step++ {
			ink := inkAt(kSetting, kSetting.Min+step*(kSetting.Max-kSetting.Min)/steps)
			if last.AndNot(ink).Count() > 0 {
				t.Errorf("%s: step %v of k takes ink away", name, step)
			}
			added := 100 * float64(ink.Count()-last.Count()) / usual
			if shares, last = append(shares, added), ink; added >= 1 && added <= 30 {
				steady++
			}
		}
		apart := metric.FMeasure(inkAt(windowSetting, windowSetting.Min), inkAt(windowSetting, windowSetting.Max))
		if t.Logf("%s: the steps of k add %.0f%%; F-measure between the ends of the window %.0f", name, shares, apart); apart > 90 {
			sameAtBothEnds++
		}
	}
	if 10*steady < 9*steps*len(pages) || 6*sameAtBothEnds > len(pages) {
		t.Errorf("on %d pages, %d steps of k are steady, and the window hardly changes %d pages", len(pages), steady, sameAtBothEnds)
	}
}

func TestCheckpointsOfThePaper(t *testing.T) {
	for _, c := range []struct {
		set, name       string
		width, contrast float64
	}{{"2010", "H01", 8, 3.4}, {"2009", "H02", 7, 38.9}} {
		result := binarize(t, &method.Input{Gray: corpus.One(t, c.set, c.name).Gray, Raw: true})
		width, contrast := result.Facts[0].Value, result.Facts[1].Value
		if math.Round(width) != c.width || math.Abs(contrast/c.contrast-1) > 0.08 {
			t.Errorf("%s %s: stroke width %.1f and contrast %.1f, want %v and %v", c.set, c.name, width, contrast, c.width, c.contrast)
		}
	}
}

func TestHardPages(t *testing.T) {
	for _, name := range []string{"faded", "gutter", "high-resolution", "highlighter"} {
		page := corpus.Page{
			Gray:  corpus.PNG(t, "inputs", "hard", name+".png").Luma(),
			Truth: corpus.PNG(t, "inputs", "hard", name+".truth.png").Luma().Threshold(127),
		}
		if got := meanFMeasure(t, []corpus.Page{page}, false); got < 85 {
			t.Errorf("%s: F-measure %.1f", name, got)
		}
	}
}

func TestDotsSurviveOnRealPages(t *testing.T) {
	var dots, kept int
	for _, page := range corpus.Set(t, "2009") {
		truth, err := region.Label(t.Context(), page.Truth)
		if err != nil {
			t.Fatal(err)
		}
		for i, overlap := range truth.Overlap(binarize(t, &method.Input{Gray: page.Gray}).Ink) {
			if box := truth.Box(i); truth.Area(i) >= 12 && max(box.Dx(), box.Dy()) <= 12 {
				dots, kept = dots+1, kept+int(min(overlap, 1))
			}
		}
	}
	if t.Logf("%d of %d dots survive", kept, dots); dots < 50 || kept < dots*85/100 {
		t.Error("that is too few")
	}
}

func resized(page *raster.Gray, factor float64) *raster.Gray {
	out := image.NewGray(image.Rect(0, 0, int(float64(page.W)*factor), int(float64(page.H)*factor)))
	draw.BiLinear.Scale(out, out.Rect, page.Std(), page.Bounds(), draw.Src, nil)
	return raster.FromStd(out).Luma()
}

func TestCropsAtOtherResolutions(t *testing.T) {
	pages := corpus.Set(t, "2009")
	for _, c := range []struct {
		factor float64
		side   int
		floor  float64
	}{{0.5, 400, 88}, {1, 100, 93}, {4, 160, 86}} {
		var crops []corpus.Page
		for _, page := range pages {
			area := inkiest(page.Truth, c.side)
			crops = append(crops, corpus.Page{
				Gray:  resized(page.Gray.Crop(area), c.factor),
				Truth: resized(page.Truth.Crop(area).Gray(), c.factor).Threshold(127),
			})
		}
		got := meanFMeasure(t, crops, false)
		if t.Logf("squares of %d at %v times the resolution: %.1f", c.side, c.factor, got); got < c.floor {
			t.Error("that is too low")
		}
	}
}

// inkiest returns the square of a grid that holds the most ink.
func inkiest(truth *raster.Bitmap, side int) (best image.Rectangle) {
	for y := 0; y < truth.H; y += side {
		for x := 0; x < truth.W; x += side {
			if area := image.Rect(x, y, x+side, y+side); truth.Crop(area).Count() > truth.Crop(best).Count() {
				best = area
			}
		}
	}
	return best
}
