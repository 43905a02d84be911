//go:build !amd64

package rowwise

// Other processors have no vector code, so the functions below are never called.
var useVectors = false

var (
	belowVector                   func(words []uint64, pixels, limits []uint8)
	lowerVector, higherVector     func(dst, a, b []uint8)
	lower32Vector, higher32Vector func(dst, a, b []uint32)
	evensVector                   func(dst, src []uint8)
	addVector                     func(sums []uint16, levels []uint8)
	shiftVector                   func(levels []uint8, changes []int16)
	blendVector                   func(dst, other []uint8, ofOwn, ofOther, lighter, half uint16)
	lumaVector                    func(dst, red, green, blue []uint8, ofRed, ofGreen, ofBlue, half int32)
	halveVector                   func(dst, upper, lower []uint8, one uint8, two uint16)
	quarterWayVector              func(dst []int32, behind, near, next, far []uint8, ofBehind, ofNear, ofNext, ofFar int32)
	doubleVector                  func(dst []uint8, values []int32, ofBehind, ofNear, ofNext, ofFar, half, white int32)
	squaresVector                 func(upper, lower []uint8, points []int16, top int16)
	truncateVector                func(levels []uint8, values []float32, white float32)
	joinVector                    func(dst, a, b, c []uint64, flip uint64)
	joinSidewaysVector            func(dst, left, middle, right []uint64, bits, rest, flip uint64)
)
