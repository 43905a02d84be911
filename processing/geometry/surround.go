package geometry

import "inklift/processing/raster"

// surround continues a master past its edges with the tone that it has there:
// paper beside paper, and scanner bed beside scanner bed. A single tone for all
// would leave a step wherever the light is uneven.
type surround struct {
	master                   *raster.Gray
	top, bottom, left, right []uint8
}

func newSurround(g *raster.Gray) *surround {
	const depth = 3
	rows, columns := min(depth, g.H), min(depth, g.W)
	return &surround{
		master: g,
		top:    edgeTones(g.W, rows, g.At),
		bottom: edgeTones(g.W, rows, func(x, in int) uint8 { return g.At(x, g.H-1-in) }),
		left:   edgeTones(g.H, columns, func(y, in int) uint8 { return g.At(in, y) }),
		right:  edgeTones(g.H, columns, func(y, in int) uint8 { return g.At(g.W-1-in, y) }),
	}
}

// edgeTones returns the running median along an edge, over a stretch long enough
// to pass over writing that runs off the page.
func edgeTones(length, depth int, at func(along, in int) uint8) []uint8 {
	reach := max(48, length/24)
	var counts raster.Histogram
	count := func(along, change int) {
		for in := 0; in < depth && along >= 0 && along < length; in++ {
			counts[at(along, in)] += change
		}
	}
	tones := make([]uint8, length)
	for along := -reach; along < length; along++ {
		count(along+reach, 1)
		count(along-reach-1, -1)
		if along >= 0 {
			tones[along] = uint8(counts.Quantile(0.5))
		}
	}
	return tones
}

// at returns the master's pixel, or its continuation.
func (s *surround) at(x, y int) uint8 {
	g := s.master
	nearX, nearY := min(max(x, 0), g.W-1), min(max(y, 0), g.H-1)
	beside, beyond := s.left[nearY], s.top[nearX]
	if x > 0 {
		beside = s.right[nearY]
	}
	if y > 0 {
		beyond = s.bottom[nearX]
	}
	switch outX, outY := max(x-nearX, nearX-x), max(y-nearY, nearY-y); {
	case outX == 0 && outY == 0:
		return g.At(x, y)
	case outY == 0:
		return beside
	case outX == 0:
		return beyond
	default:
		return uint8((int(beside)*outX + int(beyond)*outY) / (outX + outY))
	}
}

// sample returns the tone at a fixed-point position near or past the edge.
func (s *surround) sample(x, y int64) uint8 {
	left, top := int(x>>fractionBits)-1, int(y>>fractionBits)-1
	if left <= -4 || top <= -4 || left >= s.master.W || top >= s.master.H {
		return s.at(left+1, top+1)
	}
	var neighbours [16]uint8
	for i := range neighbours {
		neighbours[i] = s.at(left+i%4, top+i/4)
	}
	var tone [1]uint8
	interpolate(tone[:], &raster.Gray{W: 4, H: 4, Pix: neighbours[:]}, x-int64(left)<<fractionBits, y-int64(top)<<fractionBits, 0, 0)
	return tone[0]
}
