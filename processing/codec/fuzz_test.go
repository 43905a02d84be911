package codec

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

// fuzzFormats checks that any bytes are refused, or read as their header says.
func fuzzFormats(f *testing.F, extensions ...string) {
	for _, extension := range extensions {
		paths, _ := filepath.Glob("testdata/forms/*/*." + extension)
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		pages, err := describe(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
		if errors.Is(err, errCrash) {
			t.Fatal(err)
		}
		file := &File{pages: pages[:min(len(pages), 3)]}
		for i, header := range file.Pages() {
			if header.W*header.H > 1<<18 {
				continue
			}
			page, err := file.Read(i)
			if errors.Is(err, errCrash) {
				t.Fatal(err)
			}
			if err == nil && (page.Image.Bounds().Dx() != header.W || page.Image.Bounds().Dy() != header.H) {
				t.Fatalf("read %v from %+v", page.Image.Bounds(), header)
			}
		}
	})
}

func FuzzTIFF(f *testing.F)   { fuzzFormats(f, "tif") }
func FuzzPDF(f *testing.F)    { fuzzFormats(f, "pdf") }
func FuzzJPEG(f *testing.F)   { fuzzFormats(f, "jpg", "jp2", "j2k") }
func FuzzOthers(f *testing.F) { fuzzFormats(f, "png", "p[bgpa]m", "bmp", "webp") }
