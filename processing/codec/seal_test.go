package codec_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/raster"
)

func TestASealTellsOfAnyChange(t *testing.T) {
	for _, format := range []codec.Format{codec.TIFF, codec.PNG, codec.PBM, codec.PDF, codec.JPEG, codec.JP2} {
		path := filepath.Join(t.TempDir(), "a"+format.Extension())
		file, err := codec.Create(path, format, codec.Options{})
		if err == nil {
			err = file.Add(codec.Sheet{Picture: raster.NewBitmap(20, 9), Resolution: raster.Resolution{X: 300, Y: 300}, Record: []byte(`{}`)})
		}
		if err != nil || file.Commit() != nil {
			t.Fatal(format, err)
		}
		data, _ := os.ReadFile(path)
		if got, sum, err := codec.Verify(path); got != codec.Intact || sum != fmt.Sprintf("%x", sha256.Sum256(data)) || err != nil {
			t.Fatalf("%s: %v, %s, %v", format, got, sum, err)
		}
		changes := [][]byte{nil, data[:len(data)-1], append(slices.Clone(data), '\n')}
		for i := range data {
			if i < 120 || i > len(data)-160 || i%17 == 0 {
				changes = append(changes, slices.Concat(data[:i], []byte{data[i] ^ 0x20}, data[i+1:]))
			}
		}
		for i, changed := range changes {
			if err := os.WriteFile(path, changed, 0o666); err != nil {
				t.Fatal(err)
			}
			if got, _, err := codec.Verify(path); got == codec.Intact || err != nil {
				t.Errorf("%s, change %d: %v, %v", format, i, got, err)
			}
		}
	}
}
