package batch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"

	"inklift/app/project"
	"inklift/internal/pathname"
	"inklift/processing/codec"
)

// checksums spares reading a master again for its SHA-256.
type checksums struct{ stamps sync.Map }

// of is empty for a file that cannot be read.
func (c *checksums) of(ctx context.Context, path string) string {
	info, err := os.Stat(path)
	if err != nil || !pathname.IsFile(info.Mode()) {
		return ""
	}
	if known, found := c.stamps.Load(path); found {
		if stamp := known.(project.Stamp); stamp.Size == info.Size() && stamp.Modified.Equal(info.ModTime()) {
			return stamp.SHA256
		}
	}
	stamp := project.Stamp{Size: info.Size(), Modified: info.ModTime()}.Hashed(ctx, path)
	if stamp.SHA256 != "" {
		c.stamps.Store(path, stamp)
	}
	return stamp.SHA256
}

// checksumOf is empty for a master that cannot be read, or is not the one that the project knows.
func (r *run) checksumOf(ctx context.Context, path string) string {
	if sum := r.masters.of(ctx, path); r.checkIdentity(path, sum) == nil {
		return sum
	}
	return ""
}

func (r *run) checkIdentity(path, sum string) error {
	if r.Project != nil && r.Project.Stamps[path].Excludes(path, sum) {
		return fmt.Errorf("%s has changed: it is not the master that the project's settings and corrections were made for; "+
			"in the window, go to its page, and accept the file or find the master", path)
	}
	return nil
}

// master is an open source file, shared by the jobs on its pages.
type master struct {
	path    string
	info    os.FileInfo // as it was when opened
	file    *codec.File
	headers []codec.Header
	read    func(index int) (*codec.Page, error) // stops with the run
	err     error                                // why it could not be opened

	hash  func() string // waits for the SHA-256; empty if the file could not be read
	stop  context.CancelFunc
	users atomic.Int64
}

// openMaster returns a master with one user, who must release it.
func (r *run) openMaster(ctx context.Context, path string) *master {
	m := &master{path: path}
	m.users.Store(1)
	m.info, _ = os.Stat(path) // Open names the cause
	if m.info != nil && m.info.IsDir() {
		if _, err := os.ReadDir(path); err != nil {
			m.err = fmt.Errorf("cannot read the folder %s: %w; check your permissions and the disk", path, errors.Unwrap(err))
			return m
		}
	}
	if m.file, m.err = codec.Open(path); m.err != nil {
		return m
	}
	m.headers = m.file.Pages()
	m.read = func(index int) (*codec.Page, error) { return m.file.Read(ctx, index) }
	ctx, m.stop = context.WithCancel(ctx)
	m.hash = sync.OnceValue(func() string { return r.masters.of(ctx, path) })
	go m.hash() // beside the decoding and the method
	return m
}

func (m *master) hold() { m.users.Add(1) }

// release closes the file after its last user. It does nothing to nil.
func (m *master) release() {
	if m != nil && m.users.Add(-1) == 0 && m.err == nil {
		m.stop()
		m.file.Close()
	}
}

// header is zero for a page that cannot be read.
func (m *master) header(index int) codec.Header {
	if index < 0 || index >= len(m.headers) {
		return codec.Header{}
	}
	return m.headers[index]
}

// refusal returns what the headers already hold against a page.
func (m *master) refusal(index int) error {
	if m.err != nil || m.header(index) != (codec.Header{}) {
		return m.err
	}
	_, err := m.read(index)
	return err
}

// checksum returns the SHA-256 of the bytes that have been decoded so far, or
// an error if the file has changed meanwhile.
func (m *master) checksum() (string, error) {
	sum := m.hash()
	now, err := os.Stat(m.path)
	switch {
	case sum == "" || err != nil:
		return "", fmt.Errorf("cannot read %s to its end; check the disk or the network, and try again", m.path)
	case m.info == nil || now.Size() != m.info.Size() || !now.ModTime().Equal(m.info.ModTime()):
		return "", fmt.Errorf("%s changed while it was being read; wait until it has been saved or copied, and try again", m.path)
	}
	return sum, nil
}
