package metric

import (
	"math"
	"math/bits"

	"inklift/processing/raster"
)

// reach is how far around a wrong pixel DRD looks.
const reach = 2

// distortion returns the DRD of Lu, Kot and Shi (2004) as the contests' own
// program computes it: neighbours beyond the page add nothing.
func distortion(result, truth *raster.Bitmap) float64 {
	page := raster.NewBitmap(truth.W, 1).Invert().Words
	var clashes [2*reach + 1][2*reach + 1]int
	for y := range truth.H {
		for i, ink := range truth.Row(y) {
			wrong := ink ^ result.Words[y*truth.Stride+i]
			if wrong == 0 {
				continue
			}
			for dx := -reach; dx <= reach; dx++ {
				counted := wrong & shifted(page, i, dx)
				for dy := max(-reach, -y); dy <= min(reach, truth.H-1-y); dy++ {
					// A wrong pixel clashes with each neighbour that shares its true colour.
					clashes[dy+reach][dx+reach] += bits.OnesCount64(counted &^ (ink ^ shifted(truth.Row(y+dy), i, dx)))
				}
			}
		}
	}
	var sum, weights float64
	for y, row := range clashes {
		for x, count := range row {
			if squared := (x-reach)*(x-reach) + (y-reach)*(y-reach); squared > 0 {
				sum += float64(count) / math.Sqrt(float64(squared))
				weights += 1 / math.Sqrt(float64(squared))
			}
		}
	}
	return sum / weights / float64(max(mixedBlocks(truth), 1))
}

// shifted returns the 64 pixels that lie dx to the right of those in word i.
func shifted(row []uint64, i, dx int) uint64 {
	if dx < 0 {
		if i == 0 {
			return row[i] << -dx
		}
		return row[i]<<-dx | row[i-1]>>(64+dx)
	}
	if i == len(row)-1 {
		return row[i] >> dx
	}
	return row[i]>>dx | row[i+1]<<(64-dx)
}

// mixedBlocks counts the whole 8×8 blocks that hold both ink and paper.
func mixedBlocks(b *raster.Bitmap) int {
	count := 0
	for top := 0; top+8 <= b.H; top += 8 {
		for i := range b.Stride {
			some, all := uint64(0), ^uint64(0)
			for y := top; y < top+8; y++ {
				some, all = some|b.Words[y*b.Stride+i], all&b.Words[y*b.Stride+i]
			}
			for x := 0; x < 64 && i*64+x+8 <= b.W; x += 8 {
				if uint8(some>>x) != 0 && uint8(all>>x) != 0xff {
					count++
				}
			}
		}
	}
	return count
}
