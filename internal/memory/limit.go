package memory

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// ordinaryPage is the memory that a page of a little over A4 at 300 dpi may need.
const ordinaryPage = 160 << 20

// Limit makes the garbage collector keep to the size of the pages that an export has in hand.
type Limit struct {
	before     int64 // the limit that GOMEMLIMIT set, which is left in force
	base, peak int64
}

// NewLimit returns the limit for an export of so many pages.
func NewLimit(pages int) *Limit {
	const program, bookkeepingPerPage = 64 << 20, 32 << 10
	return &Limit{before: debug.SetMemoryLimit(-1), base: program + int64(pages)*bookkeepingPerPage}
}

// Allow raises the limit for so many bytes in hand. It aims a little lower, because the limit
// is a soft one: a page that needs more gets it.
func (l *Limit) Allow(inHand int64) {
	if inHand > l.peak && l.before == math.MaxInt64 {
		if l.peak == 0 && inHand <= ordinaryPage {
			postponeFirstCollection()
		}
		l.peak = inHand
		debug.SetMemoryLimit(l.base + inHand/4*3)
	}
}

// Lift ends the limit.
func (l *Limit) Lift() { debug.SetMemoryLimit(l.before) }

// postponeFirstCollection moves it from a heap of 4 MB to one of 24 MB. It would
// fall on the first page being read, find nothing, and hold up a short run.
var postponeFirstCollection = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(600)
		runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
})
