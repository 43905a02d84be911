package rowwise

// Halve writes the rounded mean of each square of four levels. An odd last column counts twice.
func Halve(dst, upper, lower []uint8) {
	lower = lower[:len(upper)]
	done := vectorPart(min(len(dst), len(upper)/2), 16)
	if done > 0 {
		halveVector(dst[:done], upper, lower, 1, 2)
	}
	for x := done; x < len(dst); x++ {
		left, right := 2*x, min(2*x+1, len(upper)-1)
		dst[x] = uint8((int(upper[left]) + int(upper[right]) + int(lower[left]) + int(lower[right]) + 2) >> 2)
	}
}

// The weights of cubic interpolation a quarter of the way from one value to the next, in 256ths.
const ofBehind, ofNear, ofNext, ofFar = -27, 225, 67, -9

func quarterWay(behind, near, next, far int32) int32 {
	return ofBehind*behind + ofNear*near + ofNext*next + ofFar*far
}

// QuarterWay interpolates the row that lies a quarter of the way from near to next, in 256ths of a level.
func QuarterWay(dst []int32, behind, near, next, far []uint8) {
	behind, near, next, far = behind[:len(dst)], near[:len(dst)], next[:len(dst)], far[:len(dst)]
	done := vectorPart(len(dst), 8)
	if done > 0 {
		quarterWayVector(dst[:done], behind, near, next, far, ofBehind, ofNear, ofNext, ofFar)
	}
	for x := done; x < len(dst); x++ {
		dst[x] = quarterWay(int32(behind[x]), int32(near[x]), int32(next[x]), int32(far[x]))
	}
}

// Double interpolates two levels for each value of QuarterWay, except for two at either end.
func Double(dst []uint8, values []int32) {
	const half = 1 << 15
	pairs := len(values) - 4
	dst = dst[:2*pairs]
	done := vectorPart(pairs, 8)
	if done > 0 {
		doubleVector(dst, values[:done], ofBehind, ofNear, ofNext, ofFar, half, 255)
	}
	level := func(sum int32) uint8 { return uint8(min(max((sum+half)>>16, 0), 255)) }
	for x := done; x < pairs; x++ {
		v := values[x:][:5]
		dst[2*x], dst[2*x+1] = level(quarterWay(v[3], v[2], v[1], v[0])), level(quarterWay(v[1], v[2], v[3], v[4]))
	}
}

// Squares writes two rows from points of 16 values, whose first four stand for a square of pixels in reading
// order. A level is a sixteenth of how far its value lies below top. If the rows are the same, upper wins.
func Squares(upper, lower []uint8, points []int16, top int16) {
	lower, points = lower[:len(upper)], points[:(len(upper)+1)/2*16]
	done := vectorPart(len(upper), 8)
	if done > 0 {
		squaresVector(upper[:done], lower, points, top)
	}
	level := func(value int16) uint8 { return uint8(min(max((int(top)-int(value))>>4, 0), 255)) }
	for x := done; x < len(upper); x++ {
		at := x/2*16 + x%2
		lower[x] = level(points[at+2])
		upper[x] = level(points[at])
	}
}
