package leaf

import (
	"context"
	"encoding/json"
	"image"
	"image/jpeg"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"inklift/processing/internal/rowwise"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// drawing is a grey scan in the making.
type drawing struct{ *raster.Gray }

const paperGrey, inkGrey, bedGrey = 215, 40, 20

func newDrawing(w, h int, ground uint8) drawing {
	d := drawing{raster.NewGray(w, h)}
	d.fill(d.Bounds(), ground)
	return d
}

func (d drawing) fill(r image.Rectangle, grey uint8) {
	r = r.Intersect(d.Bounds())
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			d.Row(y)[x] = grey
		}
	}
}

// write fills a rectangle with lines of letters shaped like an n.
func (d drawing) write(r image.Rectangle, grey uint8) {
	random := rand.New(rand.NewPCG(uint64(r.Min.X), 1))
	for y := r.Min.Y; y+9 <= r.Max.Y; y += 18 {
		for x := r.Min.X; x+6 <= r.Max.X; x += 9 + 7*(random.IntN(5)/4) {
			d.fill(image.Rect(x, y, x+2, y+9), grey)
			d.fill(image.Rect(x, y, x+6, y+2), grey)
			d.fill(image.Rect(x+4, y, x+6, y+9), grey)
		}
	}
}

// fold darkens the paper towards a column.
func (d drawing) fold(x, from, to int) {
	for away, grey := range []uint8{70, 110, 140, 165, 180, 190, 197, 202, 206, 209, 211, 213} {
		d.fill(image.Rect(x-away, from, x-away+1, to), grey)
		d.fill(image.Rect(x+away, from, x+away+1, to), grey)
	}
}

func (d drawing) find(t *testing.T, options Options) (Result, *raster.Bitmap) {
	t.Helper()
	found, err := Find(t.Context(), raster.NewImage(d.Gray), options)
	if err != nil || found.Outline == nil {
		t.Fatalf("no outline: %v", err)
	}
	return found, found.Surround(d.W, d.H)
}

func check(t *testing.T, mask *raster.Bitmap, gone bool, parts ...image.Rectangle) {
	t.Helper()
	for _, r := range parts {
		if masked, area := mask.Crop(r).Count(), r.Dx()*r.Dy(); gone && masked < area || !gone && masked > 0 {
			t.Errorf("%d of the %d pixels of %v are masked", masked, area, r)
		}
	}
}

var (
	leafArea = image.Rect(150, 50, 560, 670)
	textArea = image.Rect(210, 120, 500, 600)
)

func leafOn(ground uint8) drawing {
	d := newDrawing(620, 720, ground)
	d.fill(leafArea, paperGrey)
	d.write(textArea, inkGrey)
	return d
}

func around(r, scan image.Rectangle) []image.Rectangle {
	return []image.Rectangle{
		image.Rect(0, 0, r.Min.X, scan.Max.Y), image.Rect(r.Max.X, 0, scan.Max.X, scan.Max.Y),
		image.Rect(0, 0, scan.Max.X, r.Min.Y), image.Rect(0, r.Max.Y, scan.Max.X, scan.Max.Y),
	}
}

func TestAnySurroundGoesAndNotesAtTheEdgeStay(t *testing.T) {
	cloth := leafOn(0)
	for i, level := range corpus.Noise(1, cloth.W, cloth.H).Pix {
		if !image.Pt(i%cloth.W, i/cloth.W).In(leafArea) {
			cloth.Pix[i] = 50 + level/5
		}
	}
	ruler := leafOn(bedGrey)
	ruler.fill(image.Rect(40, 200, 110, 620), 250)
	ruler.write(image.Rect(50, 210, 100, 610), inkGrey)
	for name, d := range map[string]drawing{"black": leafOn(bedGrey), "grey": leafOn(120), "white": leafOn(252), "cloth": cloth, "ruler": ruler} {
		t.Run(name, func(t *testing.T) {
			folio, note := image.Rect(538, 55, 553, 64), image.Rect(154, 300, 187, 327)
			d.write(folio, paperGrey-35)
			d.write(note, inkGrey)
			found, mask := d.find(t, Options{})
			check(t, mask, true, around(leafArea.Inset(-2), d.Bounds())...) // beside a note, the cut keeps to the outside of the edge
			check(t, mask, false, textArea, folio, note)
			if found.Unsure != nil || found.Gutter != nil {
				t.Errorf("unsure of %v, with a gutter at %v", found.Unsure, found.Gutter)
			}
		})
	}
}

