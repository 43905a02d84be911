package codec_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image/jpeg"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// jpegKinds returns the grey reference in each way of coding that has scans of its own.
func jpegKinds(t *testing.T) map[string][]byte {
	t.Helper()
	var plain bytes.Buffer
	must(0, jpeg.Encode(&plain, reference("grey").Std(), &jpeg.Options{Quality: 90}))
	recoded := func(args ...string) []byte {
		return []byte(tool(t, "jpegtran", append(args, saved(t, plain.Bytes()))...))
	}
	return map[string][]byte{"baseline": plain.Bytes(), "progressive": recoded("-progressive"), "restarts": recoded("-optimize", "-restart", "1")}
}

// holders puts JPEG data in each place where it can lie.
var holders = map[string]func(*testing.T, []byte) string{
	"alone": func(t *testing.T, data []byte) string { return saved(t, data) },
	"TIFF": func(t *testing.T, data []byte) string {
		return saved(t, stripTIFF(map[uint16]uint32{258: 8, 259: 7}, data))
	},
	"PDF":           func(t *testing.T, data []byte) string { return saved(t, jpegPage(data)) },
	"encrypted PDF": func(t *testing.T, data []byte) string { return encrypted(t, jpegPage(data), "", "256") },
}

func jpegPage(data []byte) []byte {
	return pdfPage{objects: []string{pdfImage(35, grey8+"/Filter /DCTDecode", data)}}.bytes()
}

func withHeight(data []byte, rows uint16) []byte {
	data = slices.Clone(data)
	binary.BigEndian.PutUint16(data[bytes.Index(data, []byte{8, 0, 35, 0, 37})+1:], rows)
	return data
}

func TestIrregularJPEGIsReadWithANote(t *testing.T) {
	for kind, sound := range jpegKinds(t) {
		body, end, zeros := sound[:len(sound)-2], sound[len(sound)-2:], make([]byte, 300)
		want := must(codec.Read(t.Context(), saved(t, sound), 0)).Image
		for name, c := range map[string]struct {
			data    []byte
			note    string
			without []string // holders for which no library reads it
		}{
			"no end marker":           {body, "end marker", nil},
			"half an end marker":      {sound[:len(sound)-1], "end marker", nil},
			"padding for an end":      {slices.Concat(body, zeros), "end marker", nil},
			"padding before the end":  {slices.Concat(body, zeros, end), "stray bytes", nil},
			"padding after the end":   {slices.Concat(sound, zeros), "", nil},
			"padding in the header":   {slices.Concat(sound[:2], []byte("\xff\xfe\x00\x02pad"), sound[2:]), "irregular", nil},
			"a line end before it":    {slices.Concat([]byte("\r\n"), sound), "before the JPEG", []string{"TIFF"}},
			"a header before it":      {slices.Concat([]byte("\x00\x08scan.jpg"), zeros[:118], sound), "before the JPEG", []string{"TIFF"}},
			"a header that is taller": {withHeight(sound, 9000), "9000 rows", []string{"alone", "TIFF"}},
			"a header with no height": {withHeight(sound, 0), "0 rows", []string{"alone", "TIFF"}},
		} {
			for holder, hold := range holders {
				if !slices.Contains(c.without, holder) {
					t.Run(kind+", "+name+", "+holder, func(t *testing.T) {
						tolerance := 0.0
						if holder == "encrypted PDF" && len(c.data) < len(sound) {
							tolerance = 3 // PDFium writes an end marker over the last two bytes
						}
						expectAll(t, fmt.Sprint(expectPage(t, hold(t, c.data), want, tolerance).Notes), c.note)
					})
				}
			}
		}
	}
}

func TestJPEGThatLacksPixelsIsRefused(t *testing.T) {
	for kind, sound := range jpegKinds(t) {
		cut := sound[:len(sound)-40]
		for name, data := range map[string][]byte{
			"cut":                    cut,
			"cut and closed":         slices.Concat(cut, sound[len(sound)-2:]),
			"cut and padded":         slices.Concat(cut, make([]byte, 3000)),
			"cut after a warning":    slices.Concat(sound[:2], []byte("\xff\xfe\x00\x02pad"), cut[2:]),
			"without its last scan":  sound[:bytes.LastIndex(sound, []byte("\xff\xda"))],
			"cut, and a tall header": withHeight(cut, 9000),
		} {
			for holder, hold := range holders {
				if _, err := codec.Read(t.Context(), hold(t, data), 0); !errors.Is(err, codec.ErrMalformed) {
					t.Errorf("%s, %s, %s: got %v", kind, name, holder, err)
				}
			}
		}
		expectRefusal(t, saved(t, withHeight(sound, 90)), "")
		expectRefusal(t, saved(t, slices.Concat([]byte("RAW\x00"), sound, corpus.Noise(1, 99, 99).Pix)), "not an image")
	}
}

