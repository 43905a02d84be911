// Package scans reads the corpus's whole scans for tests. It is apart from package
// corpus, which the tests of the decoders and of their imports use.
package scans

import (
	"testing"

	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// Gray returns a scan of one kind, such as "print", in grey.
func Gray(tb testing.TB, kind, name string) *raster.Gray {
	tb.Helper()
	page, err := codec.Read(tb.Context(), corpus.Path(tb, "scans", kind, name+".jpg"), 0)
	if err != nil {
		tb.Fatal(err)
	}
	return page.Image.Luma()
}
