package strokewidth

import (
	"context"
	"image"

	"inklift/internal/parallel"
)

// mostRegions bounds the search and the spline, whatever the page's size.
const mostRegions = 128

// partition halves the page again and again, for as long as a half matches the
// word at least as well as the whole did. It goes one generation at a time, so
// that the large regions are split before mostRegions is reached.
func partition(ctx context.Context, m matcher, smallest int) ([]region, error) {
	whole := m.best(ctx, m.page.Bounds())
	open := []region{whole}
	if max(m.page.W, m.page.H) < 2*smallest {
		return open, ctx.Err()
	}
	var leaves []region
	for count := 2; len(open) > 0; {
		halves := make([]region, 2*len(open))
		err := parallel.Each(ctx, len(halves), func(i int) { halves[i] = m.best(ctx, halve(open[i/2].box)[i%2]) })
		if err != nil {
			return nil, err
		}
		var next []region
		for i, half := range halves {
			if half.score >= open[i/2].score && min(half.box.Dx(), half.box.Dy()) > smallest && count < mostRegions {
				next = append(next, half)
				count++
			} else {
				leaves = append(leaves, half)
			}
		}
		open = next
	}
	if len(supportPoints(leaves)) == 0 {
		return []region{whole}, nil
	}
	return leaves, nil
}

// halve cuts across the longer side.
func halve(box image.Rectangle) [2]image.Rectangle {
	first, second := box, box
	if box.Dy() > box.Dx() {
		first.Max.Y = box.Min.Y + box.Dy()/2
		second.Min.Y = first.Max.Y
	} else {
		first.Max.X = box.Min.X + box.Dx()/2
		second.Min.X = first.Max.X
	}
	return [2]image.Rectangle{first, second}
}

// supportPoints gives each region that has a threshold two points, as the paper
// does: the centres of its halves.
func supportPoints(regions []region) []support {
	var points []support
	for _, r := range regions {
		if r.level < 0 {
			continue
		}
		for _, half := range halve(r.box) {
			twice := half.Min.Add(half.Max)
			points = append(points, support{x: float64(twice.X) / 2, y: float64(twice.Y) / 2, level: r.level})
		}
	}
	return points
}
