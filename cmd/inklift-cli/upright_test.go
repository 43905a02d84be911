package main

import (
	"fmt"
	"image"
	"strings"
	"testing"

	"inklift/processing/geometry"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/testkit/need"
	"inklift/testkit/sample"
)

func recognized(t *testing.T, scan string) string {
	t.Helper()
	cli(t, 0, "binarize -o out.png --ocr eng --text text", scan)
	return read(t, "out.txt")
}

func TestTextIsReadWhicheverWayUpItLies(t *testing.T) {
	need.Tool(t, "tesseract")
	page := raster.NewImage(sample.Typed(1200, 400, image.Rect(40, 40, 1160, 360), 52))
	for turns := range 4 {
		t.Run(fmt.Sprint(turns), func(t *testing.T) {
			inNewFolder(t)
			turned, err := geometry.Transform{Size: page.Bounds().Size(), Turns: turns}.Apply(t.Context(), page)
			must(t, err)
			save(t, "scan.png", 300, turned)
			if text := recognized(t, "scan.png"); !strings.Contains(text, "The river rose again") {
				t.Errorf("got %q", text)
			}
		})
	}
}

func TestTheUpsideDownFaultGivesItsWords(t *testing.T) {
	need.Tool(t, "tesseract")
	scan := corpus.Path(t, "faults", "upside-down.png")
	inNewFolder(t)
	if text := recognized(t, scan); !strings.Contains(text, "The national library collects books") {
		t.Errorf("got %q", text)
	}
}
