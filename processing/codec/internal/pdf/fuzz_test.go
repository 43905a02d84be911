package pdf

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/pdfium"
)

// FuzzParser checks that any bytes are refused, left to PDFium, or read at the size described.
func FuzzParser(f *testing.F) {
	paths, _ := filepath.Glob("../../testdata/forms/*/*.pdf")
	if len(paths) == 0 {
		f.Fatal("the seeds are missing")
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Add([]byte(`%PDF-1.4
1 0 obj << /Pages << /Type /Pages /Kids [2 0 R] /Rotate 90 /CropBox [2 0 9 9] >> >> endobj
2 0 obj << /Contents 3 0 R /Annots [<< /Subtype /Text >>] /Resources << /XObject << /A 4 0 R >> >> >> endobj
3 0 obj << >> stream
1 g 0 0 9 9 re W f BT 3 Tr [(a)] TJ ET q 9 0 0 4.5 0 0 cm /A Do Q 9 0 0 4.5 0 4.5 cm /A Do
endstream endobj
4 0 obj << /Subtype /Image /Width 8 /Height 2 /BitsPerComponent 1 /Decode [1 0]
/ColorSpace [/Indexed /DeviceRGB 1 (\377abcde)] /Filter /ASCIIHexDecode >> stream
0102>
endstream endobj
trailer << /Root 1 0 R >>
%%EOF`))
	f.Fuzz(func(t *testing.T, data []byte) {
		pages, _ := pagesOf(pageio.Section(data), func() (*pdfium.Document, error) { return nil, errors.ErrUnsupported })
		for _, page := range pages[:min(3, len(pages))] {
			if page.Decode == nil || pageio.CheckSize(page.W, page.H) != nil || page.W*page.H > 1<<18 {
				continue
			}
			if decoded, err := page.Decode(t.Context()); err == nil && (decoded.Image.Bounds().Dx() != page.W || decoded.Image.Bounds().Dy() != page.H) {
				t.Fatalf("read %v from a page of %d × %d", decoded.Image.Bounds(), page.W, page.H)
			}
		}
	})
}
