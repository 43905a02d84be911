package neural

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/neural/internal/unet"
	"inklift/processing/raster"
)

// features is a page at one size, as the network sees it: relative to its paper
// and to the contrast of its ink.
type features struct {
	gray     *raster.Gray
	channels []*raster.Gray // red, green and blue, or none
	half     plane          // gray at the size of the points
	color    []plane        // channels at that size
	contrast int            // in 256ths
}

func newFeatures(gray *raster.Gray, color []*raster.Gray) *features {
	f := &features{gray: gray, channels: color, half: newPlane(gray.Halve())}
	for _, channel := range color {
		f.color = append(f.color, newPlane(channel.Halve()))
	}
	f.contrast = f.half.contrast()
	return f
}

// halved returns the same page at half the size.
func (f *features) halved() *features {
	var color []*raster.Gray
	for _, channel := range f.color {
		color = append(color, channel.points)
	}
	return newFeatures(f.half.points, color)
}

// doubled returns the same page at twice the size.
func (f *features) doubled() *features {
	large := &features{gray: enlarge(f.gray, 2*f.gray.W, 2*f.gray.H), contrast: f.contrast}
	large.half = newPlane(large.gray.Halve())
	for _, channel := range f.channels {
		large.color = append(large.color, newPlane(channel))
	}
	return large
}

// gainBits is the number of binary places in a gain.
const gainBits = 10

// gains returns, for each tone of paper, what a grey level counts for there.
func (f *features) gains() (gains [256]int32) {
	for paper := range gains {
		gains[paper] = int32(unet.One * 256 << gainBits / ((paper + black) * f.contrast))
	}
	return gains
}

// scaled returns a difference of levels as an input of at most most times One.
func scaled(difference, gain, most int32) int16 {
	return int16(min(max((difference*gain+1<<(gainBits-1))>>gainBits, -2*unet.One), most*unet.One))
}

// describe returns the source of the network's input. For each point that is
// the darkness of its four pixels, two differences of colour, the paper's tone
// and the ink's contrast. Past the page's edge, its last pixels repeat.
func (f *features) describe() unet.Rows {
	const chunk = 256 // points at a time, so that their tones fit on the stack
	gains := f.gains()
	return func(values []int16, left, y int) {
		upper, lower := f.gray.Row(min(2*y, f.gray.H-1)), f.gray.Row(min(2*y+1, f.gray.H-1))
		var tones [chunk]uint8
		var tints [3][chunk]int32
		for ; len(values) > 0; left += chunk {
			papers := tones[:min(chunk, len(values)/unet.Inputs)]
			for c, channel := range f.color {
				channel.paperRow(papers, left, y)
				row := channel.points.Row(min(y, channel.points.H-1))
				for i, paper := range papers {
					tints[c][i] = int32(paper) - int32(row[min(left+i, len(row)-1)])
				}
			}
			f.half.paperRow(papers, left, y)
			for i, tone := range papers {
				paper, gain, point := int32(tone), gains[tone], (*[unet.Inputs]int16)(values)
				first, second := min(2*(left+i), len(upper)-1), min(2*(left+i)+1, len(upper)-1)
				point[0], point[1] = scaled(paper-int32(upper[first]), gain, 4), scaled(paper-int32(upper[second]), gain, 4)
				point[2], point[3] = scaled(paper-int32(lower[first]), gain, 4), scaled(paper-int32(lower[second]), gain, 4)
				point[4], point[5] = scaled(tints[0][i]-tints[1][i], gain, 2), scaled(tints[2][i]-tints[1][i], gain, 2)
				point[6], point[7] = int16(2*paper-unet.One), int16(2*f.contrast-unet.One)
				values = values[unet.Inputs:]
			}
		}
	}
}

// odds returns the network's odds for every pixel.
func (f *features) odds(ctx context.Context, model *unet.Model) (*raster.Gray, error) {
	odds := raster.NewGray(f.gray.W, f.gray.H)
	err := model.Run(ctx, f.half.points.W, f.half.points.H, f.describe(), func(values []int16, left, y int) {
		for down := range min(2, odds.H-2*y) {
			row := odds.Row(2*y + down)[2*left:]
			for x := range min(len(row), 2*len(values)/unet.Outputs) {
				row[x] = oddsLevel(values[x>>1*unet.Outputs+2*down+x&1])
			}
		}
	})
	return odds, err
}

// view is odds, except that a pixel no darker than its paper is unlikely to be
// ink, whatever its colour or its neighbours suggest.
func (f *features) view(ctx context.Context, model *unet.Model) (*raster.Gray, error) {
	const unlikely = evenOdds + 2*levelsAUnit
	odds, err := f.odds(ctx, model)
	if err != nil {
		return nil, err
	}
	parallel.Rows(odds.H, func(from, to int) {
		for y := from; y < to; y++ {
			row, gray, paper := odds.Row(y), f.gray.Row(y), f.half.paper.Row(y/(2*cell))
			for x, level := range row {
				if level < unlikely && gray[x] >= paper[x/(2*cell)] {
					row[x] = unlikely
				}
			}
		}
	})
	return odds, nil
}

// normalized draws the darkness that the network is given.
func (f *features) normalized() *raster.Gray {
	const paperLevel, inkLevel = 235, 60
	out, gains := raster.NewGray(f.gray.W, f.gray.H), f.gains()
	papers := make([]uint8, f.half.points.W)
	for y := range out.H {
		f.half.paperRow(papers, 0, y/2)
		for x, level := range f.gray.Row(y) {
			darkness := int(scaled(int32(papers[x/2])-int32(level), gains[papers[x/2]], 4))
			out.Pix[y*out.W+x] = uint8(min(max(paperLevel-darkness*(paperLevel-inkLevel)/unet.One, 0), 255))
		}
	}
	return out
}
