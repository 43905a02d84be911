package picture

import (
	"context"
	"errors"
	"image"
	"math"
	"path/filepath"
	"testing"

	"inklift/processing/cleanup"
	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/testkit/fixture"
	"inklift/testkit/sample"
)

var place = image.Rect(150, 300, 550, 600)

// illustrated returns a page with a picture at place, and text above and below it.
func illustrated(picture *raster.Gray) *raster.Gray {
	leaf := sample.Paper(700, 900)
	sample.Typeset(leaf, image.Rect(60, 70, 640, 280), 0, 1)
	sample.Typeset(leaf, image.Rect(60, 610, 640, 830), 0, 2)
	sample.Paste(leaf, picture, place.Min)
	return leaf
}

// drawn returns a picture for place, with the tone that a function gives each pixel.
func drawn(tone func(x, y int) uint8) *raster.Gray {
	g := raster.NewGray(place.Dx(), place.Dy())
	for i := range g.Pix {
		g.Pix[i] = tone(i%g.W, i/g.W)
	}
	return g
}

func inkIf(ink bool) uint8 {
	if ink {
		return 40
	}
	return 220
}

func find(t *testing.T, page *raster.Gray) Finding {
	t.Helper()
	found, err := Find(t.Context(), raster.NewImage(page), nil)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestPicturesAreOutlined(t *testing.T) {
	photograph := sample.Photograph(place.Dx(), place.Dy())
	for name, picture := range map[string]*raster.Gray{
		"a photograph":      photograph,
		"a fine halftone":   sample.Halftone(photograph, 3.5),
		"a coarse halftone": sample.Halftone(photograph, 7),
		"a pale sky":        drawn(func(x, y int) uint8 { return max(photograph.At(x, y), uint8(min(max(400-2*y, 0), 205))) }),
		"a misty one": drawn(func(x, y int) uint8 {
			if math.Hypot(float64(x%80-40), float64(y%75-37)) < 9 {
				return 135
			}
			return 110
		}),
		"a pale side with fine lines": drawn(func(x, y int) uint8 {
			if float64(x) < 315+30*math.Sin(float64(y)/25) {
				return photograph.At(x, y)
			}
			return min(inkIf((x+y)%30 < 2 && x < 392), 212)
		}),
		"an oval": drawn(func(x, y int) uint8 {
			if math.Hypot(float64(x)/200-1, float64(y)/150-1) > 1 {
				return 220
			}
			return photograph.At(x, y)
		}),
	} {
		found := find(t, illustrated(picture))
		if len(found.Areas) != 1 || !found.Areas[0].Bounds().In(place.Inset(-10)) || !place.Inset(4).In(found.Areas[0].Bounds()) {
			t.Errorf("%s: got %+v", name, found)
		}
	}
}

func TestLineArtAndTintsAreNoPictures(t *testing.T) {
	panel := drawn(func(int, int) uint8 { return 170 })
	sample.Typeset(panel, panel.Bounds().Inset(15), 0, 3)
	for name, picture := range map[string]*raster.Gray{
		"hatching":      drawn(func(x, y int) uint8 { return inkIf((x+y+int(9*math.Sin(float64(y)/30)))%9 < 1+x/130) }),
		"a table":       drawn(func(x, y int) uint8 { return inkIf(x%57 < 2 || y%27 < 2) }),
		"a solid":       drawn(func(int, int) uint8 { return 40 }),
		"a stain":       drawn(func(x, y int) uint8 { return uint8(min(150+math.Hypot(float64(x-200), float64(y-150))/2, 220)) }),
		"a tinted text": panel,
	} {
		if found := find(t, illustrated(picture)); len(found.Areas) > 0 {
			t.Errorf("%s: got %+v", name, found)
		}
	}
}

func TestLargeWritingOnAStainedCropIsNoPicture(t *testing.T) {
	crop, err := corpus.ReadPNG(filepath.Join(fixture.Scans(t, 1), "p1.png"))
	if err != nil {
		t.Fatal(err)
	}
	if found, err := Find(t.Context(), crop, nil); err != nil || len(found.Areas) > 0 {
		t.Errorf("got %+v, %v", found, err)
	}
}

func TestRealPrintHasNoPicturesAndAPlateHasOne(t *testing.T) {
	count := func(pattern string) (pages, withPictures int) {
		paths, _ := filepath.Glob(filepath.Join(corpus.Path(t, "scans"), pattern)) // the pattern is sound
		for _, path := range paths {
			scan, err := codec.Read(t.Context(), path, 0)
			if err != nil {
				t.Fatal(err)
			}
			page, err := cleanup.Prepare(t.Context(), scan.Image.Luma(), nil, nil, cleanup.Known{})
			if err != nil {
				t.Fatal(err)
			}
			found, err := Find(t.Context(), scan.Image, page.Bed)
			if err != nil {
				t.Fatal(err)
			}
			withPictures += min(len(found.Areas), 1)
		}
		return len(paths), withPictures
	}
	if pages, found := count("print/*.jpg"); pages != 54 || found > 2 {
		t.Errorf("%d of %d printed pages have a picture", found, pages)
	}
	if _, found := count("plate/01.jpg"); found != 1 {
		t.Error("the plate has no picture")
	}
}

func TestAPhotographOnRealPrintTakesNoTextWithIt(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(corpus.Path(t, "scans"), "print", "*.jpg")) // the pattern is sound
	var wrong []string
	for _, path := range paths {
		scan, err := codec.Read(t.Context(), path, 0)
		if err != nil {
			t.Fatal(err)
		}
		page := scan.Image.Luma().Halve()
		at := image.Rect(2*page.W/5, 2*page.H/5, 7*page.W/10, 3*page.H/5)
		margin, paper := at.Inset(-page.W/50), page.Crop(at).Histogram().Quantile(0.7)
		picture := sample.Paper(margin.Dx(), margin.Dy())
		sample.Paste(picture, sample.Photograph(at.Dx(), at.Dy()), at.Min.Sub(margin.Min))
		for i, level := range picture.Pix {
			picture.Pix[i] = uint8(min(int(level)*paper/220, 255))
		}
		sample.Paste(page, picture, margin.Min)
		prepared, err := cleanup.Prepare(t.Context(), page, nil, nil, cleanup.Known{})
		if err != nil {
			t.Fatal(err)
		}
		found, err := Find(t.Context(), raster.NewImage(page), prepared.Bed)
		if err != nil || len(found.Areas) != 1 || !found.Areas[0].Bounds().In(margin) || !at.Inset(4).In(found.Areas[0].Bounds()) {
			wrong = append(wrong, filepath.Base(path))
		}
	}
	if len(paths) != 54 || len(wrong) > 1 {
		t.Errorf("of %d pages, these have another outline: %v", len(paths), wrong)
	}
}

func TestAnySizeIsSearchedUntilAskedToStop(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {3, 900}, {900, 31}, {64, 64}, {65, 1400}, {97, 96}} {
		for _, page := range []*raster.Gray{corpus.Noise(1, size.X, size.Y), sample.Photograph(size.X, size.Y), raster.NewGray(size.X, size.Y)} {
			for _, area := range find(t, page).Areas {
				if !area.Bounds().Overlaps(page.Bounds()) {
					t.Errorf("%v: got %v", size, area)
				}
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, raster.NewImage(sample.Photograph(200, 200)), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
