package codec

import (
	"bytes"
	"io"
)

// ErrCrash is a panic that was contained.
var ErrCrash = errCrash

// OpenBytes is Open without the disk. On failure the file has no pages.
func OpenBytes(data []byte) (*File, error) {
	pages, err := describe(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
	return &File{pages: pages}, err
}

// ForgetPasswords undoes AddPassword.
func ForgetPasswords() {
	passwords.Lock()
	defer passwords.Unlock()
	passwords.newestFirst = nil
}
