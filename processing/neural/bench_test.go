package neural

import (
	"testing"

	"inklift/internal/cache"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func BenchmarkA4(b *testing.B) {
	gray := corpus.A4(b)
	for name, in := range map[string]*method.Input{
		"grey":        {Gray: gray},
		"colour":      {Gray: gray, Color: raster.NewImage(gray, gray, gray)},
		"sensitivity": {Gray: gray, Shown: true, Cache: new(cache.Store)},
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			clean(b, in) // loads the weights and fills the store
			for b.Loop() {
				clean(b, in)
			}
		})
	}
}
