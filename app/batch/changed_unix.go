//go:build unix

package batch

import (
	"time"

	"golang.org/x/sys/unix"
)

// lastChange returns when the file was last written or put in its place. Unlike
// the date of modification, a copy cannot bring this one with it.
func lastChange(path string) time.Time {
	var latest time.Time
	for _, stat := range []func(string, *unix.Stat_t) error{unix.Stat, unix.Lstat} {
		var info unix.Stat_t
		if stat(path, &info) == nil && time.Unix(info.Ctim.Unix()).After(latest) {
			latest = time.Unix(info.Ctim.Unix())
		}
	}
	return latest
}
