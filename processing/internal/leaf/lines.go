package leaf

import (
	"slices"

	"inklift/processing/internal/rowwise"
)

const (
	steepestSlope = 14 // percent, or 8°: a leaf laid down more crookedly is left alone
	driftStep     = 4  // pixels from end to end between the slopes that are tried
	shortestLine  = 18 // percent of a side: the wedge beside a crooked leaf can be this short
	lineSpacing   = 2  // pixels each way within which only the best line counts
	widestBend    = 14 // pixels by which a curled or torn edge leaves its straight line

	// fullVote is what a clear edge gives to a line at a station. A strong one gives
	// only twice that, so that a faint line beside it is still found.
	fullVote = clearEdge - faintestEdge

	// What a path gains and pays at a station, in one unit. A step sideways costs
	// what a station of edge gains, so that a path does not wander after noise,
	// and a slight pull keeps it from changing over to a neighbouring edge.
	edgeGain = 80
	stepCost = edgeGain
	pullCost = 1 // for each pixel from the straight line
)

// path is a depth for each station. It is negative where it has left the scan.
type path []int

// lines returns the long, nearly straight edges that lie between two depths at
// the middle of the side, from the outside inwards.
func (s *side) lines(from, to int) []path {
	const stride = 2 // stations; the closing has made neighbours alike
	var worth [256]uint8
	for gradient := range worth {
		worth[gradient] = uint8(min(max(gradient-faintestEdge, 0), fullVote) + min(gradient, strongEdge)*fullVote/strongEdge)
	}
	widened, pairs := make([]uint8, len(s.gradient)), make([]uint8, s.depth-1)
	for station := 0; station < s.stations; station += stride {
		row, dst := s.gradient[station*s.depth:][:s.depth], widened[station*s.depth:]
		rowwise.Higher(pairs, row, row[1:])
		for d, steepest := range pairs[1:] {
			dst[d+1] = worth[pairs[d]] + worth[steepest]
		}
	}
	best, drifts, votes := make([]uint16, to-from), make([]int, to-from), make([]uint16, to-from)
	for n := range 2*(s.stations*stationStep*steepestSlope/100/driftStep) + 1 {
		drift := (n + 1) / 2 * driftStep * (n%2*2 - 1) // level lines first, so that they win ties
		clear(votes)
		for station := 0; station < s.stations; station += stride {
			shift := from + s.offset(station, drift)
			if first, end := max(-shift, 0), min(len(votes), s.depth-shift); first < end {
				rowwise.Add(votes[first:end], widened[station*s.depth+shift+first:])
			}
		}
		for i, count := range votes {
			if count > best[i] {
				best[i], drifts[i] = count, drift
			}
		}
	}
	var found []path
	fewest := 2 * fullVote * s.stations / stride * shortestLine / 100
	for i := 0; i < len(best); i++ {
		if int(best[i]) >= fewest && best[i] == slices.Max(best[max(i-lineSpacing, 0):min(i+lineSpacing+1, len(best))]) {
			found = append(found, s.follow(from+i, drifts[i]))
			i += lineSpacing
		}
	}
	return found
}

// offset returns how much deeper a line is at a station than at the middle.
func (s *side) offset(station, drift int) int {
	return (drift*(2*station-s.stations)+(2*abs(drift)+1)*s.stations)/(2*s.stations) - abs(drift)
}

// follow returns the path near a straight line that has the most edge on it, by
// dynamic programming.
func (s *side) follow(middle, drift int) path {
	const lanes = 2*widestBend + 1
	scores := make([][lanes]int32, s.stations)
	// An edge counts fully at half the line's usual gradient: a stronger one is no better.
	usual := span{0, s.stations}.median(func(station int) int {
		d := middle + s.offset(station, drift)
		return int(slices.Max(s.gradient[s.cell(station, d-1) : s.cell(station, d+1)+1]))
	})
	var gains [256]int32
	for gradient, full := faintestEdge, max(usual/2, clearEdge); gradient < len(gains); gradient++ {
		gains[gradient] = int32(edgeGain * (min(gradient, full) - faintestEdge) / (full - faintestEdge))
	}
	last := new([lanes]int32)
	for station := range scores {
		first := middle + s.offset(station, drift) - widestBend
		gradients, row, before, here := s.gradient[station*s.depth:][:s.depth], &scores[station], last[0], last[0]
		for lane := range lanes {
			after := last[min(lane+1, lanes-1)]
			score := max(here, max(before, after)-stepCost)
			if d := first + lane; uint(d) < uint(len(gradients)) {
				score += gains[gradients[d]]
			}
			row[lane], before, here = score-pullCost*int32(abs(lane-widestBend)), here, after
		}
		last = row
	}
	found, lane := make(path, s.stations), slices.Index(last[:], slices.Max(last[:]))
	for station := s.stations - 1; station >= 0; station-- {
		here, row := lane, &scores[station]
		best := row[here]
		for _, next := range [2]int{max(here-1, 0), min(here+1, lanes-1)} {
			if row[next]-stepCost > best {
				lane, best = next, row[next]-stepCost
			}
		}
		found[station] = s.ridge(station, middle+s.offset(station, drift)+lane-widestBend)
	}
	return found
}

// ridge returns the steepest place beside a cell. A strong edge has full strength
// over all of its blur, so that a path may lie anywhere on it.
func (s *side) ridge(station, depth int) int {
	best := depth
	for _, d := range [...]int{depth - 1, depth + 1, depth - 2, depth + 2} {
		if d >= 0 && d < s.depth && s.gradient[s.cell(station, d)] > max(s.gradient[s.cell(station, best)], 2*clearEdge) {
			best = d
		}
	}
	return best
}
