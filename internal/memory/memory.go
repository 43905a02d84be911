// Package memory keeps a large page from being held more than once.
package memory

import (
	"image"
	"runtime/debug"
)

// largePixels is the size above which the stages of one page are all that should be held.
const largePixels = 60_000_000

// IsLarge reports whether a page is too large to be kept twice, or beside another.
func IsLarge(page image.Rectangle) bool { return page.Dx()*page.Dy() > largePixels }

// Release gives the system back what a step on a large page left behind. Collecting it
// is not enough: small pictures would settle in the gaps, and the next large one not fit.
func Release(page image.Rectangle) {
	if IsLarge(page) {
		debug.FreeOSMemory()
	}
}
