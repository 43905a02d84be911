package batch

import (
	"os"
	"syscall"
	"time"
)

// lastChange returns when the file was last written or put in its place. A copy
// keeps its date of modification, but has its own date of creation.
func lastChange(path string) time.Time {
	info, err := os.Stat(path)
	if err != nil {
		return time.Time{}
	}
	latest := info.ModTime().UnixNano()
	if attributes, ok := info.Sys().(*syscall.Win32FileAttributeData); ok {
		latest = max(latest, attributes.CreationTime.Nanoseconds())
	}
	return time.Unix(0, latest)
}
