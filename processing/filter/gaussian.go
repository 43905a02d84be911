package filter

import (
	"context"
	"math"

	"inklift/processing/raster"
)

// tap holds the offsets of two pixels and the weight of their sum, as a fraction
// of one. It is an array because the vector kernel reads it too.
type tap = [3]int32

// Gaussian blurs g with a bell of deviation sigma, cut off at three sigma. It
// returns g itself when sigma is too small to change anything.
func Gaussian(ctx context.Context, g *raster.Gray, sigma float64) (*raster.Gray, error) {
	weights := bell(sigma)
	radius := len(weights) - 1
	if radius < 1 {
		return g, nil
	}
	stride, span := wholeBlocks(g.W), 2*radius+1
	across := make([]tap, len(weights))
	for i, weight := range weights {
		across[i] = tap{int32(radius - i), int32(radius + i), weight}
	}
	return inBands(ctx, g, radius, func(out *raster.Gray, from, to int) {
		line, ring := make([]int16, stride+2*radius), make([]int16, stride*span)
		slot := func(y int) int { return (y + span) % span * stride }
		down := make([]tap, len(weights))
		for lead := from - radius; lead < to+radius && ctx.Err() == nil; lead++ {
			fastest.widen(line[radius:], nearestRow(g, lead))
			repeatEdges(line, radius, g.W)
			fastest.convolve(ring[slot(lead):][:stride], line, across)
			if y := lead - radius; y >= from {
				for i, weight := range weights {
					down[i] = tap{int32(slot(y - i)), int32(slot(y + i)), weight}
				}
				fastest.convolve(line[:stride], ring, down)
				fastest.narrow(out.Row(y), line)
			}
		}
	})
}

// bell returns the weights from the centre outwards. Each applies to a pair of
// pixels, the centre's to that pixel twice, so they add up to half of one.
func bell(sigma float64) []int32 {
	if !(sigma > 0) {
		return nil
	}
	heights := make([]float64, int(math.Ceil(3*sigma))+1)
	heights[0] = 0.5
	total := heights[0]
	for i := 1; i < len(heights); i++ {
		heights[i] = math.Exp(-float64(i*i) / (2 * sigma * sigma))
		total += heights[i]
	}
	weights := []int32{one / 2}
	for _, height := range heights[1:] {
		if weight := int32(math.Round(height / total * one / 2)); weight > 0 {
			weights = append(weights, weight)
			weights[0] -= weight
		}
	}
	return weights
}

func convolve(dst, src []int16, taps []tap) {
	clear(dst)
	for _, t := range taps {
		first, second, weight := src[t[0]:][:len(dst)], src[t[1]:][:len(dst)], int16(t[2])
		for x := range dst {
			dst[x] += times(first[x]+second[x], weight)
		}
	}
}