func TestTIFFThatOmitsTagsIsReadWithANote(t *testing.T) {
	grey, lossy := reference("grey"), jpegKinds(t)["baseline"]
	pix, flat := grey.Planes[0].Pix, raster.NewImage(raster.NewGray(37, 35).Invert())
	plain := stripTIFF(map[uint16]uint32{258: 8, 305: 1 << 20}, pix)
	dangling := slices.Clone(plain)
	dangling[len(dangling)-12] = 9 // the count of its last tag
	for name, c := range map[string]struct {
		data []byte
		want *raster.Image
		note string
	}{
		"no lengths":      {stripTIFF(map[uint16]uint32{258: 8, 279: omitted}, pix), grey, "omits"},
		"no colour model": {stripTIFF(map[uint16]uint32{258: 8, 262: omitted}, pix), grey, "negative"},
		"no palette":      {stripTIFF(map[uint16]uint32{258: 8, 262: 3}, pix), grey, "palette"},
		"no link":         {plain[:len(plain)-4], grey, "past the end"},
		"a dangling name": {dangling, grey, "past the end"},
		"a run too long":  {stripTIFF(map[uint16]uint32{258: 8, 259: 32773}, bytes.Repeat([]byte{0x81, 0xff}, 11)), flat, "stray bytes"},
		"old JPEG, no depth": {
			stripTIFF(map[uint16]uint32{259: 6, 278: 35, 513: 8, 514: uint32(len(lossy))}, lossy), must(codec.Read(t.Context(), saved(t, lossy), 0)).Image, "omits",
		},
	} {
		t.Run(name, func(t *testing.T) { expectAll(t, fmt.Sprint(expectPage(t, saved(t, c.data), c.want, 0).Notes), c.note) })
	}
	expectRefusal(t, saved(t, stripTIFF(map[uint16]uint32{258: 8, 279: omitted}, pix[:900])), "")
}

func TestAPDFMayLackItsEndMarkerButNoPartOfARevision(t *testing.T) {
	plain := pdfPage{}.bytes()
	for _, data := range [][]byte{plain, must(os.ReadFile(encrypted(t, plain, "", "256")))} {
		for _, lost := range []string{"%%EOF", "startxref"} {
			expectAll(t, fmt.Sprint(expectPage(t, saved(t, data[:bytes.LastIndex(data, []byte(lost))]), reference("grey"), 0).Notes), "end marker")
		}
	}
	expectRefusal(t, saved(t, append(plain, "9 0 obj << /Subtype /Square >> endobj\nxref\n"...)), "truncated")
}

func TestStripsThatShareJPEGTablesMayLackTheirEndMarkers(t *testing.T) {
	path := filepath.Join(t.TempDir(), "strips.tif")
	tool(t, "tiffcp", "-c", "jpeg", "-r", "16", written(t, codec.TIFF, codec.Options{}, codec.Sheet{Picture: reference("colour")}), path)
	data := bytes.ReplaceAll(must(os.ReadFile(path)), []byte("\xff\xd9\xff\xd8"), []byte("\x00\x00\xff\xd8"))
	expectAll(t, fmt.Sprint(expectPage(t, saved(t, data), must(codec.Read(t.Context(), path, 0)).Image, 0).Notes), "end marker")
}

func TestCorpusScansThatAreIrregular(t *testing.T) {
	out := filepath.Join(t.TempDir(), "picture")
	path := corpus.Path(t, "faults", "no-end-marker.jpg")
	tool(t, "djpeg", "-outfile", out+".pgm", saved(t, append(must(os.ReadFile(path)), 0xff, 0xd9)))
	expectAll(t, fmt.Sprint(expectPage(t, path, must(codec.Read(t.Context(), out+".pgm", 0)).Image, 0).Notes), "end marker")
	for _, name := range []string{"tall-jpeg-header.pdf", "bytes-before-jpeg.pdf"} {
		path := corpus.Path(t, "faults", name)
		tool(t, "pdfimages", "-q", "-png", path, out)
		if page := expectPage(t, path, must(corpus.ReadPNG(out+"-000.png")), 0); page.Image.Bounds().Dy() != 714 || page.Notes == nil {
			t.Errorf("%s: %v, %q", name, page.Image.Bounds(), page.Notes)
		}
	}
	path = corpus.Path(t, "faults", "padded-jpeg.tif")
	tool(t, "sh", "-c", `tiffcp -c none "$0" "$1" 2>/dev/null`, path, out+".tif") // it warns
	expectAll(t, fmt.Sprint(expectPage(t, path, must(codec.Read(t.Context(), out+".tif", 0)).Image, 0).Notes), "stray bytes")
}