func TestOtherLeavesClampsAndTheFacingPageGo(t *testing.T) {
	d := leafOn(bedGrey)
	stack, clamp, facing := image.Rect(130, 50, 150, 670), image.Rect(330, 50, 360, 85), image.Rect(560, 50, 620, 670)
	d.fill(stack, 170)
	for x := 133; x < 150; x += 4 {
		d.fill(image.Rect(x, 50, x+1, 670), 110)
	}
	d.fill(clamp, bedGrey)
	d.fill(facing, paperGrey)
	d.fold(560, 50, 670)
	d.write(image.Rect(594, 120, 630, 600), inkGrey)
	_, mask := d.find(t, Options{})
	check(t, mask, true, stack, clamp, facing)
	check(t, mask, false, textArea)
}

func TestTheLastColumnOfATableIsNotTheFacingPage(t *testing.T) {
	d := leafOn(bedGrey)
	column := image.Rect(566, 120, 620, 600)
	d.fill(image.Rect(560, 50, 620, 670), paperGrey)
	d.fill(image.Rect(560, 50, 562, 670), inkGrey)
	d.write(column, inkGrey)
	_, mask := d.find(t, Options{})
	check(t, mask, false, textArea, column)
}

func TestASpreadKeepsBothPagesAndLosesItsGutter(t *testing.T) {
	d := newDrawing(900, 620, bedGrey)
	verso, recto := image.Rect(90, 100, 390, 520), image.Rect(510, 100, 810, 300)
	d.fill(image.Rect(40, 40, 860, 580), paperGrey)
	d.fold(450, 40, 580)
	d.write(verso, inkGrey)
	d.write(recto, inkGrey)
	_, mask := d.find(t, Options{})
	check(t, mask, true, image.Rect(446, 0, 455, 620), image.Rect(860, 0, 900, 620))
	check(t, mask, false, verso, recto)
}

func TestANearlyEmptyPageOfASpreadStays(t *testing.T) {
	for _, words := range []image.Rectangle{{}, image.Rect(640, 200, 670, 209)} {
		d := newDrawing(900, 620, bedGrey)
		d.fill(image.Rect(40, 40, 860, 580), paperGrey)
		d.fold(460, 40, 580)
		d.fill(image.Rect(455, 40, 466, 580), bedGrey)
		d.write(image.Rect(90, 100, 390, 520), inkGrey)
		d.write(words, paperGrey-50)
		_, mask := d.find(t, Options{})
		check(t, mask, false, image.Rect(510, 60, 840, 560))
	}
}

func TestASideWithWritingBeyondItIsLeftAloneUnlessInsistedOn(t *testing.T) {
	d := leafOn(bedGrey)
	slip := image.Rect(20, 200, 120, 400)
	d.fill(slip, paperGrey)
	d.write(slip.Inset(12), inkGrey)
	found, mask := d.find(t, Options{})
	check(t, mask, false, slip.Inset(12), textArea)
	if len(found.Unsure) != 1 || !slip.In(found.Unsure[0]) {
		t.Errorf("unsure of %v", found.Unsure)
	}
	found, mask = d.find(t, Options{Insist: true})
	if check(t, mask, true, slip); found.Unsure != nil {
		t.Errorf("still unsure of %v", found.Unsure)
	}
}

func TestRealScansKeepTheirLines(t *testing.T) {
	for _, name := range []string{"print/01", "print/27", "print/47", "hand/07", "spread/09", "typescript/05"} {
		path := corpus.Path(t, "scans", name+".jpg")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			scan, lines := readScan(t, path)
			found, err := Find(t.Context(), scan, Options{})
			if err != nil || found.Outline == nil {
				t.Fatalf("no outline: %v", err)
			}
			// The outlines of the lines are loose, and may overhang the leaf a little.
			if cut := found.Surround(lines.W, lines.H).And(lines).Count(); 200*cut > lines.Count() {
				t.Errorf("%d of the lines' %d pixels are cut", cut, lines.Count())
			}
		})
	}
}

