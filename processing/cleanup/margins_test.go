package cleanup_test

import (
	"image"
	"strings"
	"testing"

	"inklift/processing/cleanup"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

const scanW, scanH = 1400, 2000

var leafBox = image.Rect(100, 100, 1300, 1900)

func letters(text string, size float64, x, y int) *raster.Bitmap {
	return lettering(scanW, scanH, text, size, image.Pt(x, y)).Threshold(127)
}

func bars(filled ...image.Rectangle) *raster.Bitmap { return boxes(scanW, scanH, filled...) }

func dots(count, side int, first, step image.Point) *raster.Bitmap {
	row := bars()
	for i := range count {
		row.Fill(image.Rect(0, 0, side, side).Add(first.Add(step.Mul(i))), true)
	}
	return row
}

// leafOnABed returns a block of text, and a bed with a bay on its left, such as
// the outline makes around a mark.
func leafOnABed() (text, bed *raster.Bitmap) {
	return letters(strings.Repeat("The minutes were read and signed.\n", 18), 36, 400, 500), bars(leafBox, image.Rect(50, 900, 100, 980)).Invert()
}

func TestMarginsLoseTheRemainsOfTheEdgeAndDust(t *testing.T) {
	text, bed := leafOnABed()
	for name, dirt := range map[string]*raster.Bitmap{
		"the outline":            bars(image.Rect(100, 300, 104, 800), image.Rect(500, 1897, 900, 1900)),
		"the edge of a leaf":     bars(image.Rect(115, 300, 118, 420)),
		"a dark corner":          bars(image.Rect(1270, 1870, 1300, 1900)),
		"edges across a bay":     bars(image.Rect(60, 900, 66, 980), image.Rect(75, 900, 78, 980), image.Rect(60, 930, 78, 934)),
		"a ragged edge":          dots(40, 7, image.Pt(300, 100), image.Pt(6, 0)).Or(dots(3, 3, image.Pt(300, 110), image.Pt(91, 0))).AndNot(dots(12, 4, image.Pt(305, 103), image.Pt(19, 0))),
		"dust in an open margin": dots(2, 4, image.Pt(220, 1600), image.Pt(470, 130)),
	} {
		ink := text.Or(dirt)
		if page, removed := finish(t, ink, bed, nil); !page.Equal(text) || !removed.Equal(dirt) {
			t.Errorf("%s: %d of %d pixels were removed", name, removed.Count(), dirt.Count())
		}
		if page, removed := finish(t, ink, bed, setting.Values{cleanup.Margins.Key: 0}); !page.Equal(ink) || removed != nil {
			t.Errorf("%s: removed though the setting is off", name)
		}
		if page, _ := finish(t, ink, nil, nil); page != ink {
			t.Errorf("%s: removed from a crop", name)
		}
		if page, err := cleanup.ClearMargins(t.Context(), ink, bed, nil, []image.Rectangle{ink.Bounds()}, nil); err != nil || !page.Ink.Equal(ink) {
			t.Errorf("%s: removed from a spared box: %v", name, err)
		}
	}
}

func TestMarginsKeepWhatWasWritten(t *testing.T) {
	text, bed := leafOnABed()
	edge := bars(image.Rect(1297, 110, 1300, 600))
	for name, mark := range map[string]*raster.Bitmap{
		"a folio number in the corner":  letters("47", 40, 1250, 134),
		"a lone figure 1":               letters("1", 36, 1270, 150),
		"a lone numeral I":              letters("I", 36, 1272, 150),
		"a figure that touches":         letters("4", 48, 99, 400),
		"a note that the edge cuts":     letters("ill. vol. iii", 30, 96, 1400),
		"a catchword on the outline":    letters("minim", 30, 1100, 1901),
		"tiny print at the foot":        letters("Printed by Hill, Lille", 14, 600, 1895),
		"a long word, run together":     letters("communications", 20, 600, 1899).Or(letters("communications", 20, 602, 1899)),
		"a note with its stop":          letters("sic . . .", 30, 130, 1600),
		"dot leaders across the margin": dots(12, 4, image.Pt(130, 1700), image.Pt(40, 0)),
		"ruled lines that run off":      bars(image.Rect(100, 1500, 1300, 1502), image.Rect(250, 100, 252, 1900)),
		"a printed frame":               bars(leafBox.Inset(20)).AndNot(bars(leafBox.Inset(23))),
		"a rule in the margin":          bars(image.Rect(145, 300, 148, 1700)),
		"an underlined shelfmark":       letters("Ms. 1120", 30, 600, 1880).Or(bars(image.Rect(600, 1888, 720, 1890))),
		"a band that runs off":          bars(image.Rect(100, 100, 1300, 260)),
	} {
		mark = mark.AndNot(bed).Or(text)
		if _, removed := finish(t, mark.Or(edge), bed, nil); removed.And(mark).Count() > 0 {
			t.Errorf("%s: %d pixels were removed", name, removed.And(mark).Count())
		}
	}
}

// Each word of real pages is set alone at the outline, as a folio number or a note would be.
func TestMarginsKeepRealWordsAtTheOutline(t *testing.T) {
	const gap, leastInk = 70, 150 // pixels between the words, and in one
	bed, pages := bars(leafBox).Invert(), corpus.Set(t, "2011")[4:12]
	for _, c := range []struct{ inside, mostLost int }{{4, 1}, {-2, 15}} {
		tried, lost := 0, 0
		for _, page := range pages {
			words := must(region.Label(t.Context(), morph.DilateBy(page.Truth, 4)))
			ink, free := bars(), image.Pt(250, 250)
			var placed []image.Rectangle
			for i, area := range words.Overlap(page.Truth) {
				box := words.Box(i).Inset(4)
				at := image.Pt(leafBox.Min.X+c.inside, free.Y)
				if i%2 == 0 {
					at = image.Pt(free.X, leafBox.Max.Y-c.inside-box.Dy())
				}
				to := box.Sub(box.Min).Add(at)
				if area < leastInk || box.Dy() > 2*gap || !to.In(image.Rect(0, 0, 1200, scanH)) || i%2 == 1 && to.Max.Y > 1600 {
					continue
				}
				for n := range box.Dx() * box.Dy() {
					ink.Set(at.X+n%box.Dx(), at.Y+n/box.Dx(), page.Truth.At(box.Min.X+n%box.Dx(), box.Min.Y+n/box.Dx()))
				}
				if placed = append(placed, to); i%2 == 0 {
					free.X = to.Max.X + gap
				} else {
					free.Y = to.Max.Y + gap
				}
			}
			kept, removed := finish(t, ink, bed, nil)
			for _, box := range placed {
				if tried++; removed.Crop(box).Count() > kept.Crop(box).Count()/4 {
					lost++
				}
			}
		}
		if t.Logf("%d pixels inside: %d of %d words lost", c.inside, lost, tried); 100*lost > c.mostLost*tried {
			t.Errorf("more than %d%% were lost", c.mostLost)
		}
	}
}

func BenchmarkMargins(b *testing.B) {
	ink := corpus.A4(b).Threshold(127)
	bed := boxes(ink.W, ink.H, ink.Bounds().Inset(100)).Invert()
	for b.Loop() {
		finish(b, ink, bed, nil)
	}
}
