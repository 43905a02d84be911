// Package codec reads scans from the files that archives hold, and writes pages
// to files that repositories accept.
//
// A page is either read as a viewer would show it or refused: nothing is padded
// or guessed. Errors name the file, the cause and the remedy.
package codec

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"

	"inklift/internal/pathname"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

// The limits of a page and of a file. What exceeds them is refused from its header.
const (
	MaxPixels = pageio.MaxPixels
	MaxPages  = pageio.MaxPages
)

// The kinds of refusal, for errors.Is.
var (
	// ErrMalformed is a file that is empty, truncated or damaged.
	ErrMalformed = pageio.ErrMalformed
	// ErrUnsupported is a file or page that may be sound, but is of a kind that is not read.
	ErrUnsupported = pageio.ErrUnsupported
	// ErrPassword is a PDF that none of the passwords given to AddPassword opens.
	// It is also an ErrUnsupported.
	ErrPassword = pageio.ErrPassword
	// ErrTooLarge is a page or a file beyond a limit.
	ErrTooLarge = pageio.ErrTooLarge
	// ErrNoResolution is a page for a PDF whose physical size is unknown.
	ErrNoResolution = pageio.ErrNoResolution
)

// Header describes an upright page without its pixels. It is zero for a page
// that will be refused.
type Header struct {
	W, H int
	// Planes is 1 or 3. Colour that proves to be grey is read as one plane.
	Planes     int
	Resolution raster.Resolution
}

// Page is an upright scan. It belongs to the caller.
type Page struct {
	Image *raster.Image
	// Resolution is zero when it is missing or absurd.
	Resolution raster.Resolution
	// Notes are sentences for the user, on the resolution and on anything else
	// that had to be interpreted.
	Notes []string
}

// File is an open file of one or more pages.
type File struct {
	path  string
	file  *os.File
	pages []storedPage
}

// storedPage is a page's record, and its description, which is made on first use.
type storedPage struct {
	record      []byte
	description func() *pageio.Page
}

// Open reads the headers of a file, whose content decides its format. See
// AddPassword for a PDF that needs one.
func Open(path string) (*File, error) {
	file, info, err := openRegular(path)
	if err != nil {
		return nil, err
	}
	pages, err := describe(io.NewSectionReader(file, 0, info.Size()))
	if err != nil {
		_ = file.Close() // it was only read
		return nil, readError(path, err)
	}
	return &File{path: path, file: file, pages: pages}, nil
}

func openRegular(path string) (*os.File, fs.FileInfo, error) {
	// Opening a pipe would wait for ever.
	info, err := os.Stat(path)
	if err != nil {
		return nil, nil, readError(path, err)
	}
	if !pathname.IsFile(info.Mode()) {
		return nil, nil, readError(path, pageio.Refuse(ErrUnsupported, "it is a folder or a device, not a file; choose a scan"))
	}
	file, err := pathname.Open(path)
	if err != nil {
		return nil, nil, readError(path, err)
	}
	return file, info, nil
}

func describe(file *io.SectionReader) (stored []storedPage, err error) {
	defer contain(&err)
	pages, err := pagesOf(file)
	if err != nil {
		return nil, pageio.Classify(err)
	}
	if len(pages) == 0 {
		return nil, pageio.Malformed("it holds no pages")
	}
	for i := range pages {
		page := &pages[i]
		stored = append(stored, storedPage{page.Record, sync.OnceValue(func() *pageio.Page {
			complete(page)
			return page
		})})
	}
	return stored, nil
}

// complete makes a description that was put off, and applies the limits.
func complete(page *pageio.Page) {
	defer contain(&page.Err)
	if page.Describe != nil {
		described := page.Describe()
		described.Origin, described.Notes = page.Origin, slices.Concat(page.Notes, described.Notes)
		*page = described
	}
	if page.Err == nil {
		page.Err = pageio.CheckSize(page.W, page.H)
	}
}

var errCrash = errors.New("an internal error occurred")

// contain turns a panic in a decoder into the refusal of one file or page.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w (%v); the file may be damaged, so check that another program opens it", errCrash, cause)
	}
}

// Pages describes every page. There is at least one.
func (f *File) Pages() []Header {
	headers := make([]Header, len(f.pages))
	for i, stored := range f.pages {
		if page := stored.description(); page.Err == nil {
			headers[i] = Header{W: page.W, H: page.H, Planes: page.Planes}
			headers[i].Resolution, _ = resolutionOf(page)
			if page.Orientation.Transpose {
				headers[i].W, headers[i].H = page.H, page.W
			}
		}
	}
	return headers
}

// Read decodes a page, counted from 0. It is safe for concurrent use, and a
// page that is refused does not spoil the others. If ctx ends, decoding stops
// and the error is that of ctx.
func (f *File) Read(ctx context.Context, index int) (*Page, error) {
	return fromPage(ctx, f, index, decode)
}

