package cleanup_test

import (
	"slices"
	"testing"

	"inklift/processing/cleanup"
	"inklift/processing/geometry"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

func TestNoDecisionFiresWronglyOnTheCorpus(t *testing.T) {
	for _, page := range allPages(t) {
		p := must(cleanup.Prepare(t.Context(), page.Gray, page.Image, nil, cleanup.Known{}))
		if nameOf(page) == "2011/H01" { // a photocopy that does darken towards its binding
			if decided(p) != "shadow" {
				t.Errorf("%s: decided %q, want only its shadow lifted", nameOf(page), decided(p))
			}
		} else if p.Decided != nil || p.Gray != page.Gray || p.Color != page.Image {
			t.Errorf("%s: decided %q, want the page as it is", nameOf(page), decided(p))
		}
	}
}

func TestNegativesAreTurned(t *testing.T) {
	for _, page := range somePages(t) {
		p := prepare(t, page.Gray.Invert(), nil)
		if p.Bed != nil { // a white rim has become a black one
			if !p.Estimates.On(cleanup.Negative) || share(p.Bed, page.Truth) > 0 || 100*p.Bed.Count() > len(page.Gray.Pix) {
				t.Errorf("%s: decided %q, with a bed of %d pixels", nameOf(page), decided(p), p.Bed.Count())
			}
		} else if !slices.Equal(p.Gray.Pix, prepare(t, page.Gray, nil).Gray.Pix) {
			t.Errorf("%s: decided %q, and the page differs from the positive", nameOf(page), decided(p))
		}
	}
}

// share returns how much of part lies under mask, which may be nil.
func share(mask, part *raster.Bitmap) float64 {
	if mask == nil {
		return 0
	}
	return float64(mask.And(part).Count()) / float64(max(part.Count(), 1))
}

// whitened returns how much of a surround was removed or is lighter than the leaf anyway.
func whitened(p *cleanup.Prepared, outside *raster.Bitmap) float64 {
	light := p.Gray.Threshold(p.Gray.Histogram().Quantile(0.5)).Invert()
	if p.Bed != nil {
		light = light.Or(p.Bed)
	}
	return share(light, outside)
}

func checkBed(t *testing.T, name string, p *cleanup.Prepared, negative bool, ink, outside *raster.Bitmap) {
	t.Helper()
	if turned := p.Estimates.On(cleanup.Negative); turned != negative || p.Blank {
		t.Errorf("%s: decided %q", name, decided(p))
	} else if removed, lost := whitened(p, outside), share(p.Bed, ink); removed < 0.95 && p.Unsure == nil || lost > 0.02 {
		t.Errorf("%s: removed %.2f%% of the surround and %.2f%% of the ink", name, 100*removed, 100*lost)
	}
}

func TestBedsAreRemoved(t *testing.T) {
	for i, page := range somePages(t) {
		for j, bed := range beds {
			if (i+j)%len(beds) > 0 {
				continue
			}
			scan, ink, outside := bed.lay(page.Gray, page.Truth)
			checkBed(t, nameOf(page)+" "+bed.name, prepare(t, scan, nil), false, ink, outside)
		}
	}
}

func TestSurroundsOfNegativesAreRemoved(t *testing.T) {
	// A ground that is as uneven as a picture, or a few large letters that run into
	// clear film, is left as it is, which loses nothing.
	left := 0
	for i, page := range somePages(t) {
		// Film is never quite opaque, which is what tells it from a black bed.
		film := paint(page.Gray.W, page.Gray.H, func(x, y int) float64 { return 245 - 0.75*float64(page.Gray.At(x, y)) })
		kinds := []surround{
			{name: "black bed", left: 90, top: 90, right: 90, bottom: 90, tone: 8, noise: 2},
			{name: "clear base", left: 70, top: 40, right: 70, bottom: 40, tone: 245, noise: 3, slope: 0.01},
			{name: "clear base on one side", top: 60, tone: 250, noise: 2},
		}
		kind := kinds[i%len(kinds)]
		scan, ink, outside := kind.lay(film, page.Truth)
		if p := prepare(t, scan, nil); p.Decided == nil {
			left++
		} else {
			checkBed(t, nameOf(page)+" "+kind.name, p, true, ink, outside)
		}
	}
	if left > 2 {
		t.Errorf("%d negatives were not turned", left)
	}
}

// Stains and coloured paper can hide these troubles from a cautious test, so most
// pages must be caught, and none may be mistaken for something worse.
func TestFadingShadowAndHighlighterAreFound(t *testing.T) {
	var tried, found [3]int
	kinds := [3]*setting.Setting{cleanup.Faded, cleanup.Shadow, cleanup.Highlighter}
	for i, page := range allPages(t) {
		var scan *raster.Image
		kind := i % len(kinds)
		switch kinds[kind] {
		case cleanup.Faded:
			scan = raster.NewImage(faded(page.Gray))
		case cleanup.Shadow:
			scan = raster.NewImage(shadowed(page.Gray, i/len(kinds)))
		default:
			scan = highlighted(page.Image, pens[i%len(pens)])
		}
		p := must(cleanup.Prepare(t.Context(), scan.Luma(), scan, nil, cleanup.Known{}))
		if p.Blank || share(p.Bed, page.Truth) > 0.001 || p.Estimates.On(cleanup.Negative) {
			t.Errorf("%s with %s: decided %q", nameOf(page), kinds[kind].Key, decided(p))
		}
		if tried[kind]++; p.Estimates.On(kinds[kind]) {
			found[kind]++
		} else {
			t.Logf("%s: %s not found", nameOf(page), kinds[kind].Key)
		}
	}
	for kind, s := range kinds {
		if t.Logf("%s: %d of %d", s.Key, found[kind], tried[kind]); 100*found[kind] < 75*tried[kind] {
			t.Errorf("%s is found too seldom", s.Key)
		}
	}
}

func TestAFullSizePageOnABedAfterStraightening(t *testing.T) {
	page := corpus.A4(t)
	scan, _, _ := surround{left: 200, top: 150, right: 120, bottom: 250, tone: 15, noise: 3, slope: 0.02, blur: 5}.lay(page, nil)
	straighten := geometry.Transform{Size: scan.Bounds().Size(), Angle: -1.15}
	p := prepare(t, must(straighten.Apply(t.Context(), raster.NewImage(scan))).Luma(), nil)
	if decided(p) != "bed" {
		t.Fatalf("decided %q", decided(p))
	}
	if leaf := len(p.Gray.Pix) - p.Bed.Count(); leaf > len(page.Pix) || 100*leaf < 95*len(page.Pix) {
		t.Errorf("a leaf of %d pixels came out with %d", len(page.Pix), leaf)
	}
}
