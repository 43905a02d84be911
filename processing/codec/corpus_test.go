package codec_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// drawnByPoppler returns the top left pixels of a page as pdftoppm draws it.
func drawnByPoppler(t *testing.T, path string, index int, page *codec.Page) *raster.Image {
	t.Helper()
	out, number, size := filepath.Join(t.TempDir(), "page"), strconv.Itoa(index+1), page.Image.Bounds().Size()
	tool(t, "pdftoppm", "-q", "-singlefile", "-f", number, "-r", fmt.Sprint(page.Resolution.X), "-W", strconv.Itoa(size.X), "-H", strconv.Itoa(size.Y), path, out)
	return must(codec.Read(t.Context(), out+".ppm", 0)).Image
}

func TestCorpusPDFsReadAsPopplerShowsThem(t *testing.T) {
	for name, sizes := range map[string]string{
		"jbig2":          "1000x1520@300",
		"jbig2-turned":   "2550x3300@300 3300x2550@300 2550x3300@300 3300x2550@300",
		"copier-stencil": "2551x3296@300",
		"layers":         "2464x3485@298 drawn",
		"inline":         "2400x1800@300 drawn",
		"with-text":      "2550x3300@300",
		"owner-password": "1914x930@300",
		"cover-page":     "2479x3508@300 drawn 1914x930@300",
		"footer-line":    "1240x1754@300 drawn",
		"logo":           "1240x1754@300 drawn",
		"tilted":         "1240x1754@300 drawn",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := corpus.Path(t, "files", name+".pdf")
			file := must(codec.Open(path))
			defer file.Close()
			var got []string
			for i, header := range file.Pages() {
				got = append(got, fmt.Sprintf("%dx%d@%.0f", header.W, header.H, header.Resolution.X))
				if i > 1 {
					continue
				}
				page := must(file.Read(t.Context(), i))
				if strings.Contains(fmt.Sprint(page.Notes), "drawn") {
					got = append(got, "drawn")
				}
				// Poppler stretches pictures by a pixel, so only blocks of 16 × 16 are compared.
				coarse := func(g *raster.Gray) *raster.Gray { return g.Halve().Halve().Halve().Halve() }
				ours, theirs := page.Image.EachPlane(coarse), drawnByPoppler(t, path, i, page).EachPlane(coarse)
				blank := ours.EachPlane(func(g *raster.Gray) *raster.Gray { return raster.NewGray(g.W, g.H).Map(&[256]uint8{g.At(g.W/2, 1)}) })
				rounding := map[string]float64{"tilted": 2}[name] // PDFium rounds down twice as it turns a picture
				if difference, content := meanError(ours, theirs), meanError(blank, theirs); difference > rounding+content/4 {
					t.Errorf("page %d differs by %.2f levels, and an empty one by %.2f", i+1, difference, content)
				}
			}
			if strings.Join(got, " ") != sizes {
				t.Errorf("got %s, want %s", got, sizes)
			}
		})
	}
}

func TestCorpusPDFsKeepTheirOwnPixels(t *testing.T) {
	for _, name := range []string{"jbig2", "owner-password", "footer-line"} {
		path, out := corpus.Path(t, "files", name+".pdf"), filepath.Join(t.TempDir(), "picture")
		tool(t, "pdfimages", "-q", "-png", path, out)
		got, want := must(codec.Read(t.Context(), path, 0)).Image, must(corpus.ReadPNG(out+"-000.png"))
		if above := want.Bounds(); name == "footer-line" {
			above.Max.Y -= 40
			got, want = got.Crop(above), want.Crop(above)
		}
		if difference := meanError(got, want); difference != 0 {
			t.Errorf("%s differs by %.3f levels", name, difference)
		}
	}
}

func TestCorpusTextIsCarriedOver(t *testing.T) {
	source := corpus.Path(t, "files", "with-text.pdf")
	page := must(codec.Read(t.Context(), source, 0))
	path := written(t, codec.PDF, codec.Options{}, codec.Sheet{Picture: page.Image.Luma().Threshold(127), Resolution: page.Resolution, Text: textOf(source)})
	unmatched := map[string]int{}
	for sign, file := range map[int]string{1: source, -1: path} {
		for word := range strings.FieldsSeq(strings.ReplaceAll(tool(t, "pdftotext", file, "-"), "ﬁ", "fi")) {
			if unmatched[word] += sign; unmatched[word] == 0 {
				delete(unmatched, word)
			}
		}
	}
	if count := textOf(path).WordCount(); len(unmatched) > 0 || count < 729 {
		t.Errorf("%d words; lost or gained: %v", count, unmatched)
	}
}

func TestCorpusOfOtherFiles(t *testing.T) {
	path, out := corpus.Path(t, "files", "high-throughput.j2k"), filepath.Join(t.TempDir(), "page.pgm")
	tool(t, "opj_decompress", "-i", path, "-o", out)
	expectPage(t, path, must(codec.Read(t.Context(), out, 0)).Image, 0)
	expectPage(t, corpus.Path(t, "files", "linear-16bit.tif"), corpus.PNG(t, "dibco", "2009", "pages", "H04.png"), 0.1)
	expectAll(t, fmt.Sprint(must(codec.Read(t.Context(), corpus.Path(t, "files", "fax-short-lines.tif"), 0)).Notes), "2 lines")
	if _, err := codec.Read(t.Context(), corpus.Path(t, "files", "lossless-jpeg.tif"), 0); err != nil && !errors.Is(err, codec.ErrUnsupported) {
		t.Errorf("lossless JPEG: %v", err)
	}
}
