package likelihood

import (
	"math"
	"sync"

	"inklift/processing/internal/unet"
	"inklift/processing/raster"
)

// inputs is the number of values that describe a point.
const inputs = 10

// features is a page at one size, as the network sees it: relative to its paper
// and to the contrast of its ink. scripts/train/features.py defines them.
type features struct {
	gray      *raster.Gray
	channels  []*raster.Gray // red, green and blue, or none
	half      plane          // gray at the size of the points
	color     []plane        // channels at that size
	enclosing *raster.Gray   // in each cell, the paper that bridges solids
	pageTone  uint8
	contrast  int // in 256ths

	writing writing
}

func newFeatures(gray *raster.Gray, color []*raster.Gray, writing writing) *features {
	f := &features{writing: writing, gray: gray, channels: color, half: newPlane(gray.Halve())}
	for _, channel := range color {
		f.color = append(f.color, newPlane(channel.Halve()))
	}
	f.enclosing, f.pageTone = enclosing(f.half.paper), pageTone(f.half.paper)
	f.contrast = f.half.contrast()
	return f
}

// halved returns the same page at half the size.
func (f *features) halved() *features {
	var color []*raster.Gray
	for _, channel := range f.color {
		color = append(color, channel.points)
	}
	return newFeatures(f.half.points, color, f.writing.at(2*f.writing.point))
}

// doubled returns the same page at twice the size.
func (f *features) doubled() *features {
	large := newFeatures(enlarge(f.gray, 2*f.gray.W, 2*f.gray.H), nil, f.writing.at(f.writing.point/2))
	for _, channel := range f.channels {
		large.color = append(large.color, newPlane(channel))
	}
	return large
}

// byTones holds a value for each tone of paper and each level of a pixel.
type byTones [256][256]int16

// tabulate gives each pair of tones their difference as a share of the paper's
// tone plus offset, converted by value.
func tabulate(offset int, value func(share float64) float64) *byTones {
	table := new(byTones)
	for paper := range table {
		for level := range table[paper] {
			table[paper][level] = int16(math.Round(value(float64(paper-level) / float64(paper+offset))))
		}
	}
	return table
}

// tintUnit stands for 1.0 in the darkness of a colour, before the contrast scales it.
const tintUnit = 1024

var (
	solidDarkness = sync.OnceValue(func() *byTones {
		return tabulate(black, func(share float64) float64 { return unet.One * min(max(2*share, -2), 2) })
	})
	colourDarkness = sync.OnceValue(func() *byTones {
		return tabulate(colourBlack, func(share float64) float64 { return tintUnit * share })
	})
)

// input scales a darkness by the ink's contrast and stretches its small values,
// so that pale writing shows beside black.
func (f *features) input(darkness float64) float64 {
	darkness = min(max(darkness*256/float64(f.contrast), -4), 4)
	return unet.One * 3 * darkness / (0.6 + math.Abs(darkness))
}

// describe returns the source of the network's input. For each point that is
// the darkness of its four pixels and two differences of colour, against the
// local paper; that paper's tone; the ink's contrast; and the darkness against
// the enclosing paper and the page's. Past its edge the page is mirrored.
func (f *features) describe() unet.Rows {
	const chunk = 256 // points at a time, so that their tones fit on the stack
	const widestTint = 4 * tintUnit
	darkness, solid, colour := tabulate(black, f.input), solidDarkness(), colourDarkness()
	tints := new([2*widestTint + 1]int16)
	for i := range tints {
		tints[i] = int16(math.Round(f.input(float64(i-widestTint) / tintUnit)))
	}
	tint := func(difference int16) int16 { return tints[min(max(difference, -widestTint), widestTint)+widestTint] }

	return func(values []int16, left, y int) {
		upper, lower := f.gray.Row(mirror(2*y, f.gray.H)), f.gray.Row(mirror(2*y+1, f.gray.H))
		onPage, contrast := &solid[f.pageTone], int16(2*f.contrast-unet.One)
		var papers, around [chunk]uint8
		var room [3][2 * chunk]uint8
		var colours [3][chunk]int16
		for ; len(values) > 0; left += chunk {
			n := min(chunk, len(values)/inputs)
			pointsOf := func(p plane) []uint8 { return mirrored(p.points.Row(mirror(y, p.points.H)), left, room[0][:n]) }
			for c, channel := range f.color {
				interpolate(papers[:n], channel.paper, left, y)
				for i, level := range pointsOf(channel) {
					colours[c][i] = colour[papers[i]][level]
				}
			}
			interpolate(papers[:n], f.half.paper, left, y)
			interpolate(around[:n], f.enclosing, left, y)
			above, below := mirrored(upper, 2*left, room[1][:2*n]), mirrored(lower, 2*left, room[2][:2*n])
			for i, mean := range pointsOf(f.half) {
				point, dark := (*[inputs]int16)(values[i*inputs:]), &darkness[papers[i]]
				point[0], point[1], point[2], point[3] = dark[above[2*i]], dark[above[2*i+1]], dark[below[2*i]], dark[below[2*i+1]]
				point[4], point[5] = 0, 0
				point[6], point[7] = 2*int16(papers[i])-unet.One, contrast
				point[8], point[9] = solid[around[i]][mean], onPage[mean]
			}
			for i := 0; i < n && f.color != nil; i++ {
				values[i*inputs+4], values[i*inputs+5] = tint(colours[0][i]-colours[1][i]), tint(colours[2][i]-colours[1][i])
			}
			values = values[n*inputs:]
		}
	}
}

// mirrored returns as many levels of a row from left on as room holds, which it may use.
func mirrored(row []uint8, left int, room []uint8) []uint8 {
	if left+len(room) <= len(row) {
		return row[left:][:len(room)]
	}
	for i := copy(room, row[min(left, len(row)):]); i < len(room); i++ {
		room[i] = row[mirror(left+i, len(row))]
	}
	return room
}

// mirror folds an index back below size. Repeating the last pixel instead would
// draw the grain out into streaks, which look like strokes.
func mirror(index, size int) int { return max(min(index, 2*size-1-index), 0) }
