package main

import (
	"encoding/json"
	"fmt"
	"image"
	"image/draw"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"inklift/app/recipe"
	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
	"inklift/processing/raster"
	"inklift/testkit/need"
)

func outputOf(t *testing.T, name string, args ...string) string {
	t.Helper()
	out, err := exec.Command(need.Tool(t, name), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, out)
	}
	return string(out)
}

func printed(t *testing.T, path, line string) {
	t.Helper()
	parsed, err := opentype.Parse(goregular.TTF)
	must(t, err)
	face, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: 11, DPI: 300})
	must(t, err)
	page := image.NewGray(image.Rect(0, 0, 600, 140))
	draw.Draw(page, page.Bounds(), image.White, image.Point{}, draw.Src)
	(&font.Drawer{Dst: page, Src: image.Black, Face: face, Dot: fixed.P(30, 80)}).DrawString(line)
	save(t, path, 300, raster.FromStd(page))
}

func TestASearchableBookResumesAndRepeats(t *testing.T) {
	need.Tool(t, "tesseract")
	inNewFolder(t)
	printed(t, "in/1.png", "The parish register")
	printed(t, "in/2.png", "Burials in winter")
	const line = "binarize in -o out/book.pdf --method otsu --raw --ocr ENG --jbig2 --text txt,hocr --text alto --manifest"
	if got := tally(t, 2, 0, 0, line); got.Pages[1].Words != 3 {
		t.Errorf("got %+v", got.Pages[1])
	}
	holds(t, "out", "book.pdf", "book.txt", "book.hocr", "book.xml", "book.pdf.sha256")
	mentions(t, outputOf(t, "pdftotext", "out/book.pdf", "-"), "The parish register", "Burials in winter")
	mentions(t, read(t, "out/book.pdf"), "/JBIG2Decode")
	mentions(t, read(t, "out/book.xml"), `CONTENT="Burials"`, "</alto>")
	if got := read(t, "out/book.txt"); got != "The parish register\n\fBurials in winter\n" {
		t.Errorf("the text is %q", got)
	}
	tally(t, 0, 2, 0, line)
	tally(t, 2, 0, 0, "binarize in -o again/book.pdf --settings out/book.pdf --text text,hocr,alto --manifest")
	sameFolders(t, "out", "again")
}

// fakeTesseract reads one word on every page, or fails while there is a file called "broken".
func fakeTesseract(t *testing.T) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("this test needs a shell")
	}
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "tesseract"), []byte(`#!/bin/sh
[ "$1" = --list-langs ] && { printf 'List\nlat\n'; exit; }
[ -e broken ] && { echo out of memory >&2; exit 1; }
echo "<html><body><div class='ocr_page' title='bbox 0 0 120 90'><p class='ocr_par'><span class='ocr_line' title='bbox 9 9 60 30'><span class='ocrx_word' title='bbox 9 9 60 30'>Anno</span></span></p></div></body></html>"
`), 0o777))
	t.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestAPageWhoseRecognitionFailsIsExportedAndTriedAgain(t *testing.T) {
	fakeTesseract(t)
	for _, out := range []string{"out", "book.pdf"} {
		inNewFolder(t, "in/1.png", "in/2.png")
		line := "binarize in --method otsu --ocr lat --text text -o " + out
		write(t, "broken", "")
		failed := tally(t, 2, 0, 0, line)
		mentions(t, fmt.Sprint(failed.Notes, failed.Pages[1].Notes), "text of 2 pages", "could not be recognised", "out of memory")
		must(t, os.Remove("broken"))
		tally(t, 2, 0, 0, line)
		if got := tally(t, 0, 2, 0, line).Pages[1]; got.Words != 1 || got.Notes != nil {
			t.Errorf("got %+v", got)
		}
	}
}

func TestTextFilesAreSuppliedAndNeverReplaceAnothersWork(t *testing.T) {
	fakeTesseract(t)
	inNewFolder(t, "in/1.png", "in/2.png", "in/3.png")
	const line = "binarize in -o out --method otsu --ocr lat --text text,hocr"
	write(t, "out/3.txt", "a transcription")
	mentions(t, tally(t, 2, 0, 1, line).Pages[2].Error, "3.txt is in the way")
	must(t, os.Remove("out/1.hocr"))
	write(t, "out/2.txt", "Anno, corrected")
	tally(t, 1, 1, 1, line)
	must(t, os.Remove("out/1.tif"))
	tally(t, 1, 1, 1, line)
	tally(t, 1, 0, 2, line+" --set rotate=90")
	mentions(t, strings.Join(tally(t, 3, 0, 0, "binarize in -o out --method otsu").Pages[1].Notes, " "), ".hocr file of its earlier export was removed")
	holds(t, "out", "1.tif", "2.tif", "3.tif", "2.txt", "3.txt")
	mentions(t, read(t, "out/2.txt")+read(t, "out/3.txt"), "corrected", "transcription")
	tally(t, 3, 0, 0, line+" --overwrite")
	for shard := range 2 {
		cli(t, exitDone, fmt.Sprintf("%s --json -o shards --shard %d/2", line, shard+1))
	}
	sameFolders(t, "out", "shards")
}

