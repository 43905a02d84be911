package threshold

import (
	"context"

	"inklift/processing/internal/window"
	"inklift/processing/raster"
)

// wiener smooths each pixel towards the mean of its 3×3 window, the more so the
// less that window varies beside the page's average window.
func wiener(ctx context.Context, g *raster.Gray) (*raster.Gray, error) {
	const size = 3
	ofRow := make([]float64, g.H) // summed afterwards, in an order that no thread changes
	err := window.Scan(ctx, g, size, func(y int, _, deviation []float32) {
		sum := 0.0
		for _, s := range deviation {
			sum += float64(float32(s * s))
		}
		ofRow[y] = sum
	})
	if err != nil {
		return nil, err
	}
	total := 0.0
	for _, sum := range ofRow {
		total += sum
	}
	noise := float32(total / float64(len(g.Pix)))

	out := raster.NewGray(g.W, g.H)
	return out, window.Scan(ctx, g, size, func(y int, mean, deviation []float32) {
		src, dst := g.Row(y), out.Row(y)
		for x, level := range mean {
			if variance := float32(deviation[x] * deviation[x]); variance > noise {
				level += (variance - noise) * (float32(src[x]) - level) / variance
			}
			dst[x] = uint8(level + 0.5)
		}
	})
}
