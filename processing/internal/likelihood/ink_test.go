package likelihood

import (
	"math/rand/v2"
	"testing"

	"inklift/processing/raster"
)

func TestCutMatchesItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	noise := func(w, h int) *raster.Gray {
		page := raster.NewGray(w, h)
		for i := range page.Pix {
			page.Pix[i] = uint8(random.IntN(256))
		}
		return page
	}
	for round := range 60 {
		w, h := 1+random.IntN(200), 1+random.IntN(150)
		m, plain, helped, sure := &Map{Odds: noise(w, h)}, random.IntN(255), random.IntN(255), random.IntN(255)
		var backed *raster.Bitmap
		if round%3 > 0 {
			backed = noise(w, h).Threshold(127)
		}
		ink, cores := m.cut(plain, helped, sure, backed)
		for i, level := range m.Odds.Pix {
			x, y := i%w, i/w
			want := int(level) <= plain || backed != nil && backed.At(x, y) && int(level) <= helped
			if ink.At(x, y) != want || cores.At(x, y) != (int(level) <= sure) {
				t.Fatalf("round %d: level %d at %d, %d gave ink %t and core %t", round, level, x, y, ink.At(x, y), cores.At(x, y))
			}
		}
	}
}
