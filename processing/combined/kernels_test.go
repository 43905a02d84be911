package combined

import (
	"reflect"
	"testing"

	"inklift/processing/internal/morph"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func TestVectorsGiveTheSameRelief(t *testing.T) {
	available := useVectors
	defer func() { useVectors = available }()
	for _, w := range []int{1, 9, 10, 130, 132, 331} {
		page := corpus.Noise(uint64(w), w, 150)
		for p := range len(page.Pix) / 2 {
			page.Pix[p] = 120 + page.Pix[p]/16 // gentle slopes, above the steepest
		}
		otsu := page.Threshold(127)
		for _, scale := range []float64{1, 1.6, 5} {
			study := func(vectors bool) (*relief, [][]bank) {
				useVectors = vectors
				r, err := newRelief(t.Context(), page, otsu, tones{paper: 224, faint: 200, gain: 1}, scale)
				if err != nil {
					t.Fatal(err)
				}
				return r, r.banksAlong(morph.Contour(otsu))
			}
			plain, plainBanks := study(false)
			fast, fastBanks := study(available)
			if !reflect.DeepEqual(plain, fast) || !reflect.DeepEqual(plainBanks, fastBanks) {
				t.Errorf("width %d, scale %v: vector code changes the relief or its banks", w, scale)
			}
		}
	}
}

func TestTrimmingMatchesItsDefinition(t *testing.T) {
	page := corpus.Noise(1, 203, 150)
	at := func(x, y int) int { return int(page.At(min(max(x, 0), page.W-1), min(max(y, 0), page.H-1))) }
	for step, cell := range map[int]int{1: 2, 2: 3, 4: 8} {
		slopes, edgeLevels, err := traceSlopes(t.Context(), page, cell)
		if err != nil {
			t.Fatal(err)
		}
		r, area := &relief{page: page, slopes: slopes, step: step}, raster.NewBitmap(page.W, page.H).Invert()
		if err := r.trimToEdges(t.Context(), area, edgeLevels, cell); err != nil {
			t.Fatal(err)
		}
		for i := range page.Pix {
			x, y := i%page.W, i/page.W
			sum, darkest := 0, 255
			for n := range 9 {
				level := at(x+(n%3-1)*step, y+(n/3-1)*step)
				sum, darkest = sum+level, min(darkest, level)
			}
			rows, columns := cellsAround(y, cell, edgeLevels.H), cellsAround(x, cell, edgeLevels.W)
			along := func(row int32) int {
				return columns.blend(int(edgeLevels.At(int(columns.first), int(row))), int(edgeLevels.At(int(columns.second), int(row))))
			}
			edge := rows.blend(along(rows.first), along(rows.second))
			if want := outlineLevel(at(x, y), sum, darkest, int(slopes.At(x, y))*step) <= 9*edge/16; area.At(x, y) != want {
				t.Fatalf("step %d: %d, %d is inside: %v, want %v", step, x, y, !want, want)
			}
		}
	}
}
