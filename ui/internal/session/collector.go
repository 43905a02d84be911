package session

import (
	"os"
	"runtime/debug"
)

// How far the heap may grow past what is in use before it is collected, in percent.
const (
	usualGrowth = 100
	closeGrowth = 5 // cheap beside a large page, since pictures hold no pointers to follow
)

// collectClosely keeps a large page's garbage from doubling its memory, unless GOGC is set.
func collectClosely(large bool) {
	switch {
	case os.Getenv("GOGC") != "":
	case large:
		debug.SetGCPercent(closeGrowth)
	default:
		debug.SetGCPercent(usualGrowth)
	}
}
