package neural

import (
	"testing"

	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func BenchmarkA4(b *testing.B) {
	gray := corpus.A4(b)
	for name, in := range map[string]*method.Input{
		"grey":        {Gray: gray},
		"colour":      {Gray: gray, Color: raster.NewImage(gray, gray, gray)},
		"sensitivity": {Gray: gray, Memo: &method.Memo{}},
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			clean(b, in) // loads the weights and fills the memo
			for b.Loop() {
				clean(b, in)
			}
		})
	}
}