// Words is the text that a reader can see on a page.
type Words = pageio.Words

// Text returns the words of a PDF page, in the pixels of the image that Read returns. Other
// pages have none. Words under a cover, in a hidden layer or off the page are left out, as are
// a scan's invisible words where it shows no writing. It is safe for concurrent use.
func (f *File) Text(ctx context.Context, index int) (Words, error) {
	return fromPage(ctx, f, index, func(ctx context.Context, page *pageio.Page) (Words, error) {
		if page.Words == nil {
			return Words{}, nil
		}
		return page.Words(ctx)
	})
}

// HasText reports whether a page sets any letters, seen or not. It is far quicker than Text.
func (f *File) HasText(index int) bool {
	return index >= 0 && index < len(f.pages) && f.pages[index].description().Words != nil
}

// Origin is a page of a PDF, with what that says of itself: its title, bookmarks and so on.
type Origin = pageio.Origin

// Origin returns what a Sheet that is made from a page can carry over. It is zero if there is nothing.
func (f *File) Origin(ctx context.Context, index int) (Origin, error) {
	return fromPage(ctx, f, index, func(ctx context.Context, page *pageio.Page) (origin Origin, err error) {
		if page.Origin != nil {
			origin, err = page.Origin(ctx)
			origin.File = f.path
		}
		return origin, err
	})
}

// fromPage calls read on a page that is not refused, and names the page in any error.
func fromPage[T any](ctx context.Context, f *File, index int, read func(context.Context, *pageio.Page) (T, error)) (result T, err error) {
	place := fmt.Sprintf("%s, page %d", f.path, index+1)
	if index < 0 || index >= len(f.pages) {
		return result, fmt.Errorf("cannot read %s: the file ends at page %d; open it again if it has changed", place, len(f.pages))
	}
	defer func() {
		if err != nil && ctx.Err() != nil {
			err = ctx.Err() // which a decoder may have taken for damage
		} else if err != nil {
			err = readError(place, err)
		}
	}()
	defer contain(&err)
	page := f.pages[index].description()
	if err := cmp.Or(ctx.Err(), page.Err); err != nil {
		return result, err
	}
	return read(ctx, page)
}

func decode(ctx context.Context, stored *pageio.Page) (*Page, error) {
	decoded, err := stored.Decode(ctx)
	if err != nil {
		return nil, pageio.Classify(err)
	}
	image := decoded.Image
	if red, green, blue := image.RGB(); len(image.Planes) == 3 && bytes.Equal(red.Pix, green.Pix) && bytes.Equal(red.Pix, blue.Pix) {
		image = raster.NewImage(red)
	}
	stored.Orientation.Apply(image)
	resolution, notes := resolutionOf(stored)
	return &Page{Image: image, Resolution: resolution, Notes: slices.Concat(notes, stored.Notes, decoded.Notes)}, nil
}

// resolutionOf returns the upright page's resolution, if it can be believed.
func resolutionOf(page *pageio.Page) (r raster.Resolution, notes []string) {
	if r = page.Resolution; page.Orientation.Transpose {
		r.X, r.Y = r.Y, r.X
	}
	switch {
	case !r.Known():
		return raster.Resolution{}, []string{"The file does not give its resolution."}
	case !pageio.Plausible(r):
		return raster.Resolution{}, []string{fmt.Sprintf("The file gives its resolution as %.6g × %.6g dpi, which cannot be right and was ignored.", r.X, r.Y)}
	case pageio.Placeholder(r):
		return r, []string{fmt.Sprintf("The file gives its resolution as %g dpi, which cameras and editors write when they do not know it.", r.X)}
	}
	return r, nil
}

// Close releases the file. Pages that were read stay valid.
func (f *File) Close() error { return f.file.Close() }

// ReadRecords returns the Sheet.Record of each page of a file that a Writer
// wrote, without decoding pixels. It returns none, and no error, for any other
// file, which includes one that was truncated or has gained a foreign page.
func ReadRecords(path string) ([][]byte, error) {
	file, err := Open(path)
	if errors.Is(err, ErrMalformed) || errors.Is(err, ErrUnsupported) || errors.Is(err, ErrTooLarge) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()
	records := make([][]byte, len(file.pages))
	for i, page := range file.pages {
		if records[i] = page.record; len(page.record) == 0 {
			return nil, nil
		}
	}
	return records, nil
}

func readError(place string, err error) error {
	if system, ok := errors.AsType[*fs.PathError](err); ok {
		remedy := "check the disk or the network, and try again"
		if errors.Is(err, fs.ErrNotExist) {
			remedy = "check the name, and that its disk is connected"
		} else if errors.Is(err, fs.ErrPermission) {
			remedy = "ask its owner for permission to read it"
		}
		return fmt.Errorf("cannot read %s: %w; %s", place, system.Err, remedy)
	}
	return fmt.Errorf("cannot read %s: %w", place, err)
}
