package marks

import (
	"image"
	"slices"
)

// leastFree is the share of a kind of ink that lies apart from the writing, if that
// kind is show-through or dirt and not the writing's own hairlines and blots.
const leastFree = 0.3

// spareAttached takes back the dropping of pieces that the network takes for ink and
// that hang on firm writing, if nearly all the pieces like them do. Rules and other
// colours cross the writing, and still go. So does a blot in an example's own box.
func (s *Segmentation) spareAttached(dropped []bool, inked []int32, boxed []portion) {
	marks := s.group(func(i int) bool { return s.pieces[i].point[odds] > 0 })
	anchored := make([]bool, len(s.pieces))
	for i := range s.pieces {
		if s.firm(&s.pieces[i].point) {
			anchored[marks[i]] = true
		}
	}
	var attached []int
	var free, all float64
	for i := range s.pieces {
		if p := &s.pieces[i].point; dropped[i] && p[odds] > 0 && p[straight] <= ruled && !s.otherColour(p) {
			if all += float64(inked[i]); anchored[marks[i]] {
				attached = append(attached, i)
			} else {
				free += float64(inked[i])
			}
		}
	}
	if free >= leastFree*all {
		return
	}
	blots := map[int32]bool{}
	for _, in := range boxed {
		blots[in.piece] = s.otherKind(&s.pieces[in.piece].point)
	}
	for _, i := range attached {
		dropped[i] = blots[int32(i)]
	}
}

// leastStroke is how many pieces make a stroke; fewer may be a spot.
const leastStroke = 3

// leaveSpots takes back the keeping of spots that the network takes for paper, unless
// they lie by a kept stroke, as the dot of an i does, or by an example's own box.
func (s *Segmentation) leaveSpots(kept []bool, boxed []portion) {
	rescued := func(i int) bool { return kept[i] && s.pieces[i].point[odds] <= 0 }
	marks, sizes := s.group(rescued), make([]int32, len(s.pieces))
	for _, mark := range marks {
		sizes[mark]++
	}
	cell := func(i int) image.Point { return s.pieces[i].seed.Div(2 * reachOf(s.width)) }
	written := map[image.Point]bool{}
	for i, mark := range marks {
		if sizes[mark] >= leastStroke {
			written[cell(i)] = true
		}
	}
	for _, in := range boxed {
		written[cell(int(in.piece))] = true
	}
	for i := range kept {
		if rescued(i) {
			kept[i] = false
			for n := range 9 {
				kept[i] = kept[i] || written[cell(i).Add(image.Pt(n%3-1, n/3-1))]
			}
		}
	}
}

// sameMark is the squared distance within which touching pieces are parts of one mark.
const sameMark = 2.5 * 2.5

// extendStrokes also keeps the next piece of each stroke that was rescued against the
// network, since a stroke's pale parts are less like an example than its firm ones.
func (s *Segmentation) extendStrokes(kept, dropped []bool, inked []int32) {
	const littleBroader = 0.5 // steps
	before := slices.Clone(kept)
	for _, joint := range s.joints {
		for side, i := range joint {
			j := joint[1-side]
			own, next := &s.pieces[i], &s.pieces[j]
			if before[i] && 2*inked[i] < own.body && own.point[odds] <= 0 && next.shows && !dropped[j] &&
				own.distance(&next.point) < sameMark && next.point[width] < own.point[width]+littleBroader {
				kept[j] = true
			}
		}
	}
}

// group returns for each piece the same number as for all that it leads to through
// touching members.
func (s *Segmentation) group(member func(piece int) bool) []int32 {
	parents, members := make([]int32, len(s.pieces)), make([]bool, len(s.pieces))
	for i := range parents {
		parents[i], members[i] = int32(i), member(i)
	}
	root := func(i int32) int32 {
		for parents[i] != i {
			parents[i] = parents[parents[i]]
			i = parents[i]
		}
		return i
	}
	for _, joint := range s.joints {
		if members[joint[0]] && members[joint[1]] {
			parents[root(joint[0])] = root(joint[1])
		}
	}
	for i := range parents {
		parents[i] = root(int32(i))
	}
	return parents
}
