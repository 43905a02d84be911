package raster

import (
	"sync"

	"inklift/internal/parallel"
)

// Histogram counts the pixels of each grey level.
type Histogram [256]int

// Histogram counts the picture's levels.
func (g *Gray) Histogram() *Histogram {
	var total Histogram
	var lock sync.Mutex
	parallel.Rows(g.H, func(from, to int) {
		// Paper repeats one level; four tables keep the increments independent.
		var tables [4][256]uint32
		pix := g.Pix[from*g.W : to*g.W]
		for ; len(pix) >= 4; pix = pix[4:] {
			tables[0][pix[0]]++
			tables[1][pix[1]]++
			tables[2][pix[2]]++
			tables[3][pix[3]]++
		}
		for _, level := range pix {
			tables[0][level]++
		}
		lock.Lock()
		defer lock.Unlock()
		for i := range tables {
			for level, count := range &tables[i] {
				total[level] += int(count)
			}
		}
	})
	return &total
}

// Total returns the number of pixels counted.
func (h *Histogram) Total() int {
	total := 0
	for _, count := range h {
		total += count
	}
	return total
}

// Quantile returns the lowest occupied level at or below which the given share
// of the pixels lies: 0 gives the darkest level and 1 the lightest.
func (h *Histogram) Quantile(share float64) int {
	wanted := max(1, share*float64(h.Total()))
	seen := 0
	for level, count := range h {
		if seen += count; float64(seen) >= wanted {
			return level
		}
	}
	return 255
}
