package combined

import (
	"image"
	"testing"

	"inklift/internal/cache"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

func benchmark(b *testing.B, in *method.Input) {
	b.ReportAllocs()
	for b.Loop() {
		binarize(b, in)
	}
}

func BenchmarkAllStages(b *testing.B) { benchmark(b, &method.Input{Gray: corpus.A4(b)}) }

func BenchmarkAllStagesRaw(b *testing.B) { benchmark(b, &method.Input{Gray: corpus.A4(b), Raw: true}) }

func BenchmarkNoise(b *testing.B) { benchmark(b, &method.Input{Gray: corpus.Noise(1, 2480, 3508)}) }

func BenchmarkOneComponent(b *testing.B) {
	shape := raster.NewBitmap(2480, 3508)
	shape.Fill(image.Rect(200, 200, 2280, 3308), true)
	benchmark(b, &method.Input{Gray: shape.Gray().Map(&[256]uint8{0: inkLevel, 255: paperLevel})})
}

func BenchmarkSliderMove(b *testing.B) {
	in := &method.Input{Gray: corpus.A4(b), Shown: true, Cache: new(cache.Store)}
	binarize(b, in)
	in.Values = setting.Values{"k": -0.25, "window": 21}
	benchmark(b, in)
}
