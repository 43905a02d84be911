package tesseract

import (
	"context"
	"errors"
	"image"
	"image/draw"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"inklift/processing/codec/textlayer"
	"inklift/processing/raster"
	"inklift/testkit/need"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fake puts a shell script in the place of Tesseract.
func fake(t *testing.T, script string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "tesseract"), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestWordsAreFoundWhereTheyWereDrawn(t *testing.T) {
	need.Tool(t, "tesseract")
	canvas := image.NewGray(image.Rect(0, 0, 900, 240))
	draw.Draw(canvas, canvas.Rect, image.White, image.Point{}, draw.Src)
	pen := font.Drawer{Dst: canvas, Src: image.Black, Face: must(opentype.NewFace(must(opentype.Parse(goregular.TTF)), &opentype.FaceOptions{Size: 12, DPI: 300}))}
	const text = "Baptisms & burials of the parish\nwere kept in a chest\n"
	var drawn []image.Rectangle
	for i, line := range strings.Split(text, "\n") {
		pen.Dot = fixed.P(40, 90+70*i)
		for word := range strings.FieldsSeq(line) {
			b, _ := pen.BoundString(word)
			drawn = append(drawn, image.Rect(b.Min.X.Round(), b.Min.Y.Round(), b.Max.X.Round(), b.Max.Y.Round()))
			pen.DrawString(word + " ")
		}
	}
	recognizer := must(New(t.Context(), " ENG"))
	layer := must(recognizer.Recognize(t.Context(), raster.FromStd(canvas).Luma().Threshold(127), raster.Resolution{X: 300, Y: 300}, 0))
	if layer.String() != text {
		t.Fatalf("read %q", layer)
	}
	for i, word := range slices.Concat(layer[0].Words, layer[1].Words) {
		if got := word.Box.Bounds(); !got.In(drawn[i].Inset(-3)) || !drawn[i].In(got.Inset(-3)) || !drawn[i].In(word.Body.Bounds().Inset(-4)) || word.Confidence < 0.5 {
			t.Errorf("%+v was drawn at %v", word, drawn[i])
		}
	}
	if layer, err := recognizer.Recognize(t.Context(), raster.NewBitmap(200, 200), raster.Resolution{}, 0); layer != nil || err != nil {
		t.Errorf("an empty page gave %q, %v", layer, err)
	}
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	fake(t, `printf 'List of available languages (3):\nosd\nlat\ndeu\n'`)
	if got := must(Languages(t.Context())); !slices.Equal(got, []string{"deu", "lat"}) {
		t.Errorf("languages %q", got)
	}
	if got := must(New(t.Context(), "Deu + lat")).Languages(); got != "deu+lat" {
		t.Errorf("languages %q", got)
	}
	for languages, want := range map[string]string{"deu+chi_sim": "tesseract-ocr-chi-sim", "de": "deu, lat", "": "like fra", "osd": "deu, lat"} {
		if _, err := New(t.Context(), languages); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q in it", languages, err, want)
		}
	}
	t.Setenv("PATH", t.TempDir())
	if _, err := New(t.Context(), "deu"); !errors.Is(err, ErrNotInstalled) {
		t.Errorf("without the program: %v", err)
	}
}

func recognizeBlank(ctx context.Context) error {
	_, err := (&Recognizer{"eng"}).Recognize(ctx, raster.NewBitmap(900, 900), raster.Resolution{}, 0)
	return err
}

func TestFailuresGiveTheirCause(t *testing.T) {
	for script, want := range map[string]string{"echo Image too large >&2; exit 1": "Image too large", "kill -SEGV $$": "segmentation", "echo words": "cannot be read", "echo '<a/>'": "no page"} {
		fake(t, script)
		if err := recognizeBlank(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestARunThatHangsIsStopped(t *testing.T) {
	fake(t, "exec sleep 3600")
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(50*time.Millisecond, cancel)
	if err := recognizeBlank(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	defer func(usual time.Duration) { timeLimit = usual }(timeLimit)
	timeLimit = 50 * time.Millisecond
	if err := recognizeBlank(t.Context()); err == nil || !strings.Contains(err.Error(), "was stopped") {
		t.Errorf("out of time: %v", err)
	}
}

const sampleHOCR = `<html><div class="ocr_page"><p class="ocr_par">
<span class="ocr_header" title="bbox 10 10 210 50; baseline 0.1 -20; x_size 30; x_descenders 6">
<span class="ocrx_word" title="bbox 110 20 210 50; x_wconf 90"><em>a&lt;b</em></span><span class="ocrx_word" title="bbox 1 1 2 2"> </span></span></p>
<p class="ocr_par"><span class="ocr_line" title="bbox 0 0 9 90; textangle 90"><span class="ocrx_word" title="bbox 0 0 9 90">up</span></span></p></div></html>`

func TestWordsFollowTheirLine(t *testing.T) {
	layer := must(parseHOCR([]byte(sampleHOCR)))
	if layer.String() != "a<b\n\nup\n" {
		t.Fatalf("read %q", layer)
	}
	if got, want := layer[0].Words[0].Body, (textlayer.Quad{{X: 110, Y: 16}, {X: 210, Y: 26}, {X: 210, Y: 56}, {X: 110, Y: 46}}); got != want {
		t.Errorf("on a slope: %v, want %v", got, want)
	}
	if got, want := layer[1].Words[0].Box, (textlayer.Quad{{X: 0, Y: 90}, {X: 0, Y: 0}, {X: 9, Y: 0}, {X: 9, Y: 90}}); got != want {
		t.Errorf("running upwards: %v, want %v", got, want)
	}
}

func FuzzHOCR(f *testing.F) {
	f.Add([]byte(sampleHOCR))
	f.Fuzz(func(t *testing.T, data []byte) {
		layer, _ := parseHOCR(data)
		for _, line := range layer {
			if len(line.Words) == 0 || line.Words[0].Text == "" {
				t.Fatalf("an empty line or word in %+v", layer)
			}
		}
	})
}
