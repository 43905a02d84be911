package chain

import (
	"context"
	"image"
	"testing"

	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/picture"
	"inklift/processing/raster"
	"inklift/processing/reason"
	"inklift/processing/setting"
	"inklift/testkit/sample"
)

func fill(page *raster.Gray, area image.Rectangle, level uint8) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			page.Pix[y*page.W+x] = level
		}
	}
}

func TestWhyNamesTheLastStepThatDecided(t *testing.T) {
	page := sample.Paper(600, 800)
	sample.Typeset(page, image.Rect(150, 150, 450, 400), 0, 1)
	fill(page, image.Rect(0, 0, 30, 800), 10)
	bar, speck, dust, bed, paper := image.Pt(203, 455), image.Pt(240, 455), image.Pt(500, 700), image.Pt(10, 400), image.Pt(300, 600)
	fill(page, image.Rect(200, 440, 207, 470), 20)
	fill(page, image.Rect(203, 445, 204, 446), 250)
	fill(page, image.Rectangle{speck, speck.Add(image.Pt(1, 1))}, 20)
	fill(page, image.Rectangle{dust, dust.Add(image.Pt(2, 2))}, 20)

	otsu, _ := processing.Find("otsu")
	level, around := otsu.Settings[0], image.Rect(190, 430, 220, 480)
	base := recipe.Default().WithMethod(otsu).Set(cleanup.Sparse, 0)
	base.Leaf = geometry.Corners(image.Rect(32, 0, 600, 800))
	zoned := func(zone recipe.Zone) (r recipe.Recipe) {
		r, zone.Area = base, around
		r.Zones = []recipe.Zone{zone}
		return r
	}
	brushed := func(r recipe.Recipe, ink bool) recipe.Recipe {
		r.Strokes = []recipe.Stroke{{Ink: ink, Radius: 4, Points: []recipe.Point{{X: 203, Y: 455}}}}
		return r
	}
	c := New(raster.NewImage(page))
	for name, want := range map[string]struct {
		r       recipe.Recipe
		at      image.Point
		kind    reason.Kind
		setting *setting.Setting
	}{
		"ink":                  {base, bar, reason.Ink, level},
		"paper":                {base, paper, 0, nil},
		"off the page":         {base, image.Pt(-1, 900), 0, nil},
		"faint":                {base.Set(level, 5), bar, reason.Faint, level},
		"speck":                {base.Set(cleanup.Despeckle, 4).Set(cleanup.Margins, 0), speck, reason.Speck, cleanup.Despeckle},
		"dust":                 {base.Set(cleanup.Despeckle, 4), dust, reason.Margin, cleanup.Margins},
		"hole":                 {base.Set(cleanup.Holes, 4), image.Pt(203, 445), reason.Hole, cleanup.Holes},
		"thinned":              {base.Set(cleanup.Weight, -1), image.Pt(200, 455), reason.Thinned, cleanup.Weight},
		"thickened":            {base.Set(cleanup.Weight, 1), image.Pt(199, 455), reason.Thickened, cleanup.Weight},
		"bed":                  {base, bed, reason.Surround, cleanup.Bed},
		"blank":                {base.Set(cleanup.Blank, 1), bar, reason.BlankLeaf, cleanup.Blank},
		"white zone":           {zoned(recipe.Zone{}), bar, reason.Zone, nil},
		"zone with a look":     {zoned(recipe.Zone{Look: &base}), bar, reason.ZoneInk, nil},
		"text zone":            {zoned(recipe.Zone{Kind: recipe.TextZone}), bar, reason.Ink, level},
		"picture":              {zoned(recipe.Zone{Kind: recipe.PictureZone}), around.Min, reason.Picture, picture.Setting},
		"eraser":               {brushed(base, false), bar, reason.Eraser, nil},
		"brush in a white one": {brushed(zoned(recipe.Zone{}), true), bar, reason.Brush, nil},
	} {
		if got, err := mustRun(t, c, want.r).Why(t.Context(), want.at); err != nil || got != (reason.Reason{Kind: want.kind, Setting: want.setting}) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestKeepAndDropAreReasonsAndShowAmongTheDroppedMarks(t *testing.T) {
	master, first, _ := stamped()
	otsu, _ := processing.Find("otsu")
	at, r := image.Pt(25, 30), recipe.Default().WithMethod(otsu)
	for want, r := range map[reason.Kind]recipe.Recipe{
		reason.Drop: r.WithExample(marks.Example{Box: first}),
		reason.Keep: r.Set(otsu.Settings[0], 55).WithExample(marks.Example{Keep: true, Box: first}),
	} {
		result := mustRun(t, New(master), r)
		if got, err := result.Why(t.Context(), at); err != nil || got.Kind != want {
			t.Errorf("got %+v, %v, want %v", got, err, want)
		}
		view, err := result.View(t.Context(), DroppedStage)
		if err != nil {
			t.Fatal(err)
		}
		if red, green, _ := view.Picture.(*raster.Image).RGB(); (red.At(at.X, at.Y) > green.At(at.X, at.Y)) == want.Kept() {
			t.Errorf("%v has the wrong colour", want)
		}
	}
}

func TestWhatTheNetworkRejectsIsAStain(t *testing.T) {
	page, middle := sample.Paper(600, 500), image.Pt(300, 400)
	sample.Typeset(page, image.Rect(60, 60, 540, 300), 0, 1)
	for i := range page.Pix {
		if d := image.Pt(i%600, i/600).Sub(middle); d.X*d.X+d.Y*d.Y < 400 {
			page.Pix[i] -= uint8(60 - 60*(d.X*d.X+d.Y*d.Y)/400)
		}
	}
	for _, m := range processing.Methods()[:2] {
		got, err := once(t, raster.NewImage(page), recipe.Default().WithMethod(m)).Why(t.Context(), middle)
		if err != nil || got != (reason.Reason{Kind: reason.Stain, Setting: m.Settings[0]}) {
			t.Errorf("%s: got %+v, %v", m.Name, got, err)
		}
	}
}

func TestAMethodsReasonsAreWorkedOutOnlyWhenAskedFor(t *testing.T) {
	asked, all := 0, raster.NewBitmap(320, 240).Invert()
	result := once(t, small(), recipe.Recipe{Method: &method.Method{Run: func(_ context.Context, in *method.Input) (*method.Result, error) {
		return &method.Result{Ink: in.Gray.Threshold(-1), Reasons: reason.Record{
			reason.Lazy(reason.ShowThrough, nil, func(context.Context) (*raster.Bitmap, error) { asked++; return all, nil }),
		}}, nil
	}}})
	if _, err := result.Output(t.Context(), OutputOptions{}); err != nil || asked > 0 {
		t.Errorf("an export asked %d times, or %v", asked, err)
	}
	if got, err := result.Why(t.Context(), image.Pt(5, 5)); err != nil || got.Kind != reason.ShowThrough {
		t.Errorf("got %+v, %v", got, err)
	}
}
