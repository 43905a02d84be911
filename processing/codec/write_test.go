package codec_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/testkit/need"
)

var (
	formats = []codec.Format{codec.TIFF, codec.PNG, codec.PBM, codec.PDF, codec.JP2}
	dpi300  = raster.Resolution{X: 300, Y: 300}
)

const hostile = "Köln) >> endobj \\ </rdf:li>&]]> %s 𝔄"

func written(tb testing.TB, format codec.Format, options codec.Options, sheets ...codec.Sheet) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "out"+format.Extension())
	w := must(codec.Create(path, format, options))
	defer w.Abort()
	for _, sheet := range sheets {
		if err := w.Add(sheet); err != nil {
			tb.Fatal(err)
		}
	}
	if err := w.Commit(); err != nil {
		tb.Fatal(err)
	}
	return path
}

// tool runs another program, which must neither fail nor warn.
func tool(t *testing.T, name string, args ...string) string {
	t.Helper()
	var warnings bytes.Buffer
	command := exec.Command(need.Tool(t, name), args...)
	command.Stderr = &warnings
	out, err := command.Output()
	if err != nil || strings.TrimSpace(warnings.String()) != "" {
		t.Fatalf("%s: %v\n%s%s", name, err, out, &warnings)
	}
	return string(out)
}

func expectAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	record := []byte(`{"source":"` + hostile + ` endstream # "}`)
	for _, format := range formats {
		for _, w := range []int{1, 8, 65, 131} {
			noise := corpus.Noise(uint64(w), w, 1+w/2)
			for _, picture := range []raster.Picture{noise, noise.Threshold(127), raster.NewImage(noise, noise.Invert(), noise)} {
				sheet := codec.Sheet{Picture: picture, Resolution: raster.Resolution{X: 204, Y: 196}, Record: record}
				path, want := written(t, format, codec.Options{}, sheet), raster.FromStd(picture.Std())
				if page := expectPage(t, path, want, 0); format != codec.PBM && page.Resolution != sheet.Resolution {
					t.Errorf("%s: resolution %v", format, page.Resolution)
				}
				if format == codec.PNG && meanError(must(corpus.ReadPNG(path)), want) != 0 {
					t.Error("the standard library reads other pixels")
				}
				if records := must(codec.ReadRecords(path)); len(records) != 1 || !bytes.Equal(records[0], record) {
					t.Errorf("%s: records %q", format, records)
				}
			}
		}
	}
}

func TestOnlyWholeOutputsHaveRecords(t *testing.T) {
	paths := slices.Concat(fixtures("forms/*/*"), fixtures("refused/*"))
	for _, format := range append(formats, codec.JPEG) {
		data := must(os.ReadFile(written(t, format, codec.Options{}, codec.Sheet{Picture: reference("grey"), Resolution: dpi300, Record: []byte("{}")})))
		paths = append(paths, saved(t, data[:len(data)-100])) // past a TIFF's seal
	}
	for _, path := range paths {
		if records, err := codec.ReadRecords(path); records != nil || err != nil {
			t.Errorf("%s: %q, %v", path, records, err)
		}
	}
}

func volume(t *testing.T, format codec.Format, uncompressed bool) (string, []raster.Picture) {
	t.Helper()
	pictures := []raster.Picture{corpus.Noise(1, 600, 150).Threshold(30), reference("grey"), reference("colour")}
	var sheets []codec.Sheet
	for i, picture := range pictures {
		sheets = append(sheets, codec.Sheet{Picture: picture, Resolution: dpi300, DocumentName: hostile + "\x00\xff", Record: []byte{'1' + byte(i)}})
	}
	options := codec.Options{Software: "Inklift 1", Artist: hostile, Time: time.Date(2001, 2, 3, 4, 5, 6, 0, time.UTC), Uncompressed: uncompressed}
	path := written(t, format, options, sheets...)
	if records := bytes.Join(must(codec.ReadRecords(path)), nil); string(records) != "123" {
		t.Errorf("records %q", records)
	}
	if !bytes.Equal(must(os.ReadFile(path)), must(os.ReadFile(written(t, format, options, sheets...)))) {
		t.Error("the same pages gave other bytes")
	}
	for i, picture := range pictures {
		if meanError(must(codec.Read(t.Context(), path, i)).Image, raster.FromStd(picture.Std())) != 0 {
			t.Errorf("page %d changed", i+1)
		}
	}
	return path, pictures
}

func TestTIFFSatisfiesTiffinfo(t *testing.T) {
	for compression, uncompressed := range map[string]bool{"CCITT Group 4": false, "Scheme: None": true} {
		path, _ := volume(t, codec.TIFF, uncompressed)
		expectAll(t, tool(t, "tiffinfo", "-D", path), compression, "min-is-white", "300, 300 pixels/inch",
			"Software: Inklift 1", "DateTime: 2001:02:03 04:05:06", "DocumentName: "+hostile, "Artist: "+hostile)
	}
}

func TestPDFSatisfiesOtherPrograms(t *testing.T) {
	path, pictures := volume(t, codec.PDF, false)
	tool(t, "qpdf", "--check", path)
	expectAll(t, tool(t, "pdfinfo", path), "144 x 36 pts", hostile)
	expectAll(t, tool(t, "pdfimages", "-list", path), "ccitt")
	var xmp struct {
		Author string `xml:"RDF>Description>creator>Seq>li"`
	}
	if err := xml.Unmarshal([]byte(tool(t, "pdfinfo", "-meta", path)), &xmp); err != nil || xmp.Author != hostile {
		t.Errorf("XMP author %q: %v", xmp.Author, err)
	}
	tool(t, "pdfimages", "-png", path, path)
	for i, picture := range pictures {
		if difference := meanError(must(corpus.ReadPNG(path+"-00"+string(rune('0'+i))+".png")), raster.FromStd(picture.Std())); difference != 0 {
			t.Errorf("pdfimages gives page %d a mean error of %.2f", i+1, difference)
		}
	}
}

func TestRefusedSheetsLeaveNothing(t *testing.T) {
	folder, sheet := t.TempDir(), codec.Sheet{Picture: reference("grey")}
	w := must(codec.Create(filepath.Join(folder, "a.pdf"), codec.PDF, codec.Options{}))
	if err := w.Add(sheet); !errors.Is(err, codec.ErrNoResolution) || w.Commit() == nil {
		t.Errorf("a PDF without a resolution: %v", err)
	}
	w = must(codec.Create(filepath.Join(folder, "a.png"), codec.PNG, codec.Options{}))
	if first, second := w.Add(sheet), w.Add(sheet); first != nil || second == nil {
		t.Errorf("two pages in a PNG: %v, %v", first, second)
	}
	w.Abort()
	if w.Commit() == nil || len(must(os.ReadDir(folder))) != 0 {
		t.Error("something was left")
	}
}

func BenchmarkWrite(b *testing.B) {
	sheet := codec.Sheet{Picture: corpus.A4(b).Threshold(120), Resolution: dpi300}
	for _, format := range formats {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				written(b, format, codec.Options{}, sheet)
			}
		})
	}
}
