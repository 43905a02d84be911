package chain

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/png"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"inklift/app/recipe"
	"inklift/assets"
	"inklift/processing"
	"inklift/processing/filter"
	"inklift/processing/geometry"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

var samplePage = sync.OnceValue(func() *raster.Image {
	decoded, err := png.Decode(bytes.NewReader(assets.Sample))
	if err != nil {
		panic(err)
	}
	return raster.FromStd(decoded)
})

func small() *raster.Image { return samplePage().Crop(image.Rect(700, 400, 1020, 640)) }

func once(t *testing.T, master *raster.Image, r recipe.Recipe) *Result {
	t.Helper()
	result, err := Once(t.Context(), master, r)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// However the settings were reached, the cached chain gives what an export does.
func TestPreviewIsTheExport(t *testing.T) {
	master, random := small(), rand.New(rand.NewPCG(3, 4))
	cached, r := New(master), recipe.Default()
	for _, m := range processing.Methods() {
		r = r.WithMethod(m).Reset(recipe.Shared()...)
		for step := range 5 {
			settings := r.Settings()
			if step < 2 {
				settings = m.Settings
			}
			switch s := settings[random.IntN(len(settings))]; s.Kind {
			case setting.Switch, setting.Choice:
				r = r.Set(s, float64(random.IntN(max(len(s.Choices), 2))))
			default:
				r = r.Set(s, s.Default+(s.Max-s.Min)*(random.Float64()-0.3)/4)
			}
			r.Raw = random.IntN(6) == 0
			preview, err := cached.Run(t.Context(), r)
			if err != nil {
				t.Fatalf("%v in %s", err, r.Text())
			}
			if !preview.Ink.Equal(once(t, master, r).Ink) || !preview.Ink.Equal(once(t, master, r.Complete()).Ink) {
				t.Fatalf("the export, or its record, differs for %s", r.Text())
			}
			for _, stage := range Stages(m) {
				if view, err := preview.View(t.Context(), stage.Name); err != nil || view.Picture == nil && view.Chart == nil {
					t.Fatalf("stage %s is empty (%v) for %s", stage.Name, err, r.Text())
				}
			}
		}
	}
}

func TestARawRecordRepeatsTheRawPage(t *testing.T) {
	r := recipe.Default()
	r.Raw = true
	raw := once(t, small(), r).Ink
	if !raw.Equal(once(t, small(), r.Complete()).Ink) || raw.Equal(once(t, small(), recipe.Default()).Ink) {
		t.Fatal("a raw run must differ from the default one, and its record must repeat it")
	}
}

func TestAChangeRecomputesOnlyWhatFollows(t *testing.T) {
	cached, r := New(small()), recipe.Default().Set(filter.Sigma, 1)
	run := func(r recipe.Recipe) *Result {
		result, err := cached.Run(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	first := run(r)
	r, _ = r.SetText("k", "-0.9")
	second := run(r)
	third := run(r.Set(filter.Sigma, 2))
	if second.Filtered != first.Filtered || second.Ink == first.Ink || third.Gray != first.Gray || third.Filtered == first.Filtered {
		t.Fatal("k must reuse the filtered page, and σ the grey one")
	}
}

func TestCorrectionsSurviveMethodRotationAndCrop(t *testing.T) {
	master, r := small(), recipe.Default()
	white, dab := image.Rect(40, 30, 140, 200), recipe.Point{X: 90.5, Y: 100.5}
	r.Zones = []recipe.Zone{{Area: white}}
	r.Strokes = []recipe.Stroke{{Ink: true, Radius: 0.5, Points: []recipe.Point{dab, {X: dab.X + 9, Y: dab.Y}}}}
	if once(t, master, recipe.Default()).Ink.Crop(white).Count() < 100 {
		t.Fatal("the zone should cover writing")
	}
	for turns := range 4 {
		r = r.WithMethod(processing.Methods()[turns+1]).Set(geometry.Turns, float64(turns))
		r.Crop = image.Rect(7*turns, 3*turns, 300, 231)
		result := once(t, master, r)
		x, y := result.Placement.ToPage(dab.X, dab.Y)
		if left := result.Ink.Crop(result.Placement.RectToPage(white)).Count(); left != 10 || !result.Ink.At(int(x), int(y)) {
			t.Errorf("%d turns: %d pixels in the white zone, want the stroke's 10", turns, left)
		}
		if back := result.Placement.RectToMaster(result.Placement.RectToPage(white)); back != white {
			t.Errorf("%d turns: %v comes back as %v", turns, white, back)
		}
	}
}

func TestAZoneHasItsOwnSettings(t *testing.T) {
	otsu, _ := processing.Find("otsu")
	black, _ := recipe.Default().WithMethod(otsu).SetText("threshold", "254")
	r, area := recipe.Default(), image.Rect(70, 10, 200, 90)
	want := once(t, small(), r).Ink.Clone()
	want.Fill(area, true)
	r.Zones = []recipe.Zone{{Area: area, Look: &black}}
	if !once(t, small(), r).Ink.Equal(want) {
		t.Fatal("the zone, and only the zone, should be black")
	}
}

func TestADraftResemblesThePage(t *testing.T) {
	cached := New(samplePage())
	for turns, m := range processing.Methods()[:2] {
		r := recipe.Default().WithMethod(m).Set(geometry.Turns, float64(turns))
		exact, err := cached.Run(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		view := image.Rect(300, 400, 700, 700)
		part, err := cached.Draft(t.Context(), r, view, exact)
		if err != nil || !part.Draft || part.Level != 0 || !view.In(part.Region) || part.Ink.Bounds().Size() != part.Region.Size() {
			t.Fatalf("got %+v, %v", part, err)
		}
		whole, err := cached.Draft(t.Context(), r, image.Rectangle{}, exact)
		if err != nil || whole.Level != 1 {
			t.Fatalf("got %+v, %v", whole, err)
		}
		partly, wholly := metric.FMeasure(part.Ink, exact.Ink.Crop(part.Region)), metric.FMeasure(whole.Ink, exact.Ink.Gray().Halve().Threshold(128))
		if partly < 95 || wholly < 85 {
			t.Errorf("%d turns: the drafts agree to %.1f and %.1f", turns, partly, wholly)
		}
	}
}

func TestAFirstDraftClaimsNoDecision(t *testing.T) {
	empty := raster.NewImage(raster.NewBitmap(1000, 900).Gray())
	draft, err := New(empty).Draft(t.Context(), recipe.Default(), image.Rectangle{}, nil)
	if err != nil || draft.Blank || draft.Decided != nil || !once(t, empty, recipe.Default()).Blank {
		t.Fatalf("got %+v, %v", draft, err)
	}
}

func TestOddPagesGiveAPage(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {1, 70}, {70, 1}, {3, 2}, {65, 65}} {
		for _, gray := range []*raster.Gray{corpus.Noise(1, size.X, size.Y), raster.NewGray(size.X, size.Y)} {
			for _, m := range processing.Methods() {
				r := recipe.Default().WithMethod(m).Set(geometry.Deskew, 1)
				r.Patch = image.Rect(60, 60, 900, 900)
				if _, err := New(raster.NewImage(gray)).Run(t.Context(), r); err != nil {
					t.Errorf("%s on %v: %v", m.Name, size, err)
				}
			}
		}
	}
}

func TestFailuresNameTheirCause(t *testing.T) {
	r := recipe.Default()
	r.Crop = image.Rect(900, 900, 950, 950)
	if _, err := Once(t.Context(), small(), r); err == nil || !strings.Contains(err.Error(), "outside this 320×240 page") {
		t.Errorf("crop: got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Once(ctx, small(), recipe.Default()); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}
