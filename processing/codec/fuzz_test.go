package codec_test

import (
	"errors"
	"os"
	"testing"

	"inklift/processing/codec"
)

// fuzzFormats checks that any bytes are refused, or read as their header says.
func fuzzFormats(f *testing.F, extensions ...string) {
	for _, extension := range extensions {
		for _, path := range fixtures("forms/*/*." + extension) {
			f.Add(must(os.ReadFile(path)))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := codec.OpenBytes(data)
		if errors.Is(err, codec.ErrCrash) {
			t.Fatal(err)
		}
		for i, header := range file.Pages() {
			if i > 2 || header.W*header.H > 1<<18 {
				continue
			}
			page, err := file.Read(t.Context(), i)
			if _, textErr := file.Text(t.Context(), i); errors.Is(errors.Join(err, textErr), codec.ErrCrash) {
				t.Fatal(err, textErr)
			}
			if err == nil && (page.Image.Bounds().Dx() != header.W || page.Image.Bounds().Dy() != header.H) {
				t.Fatalf("read %v from %+v", page.Image.Bounds(), header)
			}
		}
	})
}

func FuzzTIFF(f *testing.F)   { fuzzFormats(f, "tif") }
func FuzzJPEG(f *testing.F)   { fuzzFormats(f, "jpg", "jp2", "j2k") }
func FuzzOthers(f *testing.F) { fuzzFormats(f, "png", "p[bgpa]m", "bmp", "webp") }

func FuzzPDF(f *testing.F) {
	small := pdfImage(1, `/BitsPerComponent 1 /ColorSpace [/Indexed /DeviceRGB 1 (\377abcde)] /Decode [1 0] /Filter /ASCIIHexDecode`, []byte("0102030405>"))
	for _, page := range []pdfPage{
		{entries: "/Rotate 90 /CropBox [5 0 30 25]", content: "1 g 0 0 50 50 re W f BT 3 Tr [(a)] TJ ET " + fullPage, objects: []string{small}},
		{content: "/B Do 37 0 0 1 0 1 cm /A Do", objects: []string{small, pdfStream("/Subtype /Form /Matrix [37 0 0 1 0 0]", []byte("/A Do"))}},
		{objects: []string{pdfImage(1, grey8+"/Mask 6 0 R /Filter [/RunLengthDecode]", []byte{200, 7}), pdfImage(1, "/ImageMask true", []byte("12345"))}},
	} {
		f.Add(page.bytes())
	}
	fuzzFormats(f, "pdf")
}