// readScan returns a scan of the corpus and the mask of its written lines.
func readScan(tb testing.TB, path string) (*raster.Image, *raster.Bitmap) {
	tb.Helper()
	read := func(path string) *os.File {
		file, err := os.Open(path)
		if err != nil {
			tb.Fatal(err)
		}
		tb.Cleanup(func() { _ = file.Close() })
		return file
	}
	scan, err := jpeg.Decode(read(path))
	if err != nil {
		tb.Fatal(err)
	}
	var truth struct{ Lines []struct{ Outline []int } }
	if err := json.NewDecoder(read(path[:len(path)-len("jpg")] + "json")).Decode(&truth); err != nil {
		tb.Fatal(err)
	}
	lines := raster.NewBitmap(scan.Bounds().Dx(), scan.Bounds().Dy())
	for _, line := range truth.Lines {
		var polygon []image.Point
		for xy := range slices.Chunk(line.Outline, 2) {
			polygon = append(polygon, image.Pt(xy[0], xy[1]))
		}
		fill(lines, polygon, true)
	}
	return raster.FromStd(scan), lines
}

func TestReduceIsTheMeanOfEachSquare(t *testing.T) {
	g := corpus.Noise(2, 61, 23)
	for scale := 1; scale <= 7; scale++ {
		small := reduce(g, scale)
		for i, got := range small.Pix {
			sum := 0
			for n := range scale * scale {
				sum += int(g.At(i%small.W*scale+n%scale, i/small.W*scale+n/scale))
			}
			if want := (sum + scale*scale/2) / (scale * scale); int(got) != want {
				t.Fatalf("scale %d, pixel %d: got %d, want %d", scale, i, got, want)
			}
		}
	}
}

func TestClosingFollowsItsDefinition(t *testing.T) {
	g := corpus.Noise(3, 5, 30)
	extreme := func(cells []uint8, pick func([]uint8) uint8) []uint8 {
		out := make([]uint8, len(cells))
		for i := range out {
			var column []uint8
			for y := max(i/g.W-closingReach, 0); y <= min(i/g.W+closingReach, g.H-1); y++ {
				column = append(column, cells[y*g.W+i%g.W])
			}
			out[i] = pick(column)
		}
		return out
	}
	if !slices.Equal(closeAlong(g.Pix, g.W, rowwise.Higher, rowwise.Lower), extreme(extreme(g.Pix, slices.Max), slices.Min)) {
		t.Error("the closing differs")
	}
}

func TestATracedComponentFillsToItself(t *testing.T) {
	want := raster.NewBitmap(40, 30)
	for _, r := range []image.Rectangle{image.Rect(5, 0, 20, 9), image.Rect(0, 8, 9, 30), image.Rect(19, 4, 40, 5), image.Rect(9, 20, 12, 22)} {
		want.Fill(r, true)
	}
	touching := want.Clone()
	touching.Fill(image.Rect(12, 22, 20, 26), true) // at a corner only
	got := raster.NewBitmap(40, 30)
	if fill(got, trace(touching, image.Pt(5, 0)), true); !got.Equal(want) {
		t.Errorf("%d pixels, want %d", got.Count(), want.Count())
	}
}

func TestRandomBlocksNeverBreakTheSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 150 {
		d := newDrawing(60+random.IntN(200), 60+random.IntN(200), uint8(random.IntN(256)))
		for range random.IntN(12) {
			d.fill(image.Rect(random.IntN(d.W+80)-40, random.IntN(d.H+80)-40, random.IntN(d.W+80)-40, random.IntN(d.H+80)-40), uint8(random.IntN(256)))
		}
		found, err := Find(t.Context(), raster.NewImage(d.Gray), Options{Insist: random.IntN(2) == 0})
		if err != nil || slices.ContainsFunc(found.Outline, func(p image.Point) bool { return !p.In(image.Rect(0, 0, d.W+1, d.H+1)) }) {
			t.Fatalf("a scan of %v has the outline %v: %v", d.Bounds(), found.Outline, err)
		}
	}
}

func TestFindStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, raster.NewImage(leafOn(bedGrey).Gray), Options{}); err == nil {
		t.Error("no error")
	}
}

func BenchmarkFind(b *testing.B) {
	book, _ := readScan(b, corpus.Path(b, "scans", "print/01.jpg"))
	for name, scan := range map[string]*raster.Image{"A4": raster.NewImage(corpus.A4(b)), "colour book": book} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Find(b.Context(), scan, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
