package codec_test

import (
	"bytes"
	"context"
	"image"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

var scripts = []string{
	"Köln) \\ ET (1789) <&> ſ", "Ἐν ἀρχῇ ἦν ὁ λόγος", "Метрическая книга", "שלום עולם טוב", "كتاب التاريخ الكبير", "हिन्दी पुस्तक", "古文書 𠮷田 𝔄",
}

// layerOf sets lines on a page of 900 × 600 pixels.
func layerOf(lines []string) (layer textlayer.Layer) {
	for i, text := range lines {
		var line textlayer.Line
		x, fromRight := 20, unicode.In([]rune(strings.Trim(text, "("))[0], unicode.Hebrew, unicode.Arabic)
		for word := range strings.FieldsSeq(text) {
			box := image.Rect(x, 20+70*i, x+25*len([]rune(word)), 70+70*i)
			if x = box.Max.X + 25; fromRight {
				box.Min.X, box.Max.X = 900-box.Max.X, 900-box.Min.X
			}
			line.Words = append(line.Words, textlayer.Word{Text: word, Box: textlayer.QuadOf(box)})
		}
		layer = append(layer, line)
	}
	return layer
}

func textSheet(layer textlayer.Layer) codec.Sheet {
	return codec.Sheet{Picture: hatched(900, 600), Resolution: dpi300, Text: layer}
}

// hatched returns a page that passes for writing everywhere.
func hatched(w, h int) *raster.Bitmap {
	page := raster.NewBitmap(w, h)
	for i := range w * h {
		page.Set(i%w, i/w, (i%w+i/w)%12 < 3)
	}
	return page
}

func textOf(path string) textlayer.Layer {
	file := must(codec.Open(path))
	defer file.Close()
	return must(file.Text(context.Background(), 0)).Layer
}

// expectWords compares words and their corners, in any order.
func expectWords(t *testing.T, got, want textlayer.Layer, pixels float64) {
	t.Helper()
	if got.WordCount() != want.WordCount() {
		t.Errorf("%d words, want %d:\n%s", got.WordCount(), want.WordCount(), got)
	}
	for _, line := range want {
		for _, word := range line.Words {
			matches := func(other textlayer.Word) bool {
				for i, p := range other.Box {
					if dx, dy := p.X-word.Box[i].X, p.Y-word.Box[i].Y; dx*dx+dy*dy > pixels*pixels {
						return false
					}
				}
				return other.Text == word.Text
			}
			if !slices.ContainsFunc(got, func(l textlayer.Line) bool { return slices.ContainsFunc(l.Words, matches) }) {
				t.Fatalf("no %v in\n%#v", word, got)
			}
		}
	}
}

func TestTextInAnyScriptIsSearchable(t *testing.T) {
	for _, line := range scripts {
		layer := layerOf([]string{line})
		path := written(t, codec.PDF, codec.Options{}, textSheet(layer))
		expectAll(t, tool(t, "pdftotext", path, "-"), line)
		got := textOf(path)
		if expectWords(t, got, layer, 1); got.String() != line+"\n" {
			t.Errorf("read %q back as %q", line, got)
		}
	}
}

func TestBracketsKeepTheirDirection(t *testing.T) {
	for _, line := range []string{
		"שלום (עולם) טוב", "(שלום עולם) טוב [מאוד].", "ספר (1892) ישן", "ספר(ים) ישן (מאוד)", "שלום ( עולם ) טוב", "ספר(ים) ישן", "ספר (Book) ישן גדול",
		"كتاب (التاريخ) «الكبير»", "see (שלום) and more here", "שנת 1892 טובה", "בשנת 1892, ואחר כך",
	} {
		path := written(t, codec.PDF, codec.Options{}, textSheet(layerOf([]string{line})))
		for range 2 {
			layer := textOf(path)
			if layer.String() != line+"\n" {
				t.Errorf("read %+q back as %+q", line, layer)
			}
			path = written(t, codec.PDF, codec.Options{}, textSheet(layer))
		}
	}
}

func TestTextIsInvisible(t *testing.T) {
	path := written(t, codec.PDF, codec.Options{}, codec.Sheet{Picture: raster.NewBitmap(900, 600), Resolution: dpi300, Text: layerOf(scripts)})
	tool(t, "qpdf", "--check", path)
	tool(t, "pdftoppm", "-r", "300", "-png", "-singlefile", path, path)
	if ink := must(corpus.ReadPNG(path + ".png")).Luma().Threshold(254).Count(); ink > 0 {
		t.Errorf("%d pixels can be seen", ink)
	}
}

func TestTextFollowsThePage(t *testing.T) {
	layer, size := layerOf(scripts[:3]), image.Pt(900, 600)
	same := func(p textlayer.Point) textlayer.Point { return p }
	tilted := layer.Map(func(p textlayer.Point) textlayer.Point {
		return textlayer.Point{X: 0.995*p.X - 0.1*p.Y + 40, Y: 0.1*p.X + 0.995*p.Y}
	}, size)
	expectWords(t, textOf(written(t, codec.PDF, codec.Options{}, textSheet(tilted))), tilted, 1.5)

	path := written(t, codec.PDF, codec.Options{}, textSheet(layer))
	changed := filepath.Join(t.TempDir(), "changed.pdf")
	tool(t, "qpdf", "--rotate=90", path, changed)
	turned := layer.Map(func(p textlayer.Point) textlayer.Point { return textlayer.Point{X: 600 - p.Y, Y: p.X} }, image.Pt(600, 900))
	expectWords(t, textOf(changed), turned, 1)
	sheet := codec.Sheet{Picture: hatched(600, 900), Resolution: dpi300, Text: turned}
	expectWords(t, textOf(written(t, codec.PDF, codec.Options{}, sheet)), turned, 1)

	tool(t, "qpdf", "--encrypt", "", "owner", "256", "--", path, changed)
	expectWords(t, textOf(changed), layer, 1)
	cropped := bytes.Replace(must(os.ReadFile(path)), []byte("/MediaBox"), []byte("/CropBox [0 0 72 144] /MediaBox"), 1)
	expectWords(t, textOf(saved(t, cropped)), layer.Map(same, image.Pt(300, 600)), 1)
}

func TestJBIG2IsLossless(t *testing.T) {
	pictures := []*raster.Bitmap{raster.NewBitmap(1, 1), raster.NewBitmap(70, 9).Invert(), corpus.Tile(reference("grey").Planes[0], 640, 99).Threshold(140)}
	for i, level := range []int{0, 8, 127, 250} {
		pictures = append(pictures, corpus.Noise(uint64(i), 255+i, 300).Threshold(level))
	}
	for i, picture := range pictures {
		path, want := written(t, codec.PDF, codec.Options{JBIG2: true}, codec.Sheet{Picture: picture, Resolution: dpi300}), raster.NewImage(picture.Gray())
		expectPage(t, path, want, 0)
		tool(t, "pdfimages", "-jbig2", path, path)
		tool(t, "jbig2dec", "-e", "-t", "pbm", "-o", path+".pbm", path+"-000.jb2e")
		if meanError(must(codec.Read(t.Context(), path+".pbm", 0)).Image, want) != 0 {
			t.Errorf("jbig2dec gives other pixels for picture %d", i)
		}
	}
}

func TestJBIG2IsSmallerThanGroup4(t *testing.T) {
	sheet := codec.Sheet{Picture: must(codec.Read(t.Context(), corpus.Path(t, "files", "with-text.pdf"), 0)).Image.Luma().Threshold(127), Resolution: dpi300}
	size := func(options codec.Options) int64 { return must(os.Stat(written(t, codec.PDF, options, sheet))).Size() }
	if small, usual := size(codec.Options{JBIG2: true}), size(codec.Options{}); float64(small) > 0.85*float64(usual) {
		t.Errorf("%d bytes against %d", small, usual)
	}
}

// illustrated has a grey area, and a triangle of colour over it. Ink crosses both.
func illustrated() codec.Sheet {
	ink, triangle := raster.NewBitmap(900, 600), raster.NewBitmap(256, 128)
	ink.Fill(image.Rect(0, 150, 900, 153), true)
	ink.Fill(image.Rect(701, 400, 702, 500), true)
	ramp := raster.NewGray(256, 128)
	for i := range ramp.Pix {
		ramp.Pix[i] = uint8(40 + i%256*3/4)
		triangle.Set(i%256, i/256, i%256 < 2*(i/256))
	}
	return codec.Sheet{Picture: ink, Resolution: dpi300, Record: []byte("{}"), Areas: []codec.Area{
		{At: image.Pt(31, 77), Image: raster.NewImage(ramp)},
		{At: image.Pt(200, 101), Image: raster.NewImage(ramp, ramp.Invert(), ramp), Shape: triangle},
	}}
}

func TestPictureAreas(t *testing.T) {
	sheet := illustrated()
	want := sheet.Flattened().(*raster.Image)
	for at, colour := range map[image.Point][3]uint8{
		{31, 77}: {40, 40, 40}, {200, 220}: {40, 215, 40}, {231, 102}: {190, 190, 190}, {400, 102}: {255, 255, 255}, {210, 151}: {0, 0, 0},
	} {
		if r, g, b := want.RGB(); [3]uint8{r.At(at.X, at.Y), g.At(at.X, at.Y), b.At(at.X, at.Y)} != colour {
			t.Errorf("the pixel at %v is not %v", at, colour)
		}
	}
	expectPage(t, written(t, codec.TIFF, codec.Options{}, sheet), want, 0)
	expectPage(t, written(t, codec.PNG, codec.Options{}, sheet), want, 0)
	for coding, options := range map[string]codec.Options{"ccitt": {}, "jbig2": {JBIG2: true}} {
		path := written(t, codec.PDF, options, sheet)
		if page := expectPage(t, path, want, 0.1); !page.Image.Luma().Threshold(0).Equal(sheet.Picture.(*raster.Bitmap)) {
			t.Errorf("%s: the ink changed", coding)
		}
		if list := tool(t, "pdfimages", "-list", path); !regexp.MustCompile(`(?s)gray +1 +8 +jpeg.*rgb +3 +8 +jpeg.*stencil +900 +600 +- +1 +1 +` + coding).MatchString(list) {
			t.Errorf("the layers are\n%s", list)
		}
		tool(t, "pdftoppm", "-r", "300", "-png", "-singlefile", path, path)
		if difference := meanError(must(corpus.ReadPNG(path+".png")), want); difference > 1 {
			t.Errorf("%s: Poppler shows a page that differs by %.2f levels", coding, difference)
		}
	}
	if sheet.Areas = sheet.Areas[:1]; len(sheet.Flattened().(*raster.Image).Planes) != 1 {
		t.Error("a grey area made a colour page")
	}
	sheet.Areas[0].At.X = 700
	w := must(codec.Create(filepath.Join(t.TempDir(), "a.png"), codec.PNG, codec.Options{}))
	defer w.Abort()
	if err := w.Add(sheet); err == nil {
		t.Error("an area beyond the page was accepted")
	}
}

func TestAPictureAreaHoldsNothingThatThePageHides(t *testing.T) {
	ink, shape, secret := raster.NewBitmap(96, 32), raster.NewBitmap(96, 32).Invert(), hatched(96, 32)
	secret.Fill(image.Rect(0, 0, 32, 32), false)
	shape.Fill(image.Rect(32, 0, 64, 32), false)
	ink.Fill(image.Rect(64, 0, 96, 32), true)
	path := written(t, codec.PDF, codec.Options{}, codec.Sheet{Picture: ink, Resolution: dpi300, Areas: []codec.Area{{Image: raster.NewImage(secret.Gray()), Shape: shape}}})
	tool(t, "pdfimages", "-j", path, path)
	if dark := must(codec.Read(t.Context(), path+"-000.jpg", 0)).Image.Luma().Threshold(250).Count(); dark > 0 {
		t.Errorf("the picture in the file has %d hidden pixels", dark)
	}
}

// BenchmarkJBIG2 reports the size of the contest's true pages against Group 4.
func BenchmarkJBIG2(b *testing.B) {
	var sheets []codec.Sheet
	for _, path := range must(filepath.Glob(filepath.Join(corpus.Path(b, "dibco"), "*", "truth", "*.png"))) {
		sheets = append(sheets, codec.Sheet{Picture: must(corpus.ReadPNG(path)).Luma().Threshold(127), Resolution: dpi300})
	}
	size := func(options codec.Options) float64 {
		return float64(must(os.Stat(written(b, codec.PDF, options, sheets...))).Size())
	}
	usual, small := size(codec.Options{}), 0.0
	for b.Loop() {
		small = size(codec.Options{JBIG2: true})
	}
	b.ReportMetric(small/usual, "of-Group-4")
	b.ReportMetric(float64(len(sheets)), "pages")
}
