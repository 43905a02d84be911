package spread

import (
	"context"
	"encoding/json"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"inklift/processing/geometry"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/testkit/scans"
)

const width, height = 900, 640

// scan is an invented page that a test draws on.
type scan struct{ *raster.Gray }

func paper() scan {
	s, random := scan{raster.NewGray(width, height)}, rand.New(rand.NewPCG(1, 2))
	for i := range s.Pix {
		s.Pix[i] = uint8(212 + random.IntN(6))
	}
	return s
}

func (s scan) box(left, top, right, bottom int, tone uint8) scan {
	for y := top; y < bottom; y++ {
		for x := left; x < right; x++ {
			s.Row(y)[x] = tone
		}
	}
	return s
}

func (s scan) text(left, right int) scan {
	random := rand.New(rand.NewPCG(uint64(left), 3))
	for y := 70; y < height-80; y += 15 {
		for x := left; x < right-6; x += 5 + random.IntN(4) {
			bar := y + random.IntN(7)
			s.box(x, y-2*random.IntN(2), x+2, y+8, 50).box(x, bar, x+5, bar+2, 50)
		}
	}
	return s
}

// fold darkens a line of the given half width by a share of its tone.
func (s scan) fold(at int, halfWidth, depth float64) scan {
	for i, tone := range s.Pix {
		s.Pix[i] = uint8(float64(tone) * (1 - depth*math.Exp(-math.Abs(float64(i%width-at))/halfWidth)))
	}
	return s
}

func (s scan) lines() scan {
	for y := 66; y < height-60; y += 30 {
		s.box(40, y, width-40, y+1, 60)
	}
	return s
}

func (s scan) turned(degrees float64) scan {
	page, _ := geometry.Transform{Size: s.Bounds().Size(), Angle: degrees, Crop: s.Bounds()}.Apply(context.Background(), raster.NewImage(s.Gray))
	return scan{page.Planes[0]}
}

func columns() scan { return paper().text(60, 410).text(490, 840) }

