package main

import (
	"image"
	"strings"
	"testing"

	"inklift/processing/raster"
)

func TestTuneWritesSettingsThatBinarizeTakes(t *testing.T) {
	inNewFolder(t)
	page, truth := leafOf(1)
	for y := range page.H { // ghosts of the other side, which the example rules out
		for x := 3; x < page.W; x++ {
			if truth.At(x-3, min(y+6, page.H-1)) && !truth.At(x, y) {
				page.Row(y)[x] -= 85
			}
		}
	}
	save(t, "a.png", 300, page)
	save(t, "truth.png", 0, truth)
	save(t, "patch.png", 0, truth.Crop(image.Rect(5, 8, 85, 58)))
	cli(t, exitDone, "binarize a.png -o out.tif")
	untuned := fmOf(t, "truth.png")
	for _, flags := range []string{"--truth truth.png", "--truth truth.png --patch 5,8,80,50 --method sauvola", "--truth patch.png --patch 5,8,80,50 --method sauvola,otsu"} {
		mentions(t, cli(t, exitDone, "tune a.png -o s.json "+flags).stdout, "s.json")
		cli(t, exitDone, "binarize a.png -o out.tif --settings s.json")
		if fm := fmOf(t, "truth.png"); fm < 95 || fm <= untuned {
			t.Errorf("%s: F-measure %.1f, and %.1f untuned", flags, fm, untuned)
		}
	}

	turned := cli(t, exitDone, "tune a.png -o s.json --truth patch.png --patch 5,8,80,50 --method sauvola --set rotate=90 --crop 20,0,100,90 --json")
	if got := decode[struct{ Matches []struct{ FM float64 } }](t, turned.stdout); got.Matches[0].FM < 95 {
		t.Errorf("the truth did not turn with the page: %+v", got)
	}

	save(t, "small.png", 0, raster.NewBitmap(7, 5))
	refused(t, "tune a.png -o new.json --truth small.png --patch 5,8,80,50", "small.png", "7×5", "120×90", "80×50")
	write(t, "s.json", strings.Replace(read(t, "s.json"), "sauvola", "wolf", 1))
	refused(t, "tune a.png -o s.json --truth truth.png", "s.json is in the way", "changed")
	write(t, "notes.json", "{}")
	refused(t, "tune a.png -o notes.json --truth truth.png", "in the way")
}
