package codec

import (
	"bytes"
	"io"
)

// ErrCrash is a panic that was contained.
var ErrCrash = errCrash

// OpenBytes is Open without the disk. On failure the file has no pages.
func OpenBytes(data []byte) (*File, error) { return OpenReader(bytes.NewReader(data), len(data)) }

// OpenReader is OpenBytes for any source.
func OpenReader(source io.ReaderAt, size int) (*File, error) {
	pages, err := describe(io.NewSectionReader(source, 0, int64(size)))
	return &File{pages: pages}, err
}

// ForgetPasswords undoes AddPassword.
func ForgetPasswords() {
	passwords.Lock()
	defer passwords.Unlock()
	passwords.newestFirst = nil
}
