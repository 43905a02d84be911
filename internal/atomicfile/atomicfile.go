// Package atomicfile writes files that appear whole or not at all. A failure,
// a kill or a power cut leaves what was there before.
//
// A link at the destination is replaced, never followed, so no write can reach
// a file through another of its names.
package atomicfile

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"hash"
	"io/fs"
	"os"
	"path/filepath"

	"inklift/internal/pathname"
)

// File is a file being written. Others cannot see it until Commit. It is only
// ever appended to, since some shares allow neither reading nor seeking meanwhile.
type File struct {
	path      string
	file      *os.File // nil once committed or aborted
	temporary string   // empty while the file has no name at all
	failure   error    // the first failed write, which forbids Commit
	sum       hash.Hash
}

// Write replaces the file at path by data.
func Write(path string, data []byte) error {
	file, err := Prepare(path, data)
	if err != nil {
		return err
	}
	return file.Commit()
}

// Prepare is Create for a file whose content is at hand.
func Prepare(path string, data []byte) (*File, error) {
	file, err := Create(path)
	if err != nil {
		return nil, err
	}
	if _, err := file.Write(data); err != nil {
		file.Abort()
		return nil, err
	}
	return file, nil
}

// Create starts a file that Commit will put at path. The folder must exist. A
// file that is replaced passes on its permissions.
func Create(path string) (*File, error) { return create(path, openNameless) }

func create(path string, nameless func(folder string) *os.File) (*File, error) {
	if err := checkName(filepath.Base(path)); err != nil {
		return nil, explain(path, err)
	}
	existing, err := replaceable(path)
	if err != nil {
		return nil, explain(path, err)
	}
	f := &File{path: path, file: nameless(folderOf(path)), sum: sha256.New()}
	if f.file == nil {
		if f.file, f.temporary, err = openHidden(folderOf(path), pathname.Forbidden(filepath.Base(path))); err != nil {
			return nil, explain(path, err)
		}
	}
	if existing != nil {
		_ = f.file.Chmod(existing.Mode().Perm()) // some disks have no permissions
	}
	return f, nil
}

// folderOf returns the folder with its separator. Unlike filepath.Dir it keeps
// "link/..", which only the system can resolve.
func folderOf(path string) string {
	if folder, _ := filepath.Split(path); folder != "" {
		return folder
	}
	return "." + string(filepath.Separator)
}

// replaceable returns the ordinary file at path, if there is one.
func replaceable(path string) (fs.FileInfo, error) {
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case info.Mode()&fs.ModeSymlink != 0:
		return nil, nil
	case !pathname.IsFile(info.Mode()):
		return nil, errNotAFile
	case info.Mode().Perm()&0o222 == 0:
		return nil, errProtected
	}
	return info, checkFree(path)
}

// Write implements io.Writer.
func (f *File) Write(data []byte) (int, error) {
	n, err := f.file.Write(data)
	f.sum.Write(data[:n])
	return n, f.remember(err)
}

// Path returns where the file will be.
func (f *File) Path() string { return f.path }

// SHA256 returns the checksum of what has been written so far.
func (f *File) SHA256() string { return hex.EncodeToString(f.sum.Sum(nil)) }

// Err returns the error of the first write that failed.
func (f *File) Err() error { return f.failure }

func (f *File) remember(err error) error {
	if err != nil && f.failure == nil {
		f.failure = explain(f.path, err)
	}
	return f.failure
}

// Commit flushes the file to the disk and gives it its name. If that fails, or
// an earlier write did, the file is discarded.
func (f *File) Commit() error {
	defer f.Abort()
	if err := f.flush(); err != nil {
		return err
	}
	if err := f.publish(); err != nil {
		return err
	}
	syncFolder(folderOf(f.path))
	return nil
}

func (f *File) flush() error {
	if f.file == nil {
		return explain(f.path, fs.ErrClosed)
	}
	if f.failure != nil {
		return f.failure
	}
	if err := f.file.Sync(); !errors.Is(posix(err), errors.ErrUnsupported) {
		return f.remember(err)
	}
	return nil
}

func (f *File) publish() error {
	if err := f.takeName(); err != nil {
		return f.remember(err)
	}
	f.temporary = ""
	return nil
}

func (f *File) takeName() error {
	if f.temporary == "" {
		if err := link(f.file, f.path); !errors.Is(err, fs.ErrExist) {
			return err
		}
		// Only a rename can replace a file, and it needs a name to start from.
		folder := folderOf(f.path)
		sweepOnce(folder)
		claim(f.file)
		name := hiddenName(folder, "")
		if err := link(f.file, name); err != nil {
			return err
		}
		f.temporary = name
	}
	return rename(f.file, f.temporary, f.path)
}

// Abort discards the file. After Commit it does nothing, so it can be deferred.
func (f *File) Abort() {
	if f.file == nil {
		return
	}
	_ = f.file.Close() // the content is flushed already, or unwanted
	f.file = nil
	if f.temporary != "" {
		_ = os.Remove(f.temporary) // a later sweep tries again
	}
}
