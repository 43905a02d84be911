package leaf

import (
	"image"
	"slices"

	"inklift/processing/internal/rowwise"
)

const (
	// stationStep is how many pixels along a side make one station.
	stationStep = 4

	// closingReach is in stations each way. Together they are longer than any
	// letter of ordinary writing, and much shorter than an edge.
	closingReach = 3

	// slopeReach is how many stations each way a gradient is averaged over. The
	// mottling of paper cancels there, and an edge does not.
	slopeReach = 2

	// Gradients are in half percent of contrast across two pixels.
	faintestEdge = 3  // just above the mottling of paper
	clearEdge    = 8  // a method would draw it
	strongEdge   = 48 // above the weave of cloth and the noise of a black bed
)

// The sides of a scan, clockwise. Opposite sides differ by two.
const (
	left = iota
	top
	right
	bottom
	sideCount
)

// side is the overview as seen from one of its sides: a row for each station
// along that side, and in it a cell for each pixel of depth.
type side struct {
	which           int
	stations, depth int
	tone            []colour // without writing: only what is long in this direction is left
	long            []uint8  // see longDark
	mean            []uint8  // plain grey
	gradient        []uint8  // of tone, across the side, in half percent
}

// newSides returns a side, left or top, and the one that faces it.
func newSides(o *overview, which int) (near, far *side) {
	length, depth := o.h, o.w
	if which == top {
		length, depth = o.w, o.h
	}
	s := &side{which: which, stations: (length + stationStep - 1) / stationStep, depth: depth}
	s.tone, s.mean = make([]colour, s.stations*depth), make([]uint8, s.stations*depth)
	lightest := make([]pixel, len(s.tone))
	gather := func(cell int, a, b, c, d pixel) {
		lightest[cell], s.mean[cell] = max(a, b, c, d), uint8((a>>24+b>>24+c>>24+d>>24)/stationStep)
	}
	first := func(station int) int { return min(station*stationStep, length-stationStep) }
	// Either way, the overview is read in the order of its memory.
	for station := 0; which == left && station < s.stations; station++ {
		rows := o.pixels[first(station)*o.w:]
		for d, p := range rows[:depth] {
			gather(station*depth+d, p, rows[o.w+d], rows[2*o.w+d], rows[3*o.w+d])
		}
	}
	for d := 0; which == top && d < depth; d++ {
		for station := range s.stations {
			p := o.pixels[d*o.w+first(station):][:stationStep]
			gather(station*depth+d, p[0], p[1], p[2], p[3])
		}
	}
	for i, p := range closeAlong(lightest, depth, rowwise.Higher32, rowwise.Lower32) {
		s.tone[i] = colourOf(p)
	}
	s.long = longDark(lightest, depth)
	s.gradient = s.gradients()
	return s, &side{which + 2, s.stations, depth, mirrored(s.tone, depth), mirrored(s.long, depth), mirrored(s.mean, depth), mirrored(s.gradient, depth)}
}

// gradients returns the change of grey, or of warmth if that is greater, at each cell.
func (s *side) gradients() []uint8 {
	out := make([]uint8, len(s.tone))
	grey, warmth := make([]int32, s.depth), make([]int32, s.depth) // sums over the stations within reach
	add := func(station int, sign int32) {
		first := min(max(station, 0), s.stations-1) * s.depth
		for d, c := range s.tone[first:][:s.depth] {
			grey[d] += sign * int32(s.long[first+d])
			warmth[d] += sign * (int32(c.red) - int32(c.blue))
		}
	}
	for station := -slopeReach; station < slopeReach; station++ {
		add(station, 1)
	}
	for station := range s.stations {
		add(station+slopeReach, 1)
		for d := range s.depth {
			a, b := max(d-1, 0), min(d+1, s.depth-1)
			change := max(grey[a]-grey[b], grey[b]-grey[a], (warmth[a]-warmth[b])/2, (warmth[b]-warmth[a])/2)
			out[station*s.depth+d] = uint8(min(200*change/(max(grey[a], grey[b])+(2*slopeReach+1)*darkFloor), 255))
		}
		add(station-slopeReach, -1)
	}
	return out
}

