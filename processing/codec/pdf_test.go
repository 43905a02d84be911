package codec_test

import (
	"bytes"
	"cmp"
	"encoding/ascii85"
	"errors"
	"fmt"
	"image"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// pdfPage is a page of 37 × 35 points, the size of the references in pixels.
// Its pictures are /A, /B and so on, which are objects 5, 6 and so on.
type pdfPage struct {
	entries, content   string
	catalog, resources string // further entries
	objects            []string
}

const fullPage = "q 37 0 0 35 0 0 cm /A Do Q "

func pdfStream(entries string, data []byte) string {
	return fmt.Sprintf("<< %s /Length %d >>\nstream\n%s\nendstream", entries, len(data), data)
}

func pdfImage(h int, entries string, data []byte) string {
	return pdfStream(fmt.Sprintf("/Subtype /Image /Width 37 /Height %d %s", h, entries), data)
}

const grey8 = "/BitsPerComponent 8 /ColorSpace /DeviceGray "

func (p pdfPage) bytes() []byte {
	objects := append([]string{
		"<< /Type /Catalog /Pages 2 0 R " + p.catalog + " >>",
		"<< /Type /Pages /Count 1 /Kids [3 0 R] /MediaBox [0 0 37 35] >>",
		"<< /Type /Page /Parent 2 0 R /Contents 4 0 R " + p.entries +
			" /Resources << /XObject << /A 5 0 R /B 6 0 R >> /ExtGState << /Half << /ca 0.5 >> >> " + p.resources + " >> >>",
		pdfStream("", []byte(cmp.Or(p.content, fullPage))),
	}, p.objects...)
	if p.objects == nil {
		objects = append(objects, pdfImage(35, grey8, reference("grey").Planes[0].Pix))
	}
	data, index := []byte("%PDF-1.7\n"), ""
	for i, object := range objects {
		index += fmt.Sprintf("%010d 00000 n \n", len(data))
		data = fmt.Appendf(data, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(data, "xref\n0 %d\n0000000000 65535 f \n%strailer\n<< /Size %[1]d /Root 1 0 R >>\nstartxref\n%[3]d\n%%%%EOF\n", len(objects)+1, index, len(data))
}

func TestPDFScans(t *testing.T) {
	grey, bitonal := reference("grey"), reference("bitonal")
	pix := grey.Planes[0].Pix
	one := func(entries string, data []byte) pdfPage {
		return pdfPage{objects: []string{pdfImage(35, entries, data)}}
	}
	form := func(name string) []byte { return must(os.ReadFile("testdata/forms/" + name)) }
	pbm := form("bitonal/plain.pbm")
	ink, letters := pbm[len(pbm)-5*35:], make([]byte, ascii85.MaxEncodedLen(len(pix)))
	var runs []byte // the last 25 rows, in an encoding that is left to PDFium
	for row := range slices.Chunk(pix[370:], 37) {
		runs = append(append(runs, 36), row...)
	}
	masked := func(key, mask string) pdfPage {
		return pdfPage{objects: []string{pdfImage(35, grey8+key+" 6 0 R", make([]byte, len(pix))), mask}}
	}
	// Rows of 37 white pixels, in the fax codings that only PDF has.
	blank := raster.NewImage(raster.NewGray(37, 35).Invert())
	const fax = "/BitsPerComponent 1 /ColorSpace /DeviceGray /Filter /CCITTFaxDecode /DecodeParms << /Columns 37 "
	for name, c := range map[string]struct {
		page pdfPage
		want *raster.Image
	}{
		"invisible text": {pdfPage{content: fullPage + "BT 3 Tr (a\\)(b)) Tj [<41> 2] TJ ET"}, grey},
		"text beneath":   {pdfPage{content: "BT (a) Tj ET " + fullPage}, grey},
		"white ground":   {pdfPage{entries: "/MediaBox [0 0 99 99]", content: "1 g 0 0 99 99 re f 0 0 99 99 re W n " + fullPage}, grey},
		"crop box":       {pdfPage{entries: "/CropBox [5 0 30 25]"}, grey.Crop(image.Rect(5, 10, 30, 35))},
		"form": {pdfPage{content: "/B Do", objects: []string{pdfImage(35, grey8, pix),
			pdfStream("/Subtype /Form /BBox [0 0 1 1] /Matrix [37 0 0 35 0 0]", []byte("/A Do"))}}, grey},
		"strips": {pdfPage{content: "q 37 0 0 10 0 25 cm /A Do Q 37 0 0 25 0 0 cm /B Do",
			objects: []string{pdfImage(10, grey8, pix[:370]), pdfImage(25, grey8, pix[370:])}}, grey},
		"cropped strips": {pdfPage{entries: "/CropBox [5 3 30 30]", content: "q 37 0 0 10 0 25 cm /A Do Q 37 0 0 25 0 0 cm /B Do",
			objects: []string{pdfImage(10, grey8, pix[:370]), pdfImage(25, grey8+"/Filter /RunLengthDecode", runs)}}, grey.Crop(image.Rect(5, 5, 30, 32))},
		"black ink":    {one("/BitsPerComponent 8 /ColorSpace [/Separation /Black /DeviceGray << /FunctionType 2 /Domain [0 1] /N 1 /C0 [1] /C1 [0] >>]", grey.Planes[0].Invert().Pix), grey},
		"decode":       {one(grey8+"/Decode [1 0]", grey.Planes[0].Invert().Pix), grey},
		"ascii85":      {one(grey8+"/Filter /ASCII85Decode", append(letters[:ascii85.Encode(letters, pix)], "~>"...)), grey},
		"run length":   {one(grey8+"/Filter /RunLengthDecode", bytes.Repeat([]byte{257 - 36, 255, 0, 255}, 35)), blank},
		"stencil":      {one("/ImageMask true /Decode [1 0]", ink), bitonal},
		"indexed":      {one(`/BitsPerComponent 1 /ColorSpace [/Indexed /DeviceGray 1 (\377\0)]`, ink), bitonal},
		"jpx":          {one("/Filter /JPXDecode", form("colour/offset-tiles.jp2")), reference("colour")},
		"jpx in space": {one(grey8+"/Filter /JPXDecode", form("grey/12-bit.jp2")), grey},
		"aligned G4":   {one(fax+"/K -1 /EncodedByteAlign true >>", append(bytes.Repeat([]byte{0x80}, 35), 0, 0x10, 1)), blank},
		"bare G3":      {one(fax+">>", bytes.Repeat([]byte{0x16}, 37)), blank},
		"black is 1":   {one(fax+"/K -1 /BlackIs1 true >>", bytes.Repeat([]byte{0xff}, 6)), blank.EachPlane((*raster.Gray).Invert)},
		"profile":      {pdfPage{objects: []string{pdfImage(35, "/BitsPerComponent 8 /ColorSpace [/ICCBased 6 0 R]", pix), pdfStream("/N 1", nil)}}, grey},
		"soft mask":    {masked("/SMask", pdfImage(35, grey8+"/Decode [1 0]", pix)), grey},
		"hard mask":    {masked("/Mask", pdfImage(35, "/ImageMask true /Decode [1 0]", ink)), bitonal},
	} {
		t.Run(name, func(t *testing.T) {
			data := c.page.bytes()
			if page := expectPage(t, saved(t, data), c.want, 0); dpi(page.Resolution) != "72x72" {
				t.Errorf("resolution %v", page.Resolution)
			}
			// Every offset of the index is now wrong.
			expectPage(t, saved(t, bytes.Replace(data, []byte("\n"), []byte("\n%shifted\n"), 1)), c.want, 0)
			// Encryption leaves all to PDFium, which cuts 12 bits to 8 where we round.
			expectPage(t, encrypted(t, data, "", "40"), c.want, map[string]float64{"jpx in space": 1}[name])
		})
	}
}

// edited returns the grey reference with a rectangle of one level.
func edited(r image.Rectangle, level uint8) *raster.Image {
	plane := reference("grey").Planes[0].Clone()
	for y := r.Min.Y; y < r.Max.Y; y++ {
		copy(plane.Row(y)[r.Min.X:], bytes.Repeat([]byte{level}, r.Dx()))
	}
	return raster.NewImage(plane)
}

// The scan is at 360 dpi, so that a point is five pixels.
func TestOtherPDFPagesAreDrawnOnTheScansGrid(t *testing.T) {
	const page, scan = "/MediaBox [0 0 7.4 7] ", "q 7.4 0 0 7 0 0 cm /A Do Q "
	grey := reference("grey")
	withB := func(object string) []string { return []string{pdfImage(35, grey8, grey.Planes[0].Pix), object} }
	square, stamp := image.Rect(5, 20, 15, 30), pdfStream("/Subtype /Form /BBox [0 0 2 2]", []byte("0 0 2 2 re f"))
	annotated := func(subtype string) pdfPage {
		return pdfPage{entries: "/Annots [<< /Subtype " + subtype + " /Rect [1 1 3 3] /AP << /N 6 0 R >> >>]", content: scan, objects: withB(stamp)}
	}
	for name, c := range map[string]struct {
		page      pdfPage
		want      *raster.Image
		tolerance float64
		note      string
	}{
		"white patch":     {pdfPage{content: scan + "1 g 1 1 2 2 re f"}, edited(square, 255), 0, "360 dpi"},
		"coarser picture": {pdfPage{content: scan + "2 0 0 2 1 1 cm /B Do", objects: withB(pdfStream("/Subtype /Image /Width 1 /Height 1 "+grey8, []byte{9}))}, edited(square, 9), 0, "360 dpi"},
		"inline picture":  {pdfPage{content: scan + "2 0 0 2 1 1 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI"}, edited(square, 'x'), 0, "360 dpi"},
		"stamp":           {annotated("/Stamp"), edited(square, 0), 0, "360 dpi"},
		"cut to a shape":  {pdfPage{content: "0 0 m 7.4 0 l 7.4 3 l 7.4 6 l 0 6 l W n " + scan}, edited(image.Rect(0, 0, 37, 5), 255), 0, ""},
		"translucent": {pdfPage{content: "/Half gs " + scan}, reference("grey").EachPlane(func(g *raster.Gray) *raster.Gray {
			for i := range g.Pix {
				g.Pix[i] = 128 + g.Pix[i]/2
			}
			return g
		}), 1, ""},
	} {
		t.Run(name, func(t *testing.T) {
			c.page.entries += page
			got := expectPage(t, saved(t, c.page.bytes()), c.want, c.tolerance)
			if expectAll(t, fmt.Sprint(got.Notes), c.note); dpi(got.Resolution) != "360x360" {
				t.Errorf("resolution %v", got.Resolution)
			}
		})
	}
}

func TestResolutionOfDrawnPDFPages(t *testing.T) {
	const text = "BT /F 9 Tf 2 2 Td (a) Tj ET "
	for name, c := range map[string]struct {
		page pdfPage
		want string
	}{
		"empty page":        {pdfPage{content: "q Q"}, "300x300"},
		"text alone":        {pdfPage{content: text}, "300x300"},
		"coarse background": {pdfPage{content: fullPage + text}, "300x300"},
		"finer layer":       {pdfPage{content: fullPage + "7.4 0 0 7 3 3 cm /A Do"}, "360x360"},
		"tiny logo":         {pdfPage{content: fullPage + "0.74 0 0 0.7 3 3 cm /A Do"}, "72x72"},
		"tilted":            {pdfPage{content: "29.6 22.2 -21 28 14 -7 cm /A Do"}, "72x72"},
		"large unit":        {pdfPage{entries: "/UserUnit 2", content: fullPage + "7.4 0 0 7 3 3 cm /A Do"}, "180x180"},
	} {
		page := must(codec.Read(t.Context(), saved(t, c.page.bytes()), 0))
		inked := page.Image.Luma().Threshold(127).Count() > 0
		if dpi(page.Resolution) != c.want || inked == (name == "empty page") || !strings.Contains(fmt.Sprint(page.Notes), "drawn") {
			t.Errorf("%s: %v, ink %v, %q", name, page.Resolution, inked, page.Notes)
		}
	}
}

func encrypted(t *testing.T, data []byte, password, bits string) string {
	t.Helper()
	path := saved(t, data)
	tool(t, "qpdf", "--allow-weak-crypto", "--stream-data=preserve", "--encrypt", password, "owner", bits, "--", path, path+".pdf")
	return path + ".pdf"
}

// PDFium draws every one of these without a complaint.
func TestDamagedPicturesInPDFAreRefused(t *testing.T) {
	pix := reference("grey").Planes[0].Pix
	jpeg, flipped := must(os.ReadFile("testdata/forms/grey/jfif~3@300x200.jpg")), deflated(pix)
	clear(jpeg[len(jpeg)-200:])
	flipped[len(flipped)-1]++
	jp2 := must(os.ReadFile("testdata/forms/grey/12-bit.jp2"))
	for name, objects := range map[string][]string{
		"JPEG":       {pdfImage(35, grey8+"/Filter /DCTDecode", jpeg)},
		"JPEG 2000":  {pdfImage(35, grey8+"/Filter /JPXDecode", jp2[:len(jp2)-99])},
		"Flate":      {pdfImage(35, grey8+"/Filter /FlateDecode", flipped)},
		"no colours": {pdfImage(35, "/BitsPerComponent 8 /ColorSpace /Lost", pix)},
		"plain":      {pdfImage(35, grey8, pix[:1100])},
		"JBIG2":      {pdfImage(35, "/ImageMask true /Filter /JBIG2Decode", []byte("\x00\x00\x00\x00\x26\x00\x01\x00\x00\x00\x09 garbled"))},
		"fax":        {pdfImage(35, "/ImageMask true /Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns 37 >>", []byte("\xff\x00\x10\x01"))},
		"mask":       {pdfImage(35, grey8+"/SMask 6 0 R", pix), pdfImage(35, grey8+"/Filter /FlateDecode", flipped)},
	} {
		t.Run(name, func(t *testing.T) {
			plain := pdfPage{objects: objects}.bytes()
			paths := []string{saved(t, plain), saved(t, pdfPage{content: fullPage + "0 0 1 1 re f", objects: objects}.bytes())}
			if locked := encrypted(t, plain, "", "256"); name == "fax" {
				expectAll(t, fmt.Sprint(must(codec.Read(t.Context(), locked, 0)).Notes), "may be damaged")
			} else if name != "mask" { // PDFium does not give masks out
				paths = append(paths, locked)
			}
			for i, path := range paths {
				if _, err := codec.Read(t.Context(), path, 0); !errors.Is(err, codec.ErrMalformed) {
					t.Errorf("form %d: %v", i, err)
				}
			}
		})
	}
	expectRefusal(t, saved(t, pdfPage{content: "/B Do"}.bytes()), "missing")
	expectRefusal(t, saved(t, pdfPage{objects: []string{"<< /Subtype ) >>"}}.bytes()), "damaged")
	expectRefusal(t, saved(t, pdfPage{entries: "/MediaBox [0 0 14000 14000]", content: "0 0 1 1 re f"}.bytes()), "megapixels")
}

func TestPasswords(t *testing.T) {
	t.Cleanup(codec.ForgetPasswords)
	for _, bits := range []string{"40", "256"} {
		codec.ForgetPasswords()
		expectPage(t, encrypted(t, pdfPage{}.bytes(), "", bits), reference("grey"), 0)
		path := encrypted(t, pdfPage{}.bytes(), "Küster 1789", bits)
		expectRefusal(t, path, "needs a password")
		codec.AddPassword("a wrong guess")
		if _, err := codec.Open(path); !errors.Is(err, codec.ErrPassword) || !strings.Contains(err.Error(), "does not open") || strings.Contains(err.Error(), "guess") {
			t.Errorf("with a wrong password: %v", err)
		}
		codec.AddPassword("Küster 1789")
		codec.AddPassword("that of another file")
		expectPage(t, path, reference("grey"), 0)
	}
}

// Starting PDFium would make an ordinary page several times slower. It shows in
// the memory taken, since an instance starts with over 16 MB.
func TestPlainScansNeedNoPDFium(t *testing.T) {
	withText := saved(t, pdfPage{content: "BT (a) Tj ET " + fullPage + "BT 3 Tr (b) Tj ET"}.bytes())
	for _, path := range append(fixtures("forms/*/*.pdf"), withText) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		must(codec.Read(t.Context(), path, 0))
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; taken > 8<<20 != strings.Contains(path, "owner") {
			t.Errorf("%s took %d MB", path, taken>>20)
		}
	}
}

func TestOneBadPageSparesTheOthers(t *testing.T) {
	data := bytes.Replace(pdfPage{}.bytes(), []byte("/Count 1 /Kids ["), []byte("/Count 2 /Kids [9 0 R "), 1)
	file := must(codec.Open(saved(t, data)))
	defer file.Close()
	if _, err := file.Read(t.Context(), 0); err == nil || !strings.Contains(err.Error(), "page 1") || file.Pages()[0] != (codec.Header{}) {
		t.Errorf("page 1: %v", err)
	}
	if meanError(must(file.Read(t.Context(), 1)).Image, reference("grey")) != 0 {
		t.Error("page 2 changed")
	}
}

// Poppler smooths what it draws, so the comparison is loose; a wrong turn
// gives an error of more than 40 levels.
func TestPDFTurnsAsPopplerDoes(t *testing.T) {
	for i, matrix := range []string{
		"37 0 0 35 0 0", "-37 0 0 35 37 0", "37 0 0 -35 0 35", "-37 0 0 -35 37 35",
		"0 37 35 0 0 0", "0 -37 35 0 0 37", "0 37 -35 0 35 0", "0 -37 -35 0 35 37",
	} {
		entries := fmt.Sprintf("/Rotate %d /MediaBox [0 0 %s]", 90*(i+i/4)-90, [2]string{"37 35", "35 37"}[i/4])
		path := saved(t, pdfPage{entries: entries, content: matrix + " cm /A Do"}.bytes())
		tool(t, "pdftoppm", "-r", "72", "-png", "-singlefile", path, path)
		page := expectPage(t, path, must(corpus.ReadPNG(path+".png")), 15)
		expectPage(t, encrypted(t, must(os.ReadFile(path)), "", "40"), page.Image, 0) // drawn by PDFium
	}
}
