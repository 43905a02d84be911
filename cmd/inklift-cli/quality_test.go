package main

import (
	"os"
	"testing"
)

func TestJPEGAndJPEG2000ResumeAndAreReplacedAsTIFFIs(t *testing.T) {
	for format, extension := range map[string]string{"jpeg": ".jpg", "jp2": ".jp2"} {
		inNewFolder(t, "in/1.png", "in/2.png")
		line := "binarize in -o out --method otsu --grey --format " + format
		tally(t, 2, 0, 0, line)
		holds(t, "out", "1"+extension, "2"+extension)
		tally(t, 0, 2, 0, line)
		usual := len(read(t, "out/1"+extension))
		tally(t, 2, 0, 0, line+" --quality 20")
		if page := readPage(t, "out/1"+extension, 0); page.Resolution.X != 300 || len(read(t, "out/1"+extension)) >= usual {
			t.Errorf("%s: %v, and no smaller than %d bytes", format, page.Resolution, usual)
		}
		tally(t, 2, 0, 0, "binarize in -o again --settings out/1"+extension+" --format "+format)
		sameFolders(t, "out", "again")

		retouched := []byte(read(t, "out/2"+extension))
		retouched[len(retouched)-150]++
		must(t, os.WriteFile("out/2"+extension, retouched, 0o666))
		mentions(t, tally(t, 1, 0, 1, line).Pages[1].Error, "in the way")
	}
	mentions(t, cli(t, exitUsage, "binarize in -o bad --format jpeg --quality 101").stderr, "1 to 100")
	mentions(t, cli(t, exitDone, "binarize in -o tiff --method otsu --quality 50").stderr, "no effect")
}

func TestAGreyPDFIsJPEGUnlessItIsToBeLossless(t *testing.T) {
	inNewFolder(t, "in/1.png")
	for flags, coding := range map[string]string{"": "/DCTDecode", "--quality 100": "/FlateDecode /DecodeParms"} {
		cli(t, exitDone, "binarize in -o out.pdf --method otsu --grey "+flags)
		mentions(t, read(t, "out.pdf"), coding)
	}
}
