package codec_test

import (
	"bytes"
	"cmp"
	"encoding/ascii85"
	"fmt"
	"image"
	"os"
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// pdfPage is a page of 37 × 35 points, the size of the references in pixels.
// Its pictures are /A, /B and so on, which are objects 5, 6 and so on.
type pdfPage struct {
	entries, content string
	objects          []string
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
		"<< /Type /Catalog /Pages 2 0 R >>",
		"<< /Type /Pages /Count 1 /Kids [3 0 R] /MediaBox [0 0 37 35] >>",
		"<< /Type /Page /Parent 2 0 R /Contents 4 0 R " + p.entries +
			" /Resources << /XObject << /A 5 0 R /B 6 0 R >> /ExtGState << /Half << /ca 0.5 >> >> >> >>",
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
		})
	}
}

func TestPDFPagesThatAreNotScans(t *testing.T) {
	for cause, page := range map[string]pdfPage{
		"visible text":     {content: fullPage + "BT (a) Tj ET"},
		"drawings":         {content: fullPage + "1 g 2 2 9 9 re f"},
		"no picture":       {content: "q Q"},
		"several pictures": {content: fullPage + "9 0 0 9 0 0 cm /A Do"},
		"tilted":           {content: "37 3 -3 35 0 0 cm /A Do"},
		"shape":            {content: "0 0 m 30 0 l 0 30 l W n " + fullPage},
		"transparency":     {content: "/Half gs " + fullPage},
		"missing":          {content: "/B Do"},
		"redaction":        {entries: "/Annots [<< /Subtype /Redact /Rect [1 1 9 9] >>]"},
		"JBIG2":            {objects: []string{pdfImage(35, "/ImageMask true /Filter /JBIG2Decode", nil)}},
		"truncated":        {objects: []string{pdfImage(35, grey8, make([]byte, 99))}},
		"far more drawing": {objects: []string{pdfStream("/Subtype /Form", []byte("/A Do /A Do"))}},
	} {
		t.Run(cause, func(t *testing.T) { expectRefusal(t, saved(t, page.bytes()), cause) })
	}
}

func TestOneBadPageSparesTheOthers(t *testing.T) {
	data := bytes.Replace(pdfPage{}.bytes(), []byte("/Count 1 /Kids ["), []byte("/Count 2 /Kids [9 0 R "), 1)
	file := must(codec.Open(saved(t, data)))
	defer file.Close()
	if _, err := file.Read(0); err == nil || !strings.Contains(err.Error(), "page 1") || file.Pages()[0] != (codec.Header{}) {
		t.Errorf("page 1: %v", err)
	}
	if meanError(must(file.Read(1)).Image, reference("grey")) != 0 {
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
		expectPage(t, path, must(corpus.ReadPNG(path+".png")), 15)
	}
}
