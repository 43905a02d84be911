package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// ordinaryPage is the memory that a page of a little over A4 at 300 dpi may need.
const ordinaryPage = 160 << 20

// collector makes the garbage collector keep to the size of the pages in hand.
// Left alone, it lets the heap grow to twice what is in use.
type collector struct {
	before     int64 // the limit that GOMEMLIMIT set, which is left in force
	base, peak int64
}

func newCollector(pages int) *collector {
	const program, bookkeepingPerPage = 64 << 20, 32 << 10
	return &collector{before: debug.SetMemoryLimit(-1), base: program + int64(pages)*bookkeepingPerPage}
}

// allow aims a little below the estimate, because the limit is a soft one: a
// page that needs more gets it.
func (c *collector) allow(inHand int64) {
	if inHand > c.peak && c.before == math.MaxInt64 {
		if c.peak == 0 && inHand <= ordinaryPage {
			postponeFirstCollection()
		}
		c.peak = inHand
		debug.SetMemoryLimit(c.base + inHand/4*3)
	}
}

func (c *collector) restore() { debug.SetMemoryLimit(c.before) }

// postponeFirstCollection moves it from a heap of 4 MB to one of 24 MB. It would
// fall on the first page being read, find nothing, and hold up a short run.
var postponeFirstCollection = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(600)
		runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
})
