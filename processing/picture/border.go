package picture

// faintStep is the least by which a pale picture is darker than the paper beside it.
// Only along a straight line does so little mean anything.
const faintStep = 1.5

// borderAt returns the share of the width of b along which the leaf gets lighter past
// row v, and by how much on average.
func (s *survey) borderAt(b box, v int) (share, step float64) {
	for u := b.Min.X; u < b.Max.X; u++ {
		inside, outside := b.cell(u, v-edgeReach), b.cell(u, v+edgeReach-1)
		if rise := s.at(outside.X, outside.Y).light() - s.at(inside.X, inside.Y).light(); rise >= faintStep && holds(s.leaf, outside) {
			share, step = share+1, step+float64(rise)
		}
	}
	return share / float64(b.Dx()), step / float64(b.Dx())
}

// widened returns a picture with each side that lies on no straight border moved out to
// one, past pale parts whose fine lines look like writing, if that is a picture still.
func (s *survey) widened(c candidate) candidate {
	b := c.box
	for range 4 {
		b.Max.Y = s.borderBelow(b)
		b = b.turned()
	}
	if b == c.box {
		return c
	}
	if wide := s.weigh(b, b.polygon()); wide.verdict() == isPicture {
		return wide
	}
	return c
}

// borderBelow returns the row of the clearest border a little below b, or the end of b if
// that is a border itself or there is none.
func (s *survey) borderBelow(b box) int {
	const leastBorder, reach = 0.6, 0.25
	end, best, clearest := b.Max.Y, b.Max.Y, leastBorder
	for v := end - 2*edgeReach; v <= end+int(reach*float64(b.Dy())); v++ {
		switch share, _ := s.borderAt(b, v); {
		case share <= clearest:
		case v <= end+1:
			return end
		default:
			best, clearest = v, share
		}
	}
	return best
}

// inToBorders moves each side of b in to the steepest border close by.
func (s *survey) inToBorders(b box) box {
	for range 4 {
		best, steepest := b.Max.Y, 0.0
		for v := b.Max.Y; v > max(b.Max.Y-2*s.unit-edgeReach, b.Min.Y); v-- {
			if _, step := s.borderAt(b, v); step > steepest {
				best, steepest = v, step
			}
		}
		b.Max.Y = best
		b = b.turned()
	}
	return b
}
