package tiff

// #include "bridge.h"
import "C"

import (
	"cmp"
	"errors"
	"io"

	"inklift/processing/codec/internal/ifd"
	"inklift/processing/codec/internal/pageio"
)

// Signatures lists the starts of classic TIFF and BigTIFF in both byte orders.
var Signatures = []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}

// maxDirectories leaves room for several thumbnails to a page.
const maxDirectories = 8 * pageio.MaxPages

// chain follows the linked directories of a file (section 2).
type chain struct {
	data              *io.SectionReader
	file              *ifd.File
	pages, thumbnails []pageio.Page
	seen              map[int64]bool // directories, by offset
	seenPixels        map[int]bool   // by the offset of their first strip or tile
	searched          int64          // up to here no lost directory is left
	firstFault        error
	sound             int // counts the pages whose directory could be read
}

// Pages describes the pages of a file, without its thumbnails and masks. A
// damaged directory is a page that is refused, and those after it are searched for.
func Pages(data *io.SectionReader) ([]pageio.Page, error) {
	file, err := ifd.Open(data)
	if err != nil {
		return nil, err
	}
	c := chain{data: data, file: file, seen: map[int64]bool{}, seenPixels: map[int]bool{}}
	for previous, offset := int64(0), file.First; offset != 0; {
		next, err := c.take(offset)
		if errors.Is(err, pageio.ErrMalformed) {
			c.pages, c.firstFault = append(c.pages, pageio.Page{Err: err}), cmp.Or(c.firstFault, err)
			next, err = c.resume(previous, offset, next)
		}
		if err != nil {
			return nil, err
		}
		if len(c.pages) > pageio.MaxPages || len(c.seen) > maxDirectories {
			return nil, pageio.ErrManyPages
		}
		previous, offset = offset, next
	}
	switch {
	case c.sound == 0 && c.firstFault != nil:
		return nil, c.firstFault
	case c.pages == nil && c.thumbnails != nil:
		c.thumbnails[0].Notes = []string{"The file marks its only picture as a reduced copy; a larger original may exist."}
		return c.thumbnails, nil
	}
	return c.pages, nil
}

// take adds the page of a directory, and returns the link to the next, which is
// unsure if there is an error.
func (c *chain) take(offset int64) (next int64, err error) {
	if c.seen[offset] {
		return 0, pageio.Malformed("its list of pages runs in a circle")
	}
	c.seen[offset] = true
	d, err := c.file.Directory(offset)
	if err != nil {
		return 0, err
	}
	next = d.Next
	if isCameraRaw(c.data, d) {
		return 0, pageio.Unsupported("a camera raw file")
	}
	if d, err = fullSize(c.file, d); err != nil {
		return next, err
	}
	c.seen[d.Offset] = true
	switch {
	case d.Dangling || endsEarly(d, c.data.Size()):
		return next, pageio.ErrTruncated
	case !d.IsPicture():
		return next, pageio.Malformed("a page's header is garbled")
	case !isAuxiliary(d):
		c.pages, c.sound = append(c.pages, describe(c.data, d)), c.sound+1
	case c.thumbnails == nil:
		c.thumbnails = append(c.thumbnails, describe(c.data, d))
	}
	if c.seenPixels[pixelsAt(d)] = true; d.Erased && next == 0 {
		if !isAuxiliary(d) {
			page := &c.pages[len(c.pages)-1]
			page.Notes = append(page.Notes, "A part of the page's header is blank, which can be a sign of damage; check the page.")
		}
		return c.resume(offset, offset, 0)
	}
	return next, nil
}

func pixelsAt(d *ifd.Directory) int {
	return d.Int(C.TIFFTAG_TILEOFFSETS, d.Int(C.TIFFTAG_STRIPOFFSETS, 0))
}

// resume returns the directory after a damaged one, or 0. It trusts the damaged
// one's link only if that leads to a picture. Otherwise it takes the next in the
// file, as programs write them in order.
func (c *chain) resume(previous, damaged, link int64) (int64, error) {
	isNew := func(d *ifd.Directory) bool {
		// An editor that rewrites a directory leaves the old one behind.
		return !c.seen[d.Offset] && d.IsPicture() && !c.seenPixels[pixelsAt(d)]
	}
	if d, err := c.file.Directory(link); link != 0 && err == nil && isNew(d) {
		return link, nil
	}
	from := min(previous, damaged)
	if from >= c.data.Size() {
		from = 0
	}
	found, err := c.file.Search(max(c.searched, from), isNew)
	if c.searched = found; found == 0 {
		c.searched = c.data.Size()
	}
	return found, err
}
