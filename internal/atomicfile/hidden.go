package atomicfile

import (
	"crypto/rand"
	"fmt"
	"hash/crc32"
	"os"
	"strings"
	"sync"
	"time"
)

// A hidden file is named hiddenPrefix + computer + "-" + random + hiddenSuffix.
// The destination's name is left out because it may be as long as names can be.
const (
	hiddenPrefix = ".inklift-"
	hiddenSuffix = ".part"
)

// abandonedAfter is how long a hidden file must lie untouched before it is
// cleared without proof that its writer has gone: locks do not always reach
// from one computer to another.
const abandonedAfter = 24 * time.Hour

var localPrefix = sync.OnceValue(func() string {
	host, _ := os.Hostname() // an empty name serves as well
	return fmt.Sprintf("%s%08x-", hiddenPrefix, crc32.ChecksumIEEE([]byte(host)))
})

func hiddenName(folder, extra string) string {
	return folder + localPrefix() + rand.Text() + extra + hiddenSuffix
}

// openHidden creates a hidden file, claimed for as long as it stays open. Its name
// includes the doubtful characters of the final one, so that a disk that forbids
// them says so before the work and not after it.
func openHidden(folder, doubtful string) (*os.File, string, error) {
	sweepOnce(folder)
	for {
		name := hiddenName(folder, doubtful)
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return nil, "", err
		}
		claim(file)
		// Another process may have swept it away before it was claimed.
		if _, err := os.Lstat(name); !os.IsNotExist(err) {
			return file, name, nil
		}
		_ = file.Close() // nothing was written
	}
}

var swept sync.Map

func sweepOnce(folder string) {
	if _, done := swept.LoadOrStore(folder, true); !done {
		sweep(folder)
	}
}

// sweep clears the hidden files that killed processes left in a folder.
func sweep(folder string) {
	entries, _ := os.ReadDir(folder) // tidying never stands in the way of a write
	for _, entry := range entries {
		name := entry.Name()
		if !entry.Type().IsRegular() || !strings.HasPrefix(name, hiddenPrefix) || !strings.HasSuffix(name, hiddenSuffix) {
			continue
		}
		if info, err := entry.Info(); err == nil {
			if idle := time.Since(info.ModTime()); idle > abandonedAfter || strings.HasPrefix(name, localPrefix()) {
				removeUnclaimed(folder+name, idle)
			}
		}
	}
}
