package metric

import (
	"math"
	"math/bits"

	"inklift/processing/raster"
)

// confusion counts pixels by what the result and the truth call them.
type confusion struct {
	found, added, lost, paper float64
}

func compare(result, truth *raster.Bitmap) confusion {
	if result.Bounds() != truth.Bounds() {
		panic("metric: the result and the truth differ in size")
	}
	var found, marked, ink int
	for i, word := range result.Words {
		found += bits.OnesCount64(word & truth.Words[i])
		marked += bits.OnesCount64(word)
		ink += bits.OnesCount64(truth.Words[i])
	}
	return confusion{
		found: float64(found), added: float64(marked - found), lost: float64(ink - found),
		paper: float64(truth.W*truth.H - marked - ink + found),
	}
}

func (c confusion) marked() float64 { return c.found + c.added }
func (c confusion) ink() float64    { return c.found + c.lost }
func (c confusion) wrong() float64  { return c.added + c.lost }
func (c confusion) total() float64  { return c.found + c.paper + c.wrong() }

// merit returns a ratio whose best value is 1, also when whole is 0.
func (c confusion) merit(part, whole float64) float64 {
	if c.wrong() == 0 {
		return 1
	}
	return ratio(part, whole)
}

func (c confusion) precision() float64 { return c.merit(c.found, c.marked()) }
func (c confusion) recall() float64    { return c.merit(c.found, c.ink()) }
func (c confusion) fMeasure() float64  { return harmonicMean(c.precision(), c.recall()) }
func (c confusion) accuracy() float64  { return c.merit(c.found+c.paper, c.total()) }

func (c confusion) psnr() float64 {
	return 10 * math.Log10(max(c.total(), 1)/max(c.wrong(), 0.5))
}

func (c confusion) negativeRate() float64 {
	return (ratio(c.lost, c.ink()) + ratio(c.added, c.added+c.paper)) / 2
}

func (c confusion) chiSquare() float64 {
	agreement := float64(c.found*c.paper) - float64(c.added*c.lost)
	return c.merit(agreement*agreement, c.marked()*c.ink()*(c.paper+c.added)*(c.paper+c.lost))
}

func (c confusion) areaError() float64 {
	return ratio(math.Abs(c.marked()-c.ink()), max(c.marked(), c.ink()))
}

func (c confusion) average(nonUniformity float64) float64 {
	return (c.fMeasure() + c.accuracy() + (1 - c.areaError()) + (1 - nonUniformity)) / 4
}

// ratio is 0 when whole is.
func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}

func harmonicMean(a, b float64) float64 { return ratio(2*a*b, a+b) }