// longDark returns the grey of whatever is dark and long in the direction of the
// side, widened by a pixel each way so that a leaning line stays whole.
func longDark(lightest []pixel, width int) []uint8 {
	widened, greys := make([]uint8, len(lightest)), make([]uint8, 1+width+1)
	for first := 0; first < len(widened); first += width {
		for d, p := range lightest[first:][:width] {
			greys[1+d] = uint8(p >> 24)
		}
		greys[0], greys[width+1] = greys[1], greys[width]
		row := widened[first:][:width]
		rowwise.Lower(row, greys, greys[1:])
		rowwise.Lower(row, row, greys[2:])
	}
	return closeAlong(widened, width, rowwise.Higher, rowwise.Lower)
}

// closeAlong returns the morphological closing of each column of a table.
func closeAlong[T uint8 | pixel](cells []T, width int, higher, lower func(dst, a, b []T)) []T {
	for _, pick := range []func(dst, a, b []T){higher, lower} {
		picked := slices.Clone(cells)
		for shift := width; shift <= closingReach*width && shift < len(cells); shift += width {
			pick(picked[shift:], picked[shift:], cells)
			pick(picked[:len(cells)-shift], picked, cells[shift:])
		}
		cells = picked
	}
	return cells
}

func mirrored[T any](cells []T, width int) []T {
	out := slices.Clone(cells)
	for row := range slices.Chunk(out, width) {
		slices.Reverse(row)
	}
	return out
}

// cell returns the index of a cell, or of the nearest one at the same station.
func (s *side) cell(station, depth int) int { return station*s.depth + min(max(depth, 0), s.depth-1) }

func (s *side) toneAt(station, depth int) colour { return s.tone[s.cell(station, depth)] }

// locate returns where a pixel of the overview lies as seen from this side.
func (s *side) locate(p image.Point) (station, depth int) {
	if s.which == top || s.which == bottom {
		p.X, p.Y = p.Y, p.X
	}
	if s.which == right || s.which == bottom {
		p.X = s.depth - 1 - p.X
	}
	return p.Y / stationStep, p.X
}

// span is the stations from first up to, but without, end.
type span struct{ first, end int }

func (r span) length() int { return r.end - r.first }

func (r span) holds(station int) bool { return station >= r.first && station < r.end }

// share returns the percentage of the stations for which holds is true.
func (r span) share(holds func(station int) bool) int {
	count := 0
	for station := r.first; station < r.end; station++ {
		if holds(station) {
			count++
		}
	}
	return 100 * count / max(r.length(), 1)
}

// quantile returns the value that the given percentage of the stations lie below.
// Values count up to 255.
func (r span) quantile(percent int, value func(station int) int) int {
	var counts [256]uint16
	for station := r.first; station < r.end; station++ {
		counts[min(value(station), 255)]++
	}
	return levelAt(&counts, (r.length()-1)*percent/100)
}

// levelAt returns the level of that rank among those counted.
func levelAt(counts *[256]uint16, rank int) (level int) {
	for ; rank >= int(counts[level]); level++ {
		rank -= int(counts[level])
	}
	return level
}

func (r span) median(value func(station int) int) int { return r.quantile(50, value) }

// medianColour returns the median of each channel.
func (r span) medianColour(value func(station int) colour) colour {
	var reds, greens, blues [256]uint16
	for station := r.first; station < r.end; station++ {
		c := value(station)
		reds[c.red]++
		greens[c.green]++
		blues[c.blue]++
	}
	median := func(counts *[256]uint16) uint8 { return uint8(levelAt(counts, (r.length()-1)/2)) }
	return colour{median(&reds), median(&greens), median(&blues)}
}
