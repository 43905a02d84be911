package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"syscall"
)

var (
	errNotAFile  = errors.New("a folder or a device has that name")
	errProtected = fmt.Errorf("the file of that name is write-protected: %w", fs.ErrPermission)
	errHeldOpen  = errors.New("another program has the file of that name open")
	errLocked    = errors.New("another export has kept its folder locked for a minute")
	errForbidden = errors.New("the name holds a character that Windows forbids")
	errReserved  = errors.New("that name is kept for a device on Windows")
	errEnding    = errors.New("a name may not end in a dot or a space on Windows")
)

// writeError words a system error for the user, and keeps it for errors.Is.
type writeError struct {
	message string
	cause   error
}

func (e *writeError) Error() string { return e.message }
func (e *writeError) Unwrap() error { return e.cause }

func explain(path string, err error) error {
	return &writeError{message: fmt.Sprintf("cannot write %s: %s", path, cmp.Or(nameAdvice(path, err), advice(err))), cause: err}
}

func advice(err error) string {
	switch err := posix(err); {
	case errors.Is(err, errHeldOpen):
		return errHeldOpen.Error() + "; close it there, also in Explorer's preview pane, and try again"
	case errors.Is(err, errLocked):
		return errLocked.Error() + "; let that one go on or end it, and try again"
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		return "the disk is full; free some space or choose another disk"
	case errors.Is(err, errNotAFile):
		return errNotAFile.Error() + "; choose another name"
	case errors.Is(err, errProtected):
		return "the file of that name is write-protected; choose another name or lift the protection"
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return "the folder is read-only, or permission to write there is denied; choose another folder or change its permissions"
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return "the folder does not exist; create it or choose another"
	case errors.Is(err, syscall.ENAMETOOLONG):
		return "the name is too long; choose a shorter one"
	case errors.Is(err, syscall.EFBIG):
		return "the file is too large for this disk; write fewer pages to a file or choose another disk"
	}
	// These wrappers name the hidden file, which means nothing to the user.
	if wrapper, ok := errors.AsType[*fs.PathError](err); ok {
		err = wrapper.Err
	} else if wrapper, ok := errors.AsType[*os.LinkError](err); ok {
		err = wrapper.Err
	}
	return strings.TrimSuffix(err.Error(), ".") + "; check the disk and try again"
}
