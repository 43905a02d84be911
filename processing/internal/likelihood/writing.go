package likelihood

import (
	"context"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/rowwise"
	"inklift/processing/internal/unet"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
)

// The network gives the odds of a point's four pixels twice: as the picture alone
// suggests, and given that this side's writing lies there. The second keeps the
// topmost writing however pale and soft it is. These are their first outputs.
const aloneOutput, writtenOutput = 0, 4

const (
	mirroredLean = 3 * unet.One / 2     // what the first odds lose where the writing is mirrored
	plainInk     = Even - 3*LevelsAUnit // the level of the first odds from which ink needs no page map
)

// writing is what the page map says, in its cells.
type writing struct {
	page     *pagemap.Map
	front    *raster.Bitmap // where the second odds count
	mirrored *raster.Bitmap
	// Pixels of the mapped page, each way, to a cell and to one of the network's points.
	cell, point int
}

// writingOf takes for this side's all that the map finds or cannot rule out.
func writingOf(page *pagemap.Map) writing {
	return writing{page, page.Cells(pagemap.Forwards, pagemap.Undecided), page.Cells(pagemap.Mirrored), page.Cell, 2}
}

// at returns the same for points of another size.
func (w writing) at(point int) writing {
	w.point = point
	return w
}

// eachRun visits the runs of some cells among the points from left to right of a row.
func (w writing) eachRun(cells *raster.Bitmap, y, left, right int, visit func(from, to int)) {
	morph.EachRun(cells.Row(min(y*w.point/w.cell, cells.H-1)), func(first, end int) {
		from, to := max(first*w.cell/w.point, left), min(end*w.cell/w.point, right)
		if end == cells.W { // the cells may end a few pixels short of the page
			to = right
		}
		if from < to {
			visit(from, to)
		}
	})
}

// survey is odds for the first run on a page. Where that shows through, it narrows f's
// writing: beside ink of which the first odds are sure, what is paler lies behind.
func (f *features) survey(ctx context.Context, model *unet.Model) (*raster.Gray, error) {
	w := &f.writing
	if !w.page.ShowsThrough {
		return f.odds(ctx, model)
	}
	odds, written := raster.NewGray(f.gray.W, f.gray.H), raster.NewGray(f.gray.W, f.gray.H)
	err := model.Run(ctx, f.everyPatch(), f.describe(), func(values []int16, left, y int) {
		row := outputRow{values, left, y}
		f.writeAlone(odds, row)
		row.write(written, writtenOutput, left, row.right(), 0)
	})
	w.front = w.front.AndNot(morph.Dilate(w.page.Inked(odds.Threshold(plainInk), 2*w.cell/w.point)))
	for y := range odds.H {
		w.eachRun(w.front, y/2, 0, odds.W, func(from, to int) {
			from, to = min(2*from, odds.W), min(2*to, odds.W)
			copy(odds.Row(y)[from:to], written.Row(y)[from:to])
		})
	}
	return odds, err
}

// odds returns the network's odds for the whole page.
func (f *features) odds(ctx context.Context, model *unet.Model) (*raster.Gray, error) {
	odds := raster.NewGray(f.gray.W, f.gray.H)
	return odds, f.run(ctx, model, f.everyPatch(), odds)
}

// run writes the network's odds into the wanted patches of odds.
func (f *features) run(ctx context.Context, model *unet.Model, wanted *raster.Bitmap, odds *raster.Gray) error {
	return model.Run(ctx, wanted, f.describe(), func(values []int16, left, y int) {
		row := outputRow{values, left, y}
		f.writeAlone(odds, row)
		f.writing.eachRun(f.writing.front, y, left, row.right(), func(from, to int) { row.write(odds, writtenOutput, from, to, 0) })
	})
}

func (f *features) writeAlone(odds *raster.Gray, row outputRow) {
	row.write(odds, aloneOutput, row.left, row.right(), 0)
	f.writing.eachRun(f.writing.mirrored, row.y, row.left, row.right(), func(from, to int) { row.write(odds, aloneOutput, from, to, mirroredLean) })
}

// outputRow is what the network gives for the points from (left, y) rightwards.
type outputRow struct {
	values  []int16
	left, y int
}

func (r outputRow) right() int { return r.left + len(r.values)/unet.Outputs }

// write turns one of the odds of some points into levels, as far as they lie on the picture, after taking lean off.
func (r outputRow) write(odds *raster.Gray, output, from, to int, lean int16) {
	if 2*r.y >= odds.H || 2*from >= odds.W {
		return
	}
	upper, lower := odds.Row(2 * r.y)[2*from:min(2*to, odds.W)], odds.Row(min(2*r.y+1, odds.H-1))[2*from:]
	points := r.values[(from-r.left)*unet.Outputs+output:]
	rowwise.Squares(upper, lower, points[:cap(points)], blackOutput+lean) // it reads whole points, and the row has room past its end
}
