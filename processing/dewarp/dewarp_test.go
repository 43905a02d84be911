package dewarp

import (
	"context"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"inklift/processing/geometry"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/testkit/sample"
	"inklift/testkit/scans"
)

const width, height = 700, 900

var block = image.Rect(50, 110, 640, 790)

func typeset(ragged int, blocks ...image.Rectangle) *raster.Gray {
	leaf := sample.Paper(width, height)
	for seed, b := range blocks {
		sample.Typeset(leaf, b, ragged, uint64(seed))
	}
	return leaf
}

// photographed turns a bent leaf by an angle in radians, and tips its top away.
func photographed(b sample.Bend, angle, keystone float64) sample.Bend {
	sin, cos := math.Sincos(angle)
	return func(x, y float64) (float64, float64, float64) {
		x, y = 1.15*(x-0.5)*width/height, 1.15*(y-0.5)
		x, y = x*cos-y*sin, x*sin+y*cos
		return b(0.5+x/(1+keystone*y)*height/width, 0.5+y/(1+keystone*y))
	}
}

func find(t testing.TB, page *raster.Gray) Finding {
	t.Helper()
	found, err := Find(t.Context(), page)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// faults returns what is left of a bend within a block of a leaf of the given size.
// Sag and lean are the most that a row and a column of the flattened page stray on
// the leaf, in pixels, and squeeze is the ratio of the widest letters to the narrowest.
func faults(curve *geometry.Curve, bend sample.Bend, size image.Point, block image.Rectangle) (sag, lean, squeeze float64) {
	const step = 10
	w, h := float64(size.X), float64(size.Y)
	onLeaf := func(x, y int) (float64, float64) {
		scanX, scanY := curve.ToMaster(float64(x), float64(y))
		leafX, leafY, _ := bend(scanX/w, scanY/h)
		return leafX * w, leafY * h
	}
	rows, columns := map[int][]float64{}, map[int][]float64{}
	var widths []float64
	for y := -size.Y / 4; y < size.Y*5/4; y += step {
		for x := -size.X / 4; x < size.X*5/4; x += step {
			if leafX, leafY := onLeaf(x, y); image.Pt(int(leafX), int(leafY)).In(block) {
				nextX, _ := onLeaf(x+1, y)
				rows[y], columns[x], widths = append(rows[y], leafY), append(columns[x], leafX), append(widths, nextX-leafX)
			}
		}
	}
	stray := func(all map[int][]float64) (most float64) {
		for _, values := range all {
			most = max(most, slices.Max(values)-slices.Min(values))
		}
		return most
	}
	return stray(rows), stray(columns), slices.Max(widths) / slices.Min(widths)
}

func TestBentPagesComeOutStraight(t *testing.T) {
	steep := sample.Gutter(1.5, 0.09, -0.09)
	wave := func(x, y float64) (float64, float64, float64) { return x, y - 0.025*math.Sin(5*x), 1 }
	withPicture := typeset(0, image.Rect(50, 110, 640, 300), image.Rect(50, 620, 640, 790))
	for i, tone := range corpus.Noise(1, 100, 70).Pix {
		for n := range 16 {
			withPicture.Row(320 + i/100*4 + n/4)[150+i%100*4+n%4] = tone
		}
	}
	for name, c := range map[string]struct {
		leaf *raster.Gray
		bend sample.Bend
	}{
		"a steep gutter":      {typeset(0, block), steep},
		"on the right":        {typeset(0, block), steep.Mirrored()},
		"a sag alone":         {typeset(0, block), sample.Gutter(0, 0.06, 0.06)},
		"a wave":              {typeset(0, block), wave},
		"a photograph":        {typeset(0, block), photographed(steep, 0.08, 0.2)},
		"perspective alone":   {typeset(0, block), photographed(sample.Gutter(0, 0, 0), -0.03, -0.2)},
		"two columns":         {typeset(0, image.Rect(50, 110, 325, 790), image.Rect(365, 121, 640, 790)), steep},
		"short lines":         {typeset(300, block), steep},
		"a picture":           {withPicture, steep},
		"light on dark paper": {typeset(0, block).Invert(), steep},
	} {
		curve := find(t, c.bend.Scan(c.leaf)).Curve
		if curve == nil {
			t.Errorf("%s: no curve", name)
			continue
		}
		sag, lean, squeeze := faults(curve, c.bend, image.Pt(width, height), block)
		if sag > 0.2*sample.TypePitch || lean > 0.4*sample.TypePitch || squeeze > 1.4 {
			t.Errorf("%s: lines sag by %.1f pixels, margins lean by %.1f, and letters differ by %.2f in width", name, sag, lean, squeeze)
		}
		if len(curve.Points) > 9*6 || curve.Check() != nil {
			t.Errorf("%s: %d handles, %v", name, len(curve.Points), curve.Check())
		}
	}
}

func TestTheEdgesCarryTheCurvePastTheWriting(t *testing.T) {
	// The foot sags more than the lines at the top would suggest.
	bend := photographed(func(x, y float64) (float64, float64, float64) {
		return x, y + (0.05+0.03*y*y)*(1-x)*(1-x), 1
	}, 0, 0)
	curve := find(t, bend.Scan(typeset(0, image.Rect(50, 60, 640, 300)))).Curve
	if curve == nil {
		t.Fatal("no curve")
	}
	if sag, _, _ := faults(curve, bend, image.Pt(width, height), image.Rect(50, 800, 640, 900)); sag > 0.3*sample.TypePitch {
		t.Errorf("the foot of the leaf sags by %.1f pixels", sag)
	}
}

func TestTheFacingPageIsNotFollowed(t *testing.T) {
	own := image.Rect(140, 110, 640, 790)
	bend := func(x, y float64) (float64, float64, float64) {
		return x, y - 0.06*math.Exp(-6*math.Abs(x-0.16)), 1
	}
	curve := find(t, sample.Bend(bend).Scan(typeset(0, own, image.Rect(0, 110, 95, 790)))).Curve
	if curve == nil {
		t.Fatal("no curve")
	}
	if sag, _, _ := faults(curve, bend, image.Pt(width, height), own); sag > 0.15*sample.TypePitch || curve.Points[0].X < 95 {
		t.Errorf("the curve begins at %v, and lines sag by %.1f pixels", curve.Points[0], sag)
	}
}

func TestOtherPagesAreLeftAlone(t *testing.T) {
	level := sample.Gutter(0, 0, 0)
	sideways, err := geometry.Transform{Size: image.Pt(width, height), Turns: 1}.Apply(t.Context(), raster.NewImage(typeset(0, block)))
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		page   *raster.Gray
		unsure bool
	}{
		"flat":        {typeset(0, block), false},
		"short lines": {typeset(400, block), false},
		"tilted":      {photographed(level, 0.07, 0).Scan(typeset(0, block)), false},
		"one line":    {sample.Gutter(0, 0.06, 0.06).Scan(typeset(0, image.Rect(50, 400, 300, 430))).Crop(image.Rect(0, 100, 690, 800)), true},
		"sideways":    {sideways.Planes[0], true},
		"blank":       {sample.Paper(width, height), true},
		"noise":       {corpus.Noise(2, width, height), true},
		"one pixel":   {raster.NewGray(1, 1), true},
		"a sliver":    {typeset(0, block).Crop(image.Rect(100, 0, 103, height)), true},
	} {
		if got := find(t, c.page); got != (Finding{Unsure: c.unsure}) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestAnyPartOfAPageGivesASoundCurveOrNone(t *testing.T) {
	page, random := photographed(sample.Gutter(2, 0.2, -0.2), 0.3, 0.5).Scan(typeset(100, block)), rand.New(rand.NewPCG(3, 4))
	for range 30 {
		part := image.Rect(random.IntN(width/2), random.IntN(height/2), width-random.IntN(width/2), height-random.IntN(height/2))
		if curve := find(t, page.Crop(part)).Curve; curve != nil && curve.Check() != nil {
			t.Errorf("%v: %v", part, curve.Check())
		}
	}
}

func TestFindIsRepeatableAndStopsWhenAsked(t *testing.T) {
	page := sample.Gutter(1, 0.07, -0.04).Scan(typeset(0, block))
	if first := find(t, page); first.Curve == nil || !reflect.DeepEqual(first, find(t, page)) {
		t.Error("two searches do not give the same curve")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, page); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRealCurvedPagesAreFlatAfterwards(t *testing.T) {
	for _, name := range []string{"02", "04", "07", "09"} {
		page := scans.Gray(t, "curved", name)
		curve := find(t, page).Curve
		if curve == nil {
			t.Errorf("%s has no curve", name)
			continue
		}
		flattened, err := geometry.Resample(t.Context(), raster.NewImage(page), curve, page.Bounds().Size())
		if err != nil {
			t.Fatal(err)
		}
		if again := find(t, flattened.Planes[0]); again != (Finding{}) {
			t.Errorf("%s, flattened: %+v", name, again)
		}
	}
}

func TestRealFlatPagesStayAndAreFlattenedWhenBent(t *testing.T) {
	bend := sample.Gutter(1.5, 0.08, -0.08)
	for _, name := range [][2]string{{"print", "17"}, {"print", "53"}, {"typescript", "05"}, {"hand", "05"}} {
		page := scans.Gray(t, name[0], name[1])
		if got := find(t, page); got != (Finding{}) {
			t.Errorf("%v: got %+v", name, got)
		}
		if find(t, bend.Scan(page)).Curve == nil {
			t.Errorf("%v, bent, has no curve", name)
		}
	}
}

// BenchmarkFlatten finds the curve of a photographed page of the size of A4, and resamples it.
func BenchmarkFlatten(b *testing.B) {
	photograph, size := scans.Gray(b, "curved", "01"), image.Pt(2480, 3508)
	page, err := geometry.Resample(b.Context(), raster.NewImage(photograph), geometry.Window{From: photograph.Bounds(), Size: size}, size)
	if err != nil {
		b.Fatal(err)
	}
	curve := find(b, page.Planes[0]).Curve
	b.Run("find", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			find(b, page.Planes[0])
		}
	})
	b.Run("resample", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if _, err := geometry.Resample(b.Context(), page, curve, size); err != nil {
				b.Fatal(err)
			}
		}
	})
}
