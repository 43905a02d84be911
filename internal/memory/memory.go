// Package memory is the only one that steers the garbage collector. Left alone, that
// lets the heap grow to twice what is in use, which a large page cannot afford.
// GOGC and GOMEMLIMIT overrule it.
package memory

import (
	"image"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

// In pixels.
const (
	leastStepwise = 12 << 20
	leastLarge    = 60_000_001
)

// IsStepwise reports whether a page should go through one step at a time, with a Reclaim after each.
func IsStepwise(page image.Rectangle) bool { return page.Dx()*page.Dy() >= leastStepwise }

// IsLarge reports whether a page is too large to be kept twice, or beside another.
func IsLarge(page image.Rectangle) bool { return page.Dx()*page.Dy() >= leastLarge }

// Reclaim frees what a step on a page left behind. Only where the stages are kept is
// it worth the time to Release it.
func Reclaim(page image.Rectangle, stagesKept bool) {
	if stagesKept && IsLarge(page) {
		Release(page)
	} else if IsStepwise(page) {
		runtime.GC()
	}
}

// Release gives the system back what a step on a large page left behind. Collecting it
// is not enough: small pictures would settle in the gaps, and the next large one not fit.
func Release(page image.Rectangle) {
	if IsLarge(page) {
		debug.FreeOSMemory()
	}
}

// How far the heap may grow past what is in use before it is collected, in percent.
const (
	usualGrowth = 100
	largeGrowth = 5 // cheap beside a large page, since pictures hold no pointers to follow
)

// largeInView saves changing the growth, which stops every goroutine, at each move of a slider.
var largeInView atomic.Bool

// SetLargeInView tells whether the window shows a large page, whose garbage must not double its memory.
func SetLargeInView(large bool) {
	switch {
	case largeInView.Swap(large) == large, os.Getenv("GOGC") != "":
	case large:
		debug.SetGCPercent(largeGrowth)
	default:
		debug.SetGCPercent(usualGrowth)
	}
}
