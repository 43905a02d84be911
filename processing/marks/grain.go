package marks

// A piece shows if the network takes it for ink, if it is plainly dark, or if it is
// faint but part of a mark too large for a fleck of the paper.
const (
	faintGrains = 3    // times the paper's grain
	leastFaint  = 0.04 // of the paper's light
	plainFactor = 3    // times as dark as faint
	fleckWidths = 6    // a fleck covers fewer squares of a stroke's width
	leastFleck  = 100  // pixels, the same for thin writing
)

// findShowing tells the pieces that show from the grain, which is how much the paper's darkness varies.
func (s *Segmentation) findShowing(grain float64) {
	faint := max(faintGrains*grain, leastFaint)
	parents, dark := make([]int32, len(s.pieces)), make([]bool, len(s.pieces))
	for i := range parents {
		parents[i], dark[i] = int32(i), s.pieces[i].darkness() >= faint
	}
	root := func(i int32) int32 {
		for parents[i] != i {
			parents[i] = parents[parents[i]]
			i = parents[i]
		}
		return i
	}
	for _, joint := range s.joints {
		if dark[joint[0]] && dark[joint[1]] {
			parents[root(joint[0])] = root(joint[1])
		}
	}
	areas := make([]int32, len(s.pieces))
	for i, p := range s.pieces {
		areas[root(int32(i))] += p.body
	}
	fleck := int32(max(fleckWidths*s.width*s.width, leastFleck))
	for i := range s.pieces {
		p := &s.pieces[i]
		p.shows = p.point[odds] > 0 || p.darkness() >= plainFactor*faint || dark[i] && areas[root(int32(i))] >= fleck
	}
}
