package codec

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"
)

// Read returns one page of a file, counted from 0. The headers of the last few files of many
// pages are remembered, so that reading each page in turn takes time in step with their number.
// No file stays open.
func Read(ctx context.Context, path string, index int) (*Page, error) {
	file, info, err := openRegular(path)
	if err != nil {
		return nil, err
	}
	v := recent.find(path, info)
	defer v.use(file)()
	pages, err := v.pages()
	var page *Page
	if err != nil {
		err = readError(path, err)
	} else {
		page, err = (&File{path: path, pages: pages}).Read(ctx, index)
	}
	// A fault of the disk or a missing password may pass.
	if len(pages) < 2 || err != nil && ctx.Err() == nil && !errors.Is(err, ErrMalformed) {
		recent.forget(v)
	}
	return page, err
}

// volume is a file whose headers outlast its handle.
type volume struct {
	path  string
	info  fs.FileInfo
	pages func() ([]storedPage, error)

	lock  sync.Mutex
	file  *os.File // while it has users
	users int
}

// use takes over a handle, and keeps the volume readable until the result is called.
func (v *volume) use(file *os.File) (done func()) {
	v.lock.Lock()
	defer v.lock.Unlock()
	if v.users++; v.users == 1 {
		v.file = file
	} else {
		_ = file.Close() // it was not used
	}
	return func() {
		v.lock.Lock()
		defer v.lock.Unlock()
		if v.users--; v.users == 0 {
			_ = v.file.Close() // it was only read
		}
	}
}

func (v *volume) ReadAt(data []byte, offset int64) (int, error) {
	v.lock.Lock()
	file := v.file
	v.lock.Unlock()
	return file.ReadAt(data, offset)
}

type volumes struct {
	lock        sync.Mutex
	newestFirst []*volume
}

var recent volumes

func (r *volumes) find(path string, info fs.FileInfo) *volume {
	const most = 8 // enough for the page in view, the thumbnails and the review to be in different files
	r.lock.Lock()
	defer r.lock.Unlock()
	v := &volume{path: path, info: info}
	v.pages = sync.OnceValues(func() ([]storedPage, error) { return describe(io.NewSectionReader(v, 0, info.Size())) })
	if i := slices.IndexFunc(r.newestFirst, func(known *volume) bool { return known.path == path }); i >= 0 {
		if known := r.newestFirst[i]; os.SameFile(known.info, info) && known.info.Size() == info.Size() && known.info.ModTime().Equal(info.ModTime()) {
			v = known
		}
		r.newestFirst = slices.Delete(r.newestFirst, i, i+1)
	}
	r.newestFirst = slices.Insert(r.newestFirst[:min(len(r.newestFirst), most-1)], 0, v)
	return v
}

func (r *volumes) forget(v *volume) {
	r.lock.Lock()
	defer r.lock.Unlock()
	r.newestFirst = slices.DeleteFunc(r.newestFirst, func(known *volume) bool { return known == v })
}