func find(t testing.TB, g *raster.Gray) (kind Kind, x, degrees float64) {
	t.Helper()
	found, err := Find(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	top, bottom := found.Gutter.Top, found.Gutter.Bottom
	return found.Kind, (top.X + bottom.X) / 2, math.Atan2(top.X-bottom.X, bottom.Y-top.Y) * 180 / math.Pi
}

func TestGuttersAreFound(t *testing.T) {
	for name, c := range map[string]struct {
		scan
		x, degrees float64
	}{
		"a shadow":                   {columns().fold(450, 15, 0.5), 450, 0},
		"a faint crease":             {columns().fold(450, 1.5, 0.04), 450, 0},
		"a faint, wide shadow":       {columns().fold(450, 20, 0.09), 450, 0},
		"slanted":                    {columns().fold(450, 4, 0.3).turned(7), 450, 7},
		"slanted the other way":      {columns().fold(450, 1.5, 0.1).turned(-3), 450, -3},
		"off centre":                 {paper().text(30, 300).text(380, 700).fold(340, 6, 0.3), 340, 0},
		"facing a blank page":        {paper().text(490, 840).fold(450, 10, 0.3), 450, 0},
		"a crease, and a blank page": {paper().text(490, 840).fold(450, 1.5, 0.1).fold(25, 1.5, 0.2).fold(875, 1.5, 0.2), 450, 0},
		"a ledger":                   {columns().lines().box(200, 0, 201, height, 90).box(700, 0, 701, height, 90).fold(450, 15, 0.5), 450, 0},
		"a negative":                 {scan{columns().fold(450, 5, 0.3).Invert()}, 450, 0},
		"at the side of the bed":     {paper().text(30, 300).text(380, 650).fold(340, 3, 0.2).box(680, 0, width, height, 15), 340, 0},
	} {
		if kind, x, degrees := find(t, c.Gray); kind != Spread || math.Abs(x-c.x) > 5 || math.Abs(degrees-c.degrees) > 0.7 {
			t.Errorf("%s: kind %d at %.0f, %.1f°", name, kind, x, degrees)
		}
	}
}

func TestSinglePagesStayWhole(t *testing.T) {
	for name, c := range map[string]struct {
		scan
		want Kind
	}{
		"a landscape letter":        {paper().text(60, 840), Single},
		"a creased letter":          {paper().text(60, 840).fold(450, 1.5, 0.15), Single},
		"two columns":               {columns(), Unsure},
		"two columns with a rule":   {columns().box(449, 55, 451, height-60, 50), Unsure},
		"a table of two columns":    {columns().lines().box(449, 66, 451, height-60, 50), Single},
		"upright rules":             {paper().text(60, 230).text(270, 430).text(470, 630).box(250, 0, 251, height, 90).box(450, 0, 451, height, 90).box(650, 0, 651, height, 90), Unsure},
		"one leaf on a white lid":   {paper().text(40, 400).box(452, 0, width, height, 225).box(450, 0, 452, height, 170), Unsure},
		"one leaf on a grey lid":    {paper().text(40, 400).box(450, 0, width, height, 140), Single},
		"an upright leaf, on black": {paper().text(250, 435).text(465, 650).fold(450, 2, 0.3).box(0, 0, 220, height, 10).box(680, 0, width, height, 10), Single},
		"blank":                     {paper(), Single},
		"black":                     {scan{raster.NewGray(width, height)}, Single},
		"one pixel":                 {scan{raster.NewGray(1, 1)}, Single},
		"noise":                     {scan{corpus.Noise(1, 97, 96)}, Single},
	} {
		if kind, x, _ := find(t, c.Gray); kind != c.want {
			t.Errorf("%s: kind %d at %.0f, want %d", name, kind, x, c.want)
		}
	}
}

// widened adds columns of one tone, on the left if their number is negative.
func widened(g *raster.Gray, columns int, tone uint8) *raster.Gray {
	wide := scan{raster.NewGray(g.W+abs(columns), g.H)}.box(0, 0, g.W+abs(columns), g.H, tone)
	for y := range g.H {
		copy(wide.Row(y)[max(-columns, 0):], g.Row(y))
	}
	return wide.Gray
}

func TestRealSpreads(t *testing.T) {
	for n := 1; n <= 10; n++ {
		name := fmt.Sprintf("%02d", n)
		var label struct{ Gutter float64 }
		if data, err := os.ReadFile(corpus.Path(t, "scans", "spread", name+".json")); err != nil || json.Unmarshal(data, &label) != nil {
			t.Fatalf("%s has no label: %v", name, err)
		}
		if n == 10 {
			label.Gutter = 372 // its label, 345, lies in the left page's text; the fold runs from (357, 31) to (388, 448)
		}
		g := scans.Gray(t, "spread", name)
		if g.W > 2*longestSide { // as Find would, but once for all the cases
			g, label.Gutter = g.Halve(), label.Gutter/2
		}
		for _, c := range []struct {
			columns int
			tone    uint8
		}{{0, 0}, {g.W / 7, 0}, {-g.W / 7, 0}, {g.W / 7, 255}, {-g.W / 7, 255}, {g.W / 7, g.At(5, 5)}, {-g.W / 7, 128}} {
			kind, x, _ := find(t, widened(g, c.columns, c.tone))
			if off := (x - float64(max(-c.columns, 0)) - label.Gutter) / float64(g.W); kind != Spread || math.Abs(off) > 0.025 {
				t.Errorf("%s, widened by %+v: kind %d, %.1f%% off", name, c, kind, 100*off)
			}
		}
		half := g.Crop(image.Rect(0, 0, int(label.Gutter)+g.W/20, g.H))
		if kind, _, _ := find(t, half); kind == Spread {
			t.Errorf("%s: its left page is split again", name)
		}
	}
}

func TestRealWidePagesStayWhole(t *testing.T) {
	for _, page := range [][2]string{{"plate", "02"}, {"print", "27"}, {"typescript", "04"}} {
		if kind, x, _ := find(t, scans.Gray(t, page[0], page[1])); kind == Spread {
			t.Errorf("%v is split at %.0f", page, x)
		}
	}
}

func BenchmarkFind(b *testing.B) {
	g := scans.Gray(b, "spread", "04")
	for b.Loop() {
		find(b, g)
	}
}
