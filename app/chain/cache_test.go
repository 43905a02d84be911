package chain

import (
	"image"
	"maps"
	"slices"
	"testing"

	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/filter"
	"inklift/processing/geometry"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/sample"
)

// onABed returns a small, tinted leaf of writing, with a black bed on two sides.
func onABed() *raster.Image {
	scan := raster.NewGray(130, 110)
	sample.Paste(scan, small().Luma().Crop(image.Rect(100, 100, 220, 200)), image.Pt(10, 10))
	tinted := scan.Clone()
	for i, level := range tinted.Pix {
		tinted.Pix[i] = uint8(int(level) * (150 + i%130/2) / 255)
	}
	return raster.NewImage(scan, scan, tinted)
}

// otherValues returns values of s that are worth a try.
func otherValues(s *setting.Setting) []float64 {
	switch s.Kind {
	case setting.Switch:
		return []float64{0, 1}
	case setting.Choice:
		return []float64{1, float64(len(s.Choices) - 1)}
	}
	span := s.UsefulSpan()
	return []float64{span.Min + (span.Max-span.Min)*0.3}
}

func TestEachChangeInTurnGivesTheCachedChainAFreshPage(t *testing.T) {
	master := onABed()
	cached := New(master)
	compare := func(r recipe.Recipe) {
		t.Helper()
		got, want := mustRun(t, cached, r), mustRun(t, New(master), r)
		if got.Digest() != want.Digest() || !slices.Equal(got.Filtered.Pix, want.Filtered.Pix) || !maps.Equal(got.Estimates, want.Estimates) {
			t.Errorf("a stale page for %s", r.Text())
		}
	}
	change := func(base recipe.Recipe, settings []*setting.Setting) {
		for _, s := range settings {
			for _, v := range otherValues(s) {
				mustRun(t, cached, base)
				compare(base.Set(s, v))
			}
		}
	}
	for _, m := range processing.Methods() {
		change(recipe.Default().WithMethod(m), m.Settings)
	}
	base := recipe.Default().Set(geometry.Deskew, 1).Set(filter.Iterations, 1)
	change(base, recipe.Shared())

	trainer := processing.Methods()[slices.IndexFunc(processing.Methods(), func(m *method.Method) bool { return m.Trains })]
	for _, edit := range []func(r *recipe.Recipe, n int){
		func(r *recipe.Recipe, n int) { r.Raw = n == 2 },
		func(r *recipe.Recipe, n int) { r.Crop = image.Rect(0, 0, 60*n, 90) },
		func(r *recipe.Recipe, n int) { r.Leaf = geometry.Corners(image.Rect(20, 30, 60*n, 90)) },
		func(r *recipe.Recipe, n int) {
			r.Curve = geometry.NewCurve(master.Bounds(), 3, 3)
			r.Curve.Points[4].Y += float64(2 * n)
		},
		func(r *recipe.Recipe, n int) { *r = r.WithPatch(image.Rect(20, 30, 50*n, 50*n), trainer) },
		func(r *recipe.Recipe, n int) {
			r.Method, r.Training = trainer, &method.Training{Widths: []float64{1, float64(n - 1), float64(n - 1)}, Contrast: 90}
		},
		func(r *recipe.Recipe, n int) {
			*r = r.WithExample(marks.Example{Keep: n == 1, Box: image.Rect(30, 30, 100, 70)})
		},
		func(r *recipe.Recipe, n int) {
			r.Zones = []recipe.Zone{{Area: image.Rect(30, 30, 100, 70), Look: new(r.Set(filter.Sigma, float64(n*n)))}}
		},
	} {
		for n := 1; n <= 2; n++ {
			r := recipe.Default()
			edit(&r, n)
			compare(r)
		}
	}
}