func TestRecognitionIsRefusedBeforeAnyWork(t *testing.T) {
	fakeTesseract(t)
	inNewFolder(t, "in/1.png")
	mentions(t, cli(t, exitUsage, "binarize in -o out/a.pdf --ocr fra").stderr, "tesseract-ocr-fra")
	mentions(t, cli(t, exitUsage, "binarize in -o out --ocr lat").stderr, "only a PDF", "--text")
	mentions(t, cli(t, exitUsage, "binarize in -o out --text doc").stderr, "hocr")
	t.Setenv("PATH", "")
	mentions(t, cli(t, exitUsage, "binarize in -o out/a.pdf --ocr lat").stderr, "install the package tesseract-ocr")
	holds(t, "out")
}

// worded writes a PDF whose words each lie on a row of strokes.
func worded(t *testing.T, path string) {
	t.Helper()
	page, layer := raster.NewBitmap(600, 400), textlayer.Layer{}
	for i, word := range []string{"alpha", "beta", "gamma", "delta"} {
		bar := image.Rect(0, 0, 100, 20).Add(image.Pt(60+i%2*340, 50+i*80))
		for x := bar.Min.X; x < bar.Max.X; x += 10 {
			page.Fill(image.Rect(x, bar.Min.Y, x+6, bar.Max.Y), true)
		}
		layer = append(layer, textlayer.Line{Words: []textlayer.Word{{Text: word, Box: textlayer.QuadOf(bar)}}})
	}
	file, err := codec.Create(path, codec.PDF, codec.Options{})
	must(t, err)
	must(t, file.Add(codec.Sheet{Picture: page, Resolution: raster.Resolution{X: 100, Y: 100}, Text: layer}))
	must(t, file.Commit())
}

func TestAPDFsOwnWordsFollowThePage(t *testing.T) {
	inNewFolder(t)
	worded(t, "in.pdf")
	hidden := recipe.Default()
	hidden.Zones = []recipe.Zone{{Area: image.Rect(40, 40, 200, 90)}}
	hidden.Strokes = []recipe.Stroke{{Radius: 30, Points: []recipe.Point{{X: 400, Y: 140}, {X: 500, Y: 140}}}}
	settings, err := json.Marshal(map[string]any{"format": recipe.FileFormat, "version": recipe.FileVersion, "settings": hidden})
	must(t, err)
	write(t, "hidden.json", string(settings))
	for flags, want := range map[string][]string{
		"--set rotate=90 --output-dpi 150":                                         {"alpha beta gamma delta"},
		"--set deskew=on --set deskew.angle=7 --set frame=content --set margin=20": {"alpha beta gamma delta"},
		"--crop 30,110,540,130 --set rotate=180":                                   {"beta gamma"},
		"--gutter 100,0,470,400 --set deskew=on --set deskew.angle=-3":             {"alpha gamma", "beta delta"},
		"--settings hidden.json":                                                   {"gamma delta"},
	} {
		tally(t, len(want), 0, 0, "binarize in.pdf -o out.pdf --overwrite --method otsu --raw "+flags)
		file, err := codec.Open("out.pdf")
		must(t, err)
		for index, words := range want {
			text, err := file.Text(t.Context(), index)
			must(t, err)
			layer := text.Layer
			if layer.WordCount() != len(strings.Fields(words)) {
				t.Errorf("%s: page %d has %q, want %q", flags, index+1, layer, words)
			}
			mentions(t, layer.String(), strings.Fields(words)...)
			ink := inkAt(t, "out.pdf", index)
			for _, line := range layer {
				for _, word := range line.Words {
					if box := word.Box.Bounds(); ink.Crop(box.Intersect(ink.Bounds())).Count() < box.Dx()*box.Dy()/3 {
						t.Errorf("%s: %s is off its bar, at %v", flags, word.Text, box)
					}
				}
			}
		}
		must(t, file.Close())
	}
	mentions(t, cli(t, exitDone, "binarize in.pdf -o out.tif --method otsu").stderr, "text that it came with is left out")
	cli(t, exitDone, "binarize in.pdf -o out.tif --method otsu --text text")
	mentions(t, read(t, "out.txt"), "alpha", "delta")
}
