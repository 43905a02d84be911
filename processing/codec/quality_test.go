package codec_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func TestAHigherQualityIsLargerAndTruer(t *testing.T) {
	for _, format := range []codec.Format{codec.JPEG, codec.JP2, codec.PDF} {
		for _, name := range []string{"grey", "colour"} {
			want := reference(name).EachPlane(func(g *raster.Gray) *raster.Gray { return corpus.Tile(g, 2100, 70) }) // two tiles
			lastSize, lastError := int64(0), 255.0
			for _, quality := range []int{10, codec.UsualQuality, codec.Lossless} {
				path := written(t, format, codec.Options{Quality: quality}, codec.Sheet{Picture: want, Resolution: raster.Resolution{X: 400, Y: 200}})
				page := must(codec.Read(t.Context(), path, 0))
				size, difference := must(os.Stat(path)).Size(), meanError(page.Image, want)
				lossless := quality == codec.Lossless && format != codec.JPEG
				if difference >= lastError || (size <= lastSize && !lossless) || lossless != (difference == 0) || quality >= codec.UsualQuality && difference > 5 ||
					dpi(page.Resolution) != "400x200" || page.Notes != nil {
					t.Errorf("%s, %s at %d: %d bytes, off by %.2f levels, %v, %q", format, name, quality, size, difference, page.Resolution, page.Notes)
				}
				lastSize, lastError = size, difference
			}
		}
	}
}

func TestJPEGAndJPEG2000SatisfyOtherPrograms(t *testing.T) {
	record := bytes.Repeat([]byte("r"), 150_000) // three segments of a JPEG
	for name, profile := range map[string]string{"grey": "Grey, as sRGB", "colour": "sRGB"} {
		sheet := codec.Sheet{Picture: reference(name), Resolution: dpi300, Record: record, Metadata: codec.Metadata{Title: hostile, Rights: "© CC0"}}
		for format, marks := range map[codec.Format][]string{codec.JPEG: {profile, ": 300\n"}, codec.JP2: {map[string]string{"grey": "Grayscale", "colour": "sRGB"}[name], "CaptureXResolution"}} {
			path := written(t, format, codec.Options{Software: "Inklift 1", Artist: "Stadtarchiv"}, sheet)
			expectAll(t, tool(t, "exiftool", "-S", path), append(marks, hostile, "© CC0", "Stadtarchiv", "Inklift 1")...)
			if format == codec.JPEG {
				tool(t, "djpeg", "-outfile", path+".pnm", path)
			} else {
				tool(t, "opj_decompress", "-i", path, "-o", path+".pnm")
			}
			expectPage(t, path, must(codec.Read(t.Context(), path+".pnm", 0)).Image, 0)
			if got := must(codec.ReadRecords(path)); len(got) != 1 || !bytes.Equal(got[0], record) {
				t.Errorf("%s: the record changed", format)
			}
		}
	}
}

func TestAPageTooLongForJPEG(t *testing.T) {
	sheet := codec.Sheet{Picture: corpus.Noise(1, 66_000, 2), Resolution: dpi300}
	w := must(codec.Create(filepath.Join(t.TempDir(), "a.jpg"), codec.JPEG, codec.Options{}))
	defer w.Abort()
	if err := w.Add(sheet); !errors.Is(err, codec.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
	expectPage(t, written(t, codec.PDF, codec.Options{Quality: codec.UsualQuality}, sheet), raster.FromStd(sheet.Picture.Std()), 0)
}
