package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// unportable returns, once each, the characters of a name that exFAT, FAT, NTFS and SMB forbid.
func unportable(name string) (found string) {
	for _, r := range name {
		if (r < ' ' || strings.ContainsRune(`"*:<>?\|`, r)) && !strings.ContainsRune(found, r) {
			found += string(r)
		}
	}
	return found
}

// nameAdvice is empty unless the disk has refused the last name in path. Drivers
// report that as an invalid argument, or as if the folder did not exist.
func nameAdvice(path string, err error) string {
	const windowsInvalidName = syscall.Errno(123)
	forbidden := unportable(filepath.Base(path))
	refused := errors.Is(err, syscall.EINVAL) || errors.Is(err, syscall.EILSEQ) || errors.Is(err, fs.ErrNotExist) || errors.Is(err, windowsInvalidName) && os.PathSeparator != '/'
	if forbidden == "" || !refused {
		return ""
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return ""
	}
	return fmt.Sprintf("this disk allows no %q in a name, as is usual on exFAT and on Windows; choose another name, rename the scan, or choose another disk", forbidden)
}

// MakeFolder creates a folder and those above it.
func MakeFolder(path string) error {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return explainFolder(path, err)
	}
	return nil
}

func explainFolder(path string, err error) error {
	failed, cause := path, err
	if wrapper, ok := errors.AsType[*fs.PathError](err); ok {
		failed, cause = wrapper.Path, wrapper.Err
	}
	general := cause.Error() + "; choose a place that you may write to, on a disk with free space"
	return &writeError{message: fmt.Sprintf("cannot create the folder %s: %s", path, cmp.Or(nameAdvice(failed, err), general)), cause: err}
}
