package session

import (
	"os"
	"runtime/debug"
	"sync/atomic"
)

// How far the heap may grow past what is in use before it is collected, in percent.
const (
	usualGrowth = 100
	closeGrowth = 5 // cheap beside a large page, since pictures hold no pointers to follow
)

// collectingClosely is the process's setting, which stops every goroutine when it is changed.
var collectingClosely atomic.Bool

// collectClosely keeps a large page's garbage from doubling its memory, unless GOGC is set.
// It is called at each move of a slider.
func collectClosely(large bool) {
	switch {
	case collectingClosely.Swap(large) == large, os.Getenv("GOGC") != "":
	case large:
		debug.SetGCPercent(closeGrowth)
	default:
		debug.SetGCPercent(usualGrowth)
	}
}
