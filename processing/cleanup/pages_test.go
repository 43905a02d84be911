package cleanup_test

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"inklift/processing/cleanup"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

var loadedPages []corpus.Page

// allPages reads the corpus once for all tests.
func allPages(t *testing.T) []corpus.Page {
	t.Helper()
	if loadedPages == nil {
		for _, set := range corpus.Sets {
			loadedPages = append(loadedPages, corpus.Set(t, set)...)
		}
	}
	return loadedPages
}

// somePages returns every other page, for the tests that alter each one.
func somePages(t *testing.T) (pages []corpus.Page) {
	t.Helper()
	for pair := range slices.Chunk(allPages(t), 2) {
		pages = append(pages, pair[0])
	}
	return pages
}

func nameOf(page corpus.Page) string { return page.Set + "/" + page.Name }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func prepare(t *testing.T, g *raster.Gray, values setting.Values) *cleanup.Prepared {
	t.Helper()
	return must(cleanup.Prepare(t.Context(), g, nil, values, cleanup.Known{}))
}

// decided lists the keys of the automatic decisions.
func decided(p *cleanup.Prepared) string {
	var keys []string
	for _, d := range p.Decided {
		keys = append(keys, d.Setting.Key)
	}
	return strings.Join(keys, " ")
}

func paint(w, h int, tone func(x, y int) float64) *raster.Gray {
	g := raster.NewGray(w, h)
	for y := range h {
		row := g.Row(y)
		for x := range row {
			row[x] = uint8(min(max(tone(x, y)+0.5, 0), 255))
		}
	}
	return g
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

// paper returns an empty leaf, lit from one side.
func paper(w, h int, grain float64) *raster.Gray {
	random := seeded(w)
	return paint(w, h, func(x, y int) float64 {
		return 195 + 25*float64(x)/float64(w) + 8*float64(y)/float64(h) + grain*random.NormFloat64()
	})
}

// lettering returns text in black on white, with its baseline starting at a point.
func lettering(w, h int, text string, size float64, at image.Point) *raster.Gray {
	g := raster.NewGray(w, h).Invert()
	face := must(opentype.NewFace(must(opentype.Parse(goregular.TTF)), &opentype.FaceOptions{Size: size, DPI: 72}))
	for i, line := range strings.Split(text, "\n") {
		dot := fixed.P(at.X, at.Y+int(1.5*size)*i)
		(&font.Drawer{Dst: g.Std().(*image.Gray), Src: image.Black, Face: face, Dot: dot}).DrawString(line)
	}
	return g
}

// inked darkens a leaf by depth grey levels where the lettering is black.
func inked(leaf, letters *raster.Gray, depth float64) *raster.Gray {
	return paint(leaf.W, leaf.H, func(x, y int) float64 {
		return float64(leaf.At(x, y)) - depth*float64(255-letters.At(x, y))/255
	})
}

// foxed adds soft oval spots of up to the given radius.
func foxed(leaf *raster.Gray, count int, radius float64) *raster.Gray {
	random, out := seeded(count), leaf.Clone()
	for range count {
		centre := image.Pt(random.IntN(leaf.W), random.IntN(leaf.H))
		wide := radius * (0.25 + 0.75*random.Float64())
		tall, depth := wide*(0.75+0.5*random.Float64()), 0.04+0.16*random.Float64()
		box := image.Rectangle{centre, centre}.Inset(-int(4 * wide)).Intersect(leaf.Bounds())
		for y := box.Min.Y; y < box.Max.Y; y++ {
			for x := box.Min.X; x < box.Max.X; x++ {
				away := math.Hypot(float64(x-centre.X)/wide, float64(y-centre.Y)/tall)
				out.Row(y)[x] = uint8(float64(out.At(x, y))*(1-depth*math.Exp(-away*away)) + 0.5)
			}
		}
	}
	return out
}

func compressed(g *raster.Gray, quality int) *raster.Gray {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, g.Std(), &jpeg.Options{Quality: quality}); err != nil {
		panic(err)
	}
	return raster.FromStd(must(jpeg.Decode(&file))).Luma()
}

// surround describes what a leaf is laid on.
type surround struct {
	name                     string
	left, top, right, bottom int
	tone, noise              float64
	slope                    float64 // by which the leaf is crooked
	blur                     float64 // pixels over which its edge fades
	dust                     bool
}

// lay returns the scan, the leaf's ink in it, and where the surround shows.
func (s surround) lay(leaf *raster.Gray, truth *raster.Bitmap) (scan *raster.Gray, ink, outside *raster.Bitmap) {
	w, h := leaf.W+s.left+s.right, leaf.H+s.top+s.bottom
	ink, outside = raster.NewBitmap(w, h), raster.NewBitmap(w, h)
	random := seeded(w)
	scan = paint(w, h, func(x, y int) float64 {
		x0, y0 := x-s.left, y-s.top
		u, v := x0+int(s.slope*float64(y0-leaf.H/2)), y0-int(s.slope*float64(x0-leaf.W/2))
		inside := min(u, v, leaf.W-1-u, leaf.H-1-v)
		if inside < 0 {
			outside.Set(x, y, true)
			return s.tone + s.noise*random.NormFloat64()
		}
		// Writing that the leaf's edge cuts through is not asked for.
		ink.Set(x, y, truth != nil && truth.At(u, v) && float64(inside) > 6+s.blur)
		return s.tone + (float64(leaf.At(u, v))-s.tone)*min(float64(inside+1)/(s.blur+1), 1)
	})
	for i := 0; s.dust && i < 150; i++ {
		if x, y := random.IntN(w-2), random.IntN(h-2); outside.At(x, y) && outside.At(x+1, y+1) {
			copy(scan.Row(y)[x:], []uint8{150, 190})
			copy(scan.Row(y + 1)[x:], []uint8{170, 120})
		}
	}
	return scan, ink, outside
}

var beds = []surround{
	{name: "all round", left: 90, top: 90, right: 90, bottom: 90, tone: 14, noise: 3},
	{name: "one side", left: 60, tone: 0},
	{name: "two sides", right: 300, bottom: 200, tone: 25, noise: 2, dust: true},
	{name: "three sides", left: 25, top: 12, bottom: 40, tone: 10, noise: 2, blur: 3},
	{name: "crooked", left: 70, top: 70, right: 70, bottom: 70, tone: 18, noise: 3, slope: 0.04},
	{name: "wedges", tone: 5, noise: 1, slope: -0.03},
	{name: "noisy", left: 120, top: 50, right: 40, bottom: 80, tone: 28, noise: 10, dust: true},
	{name: "dark grey", left: 80, top: 80, right: 80, bottom: 80, tone: 58, noise: 4, blur: 6},
	{name: "thin", left: 6, top: 6, right: 6, bottom: 6, tone: 8, noise: 2},
}
