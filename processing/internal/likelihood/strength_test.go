package likelihood

import (
	"testing"

	"inklift/processing/filter"
	"inklift/processing/internal/window"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func TestStrengthInBandsMatchesItsDefinition(t *testing.T) {
	for _, width := range []float64{0, 3, 21} {
		m := &Map{Odds: corpus.Noise(1, 70, 131), gray: corpus.Noise(2, 70, 131), Width: width}
		calm, err := filter.Gaussian(t.Context(), m.Normalized(), grainBlur)
		if err != nil {
			t.Fatal(err)
		}
		want, err := window.Lowest(t.Context(), calm, 2*int(width/2)+5)
		if err != nil {
			t.Fatal(err)
		}
		var ofInk raster.Histogram
		for i, own := range calm.Pix {
			want.Pix[i] = uint8(max(int(want.Pix[i]), 255-rimFactor*(255-int(own))))
			if m.Odds.Pix[i] <= Even {
				ofInk[255-want.Pix[i]]++
			}
		}
		// No sensitivity below 0 finds more than this.
		most, err := m.Ink(t.Context(), 0, m.Odds.Threshold(255))
		if err != nil {
			t.Fatal(err)
		}
		for _, rows := range []int{1, 17, 130, bandRows} {
			got, err := m.measureStrength(t.Context(), rows)
			if err != nil {
				t.Fatal(err)
			}
			for share := 0.0; share <= 1; share += 0.02 {
				if firmer := want.Threshold(255 - int(share*float64(ofInk.Quantile(firmQuantile)))); !got.firmerThan(share).And(most).Equal(firmer.And(most)) {
					t.Fatalf("strokes of %v, %d rows at a time: other ink is firmer than %.2f", width, rows, share)
				}
			}
		}
	}
}
