package ifd

import "inklift/processing/codec/internal/pageio"

const (
	imageWidth   Tag = 256
	imageLength  Tag = 257
	stripOffsets Tag = 273
	tileOffsets  Tag = 324
	// jpegOffset stands in for strips in some old files (section 22).
	jpegOffset Tag = 513
)

// IsPicture reports whether a directory has a size and pixels.
func (d *Directory) IsPicture() bool {
	return d.Has(imageWidth) && d.Has(imageLength) && (d.Has(stripOffsets) || d.Has(tileOffsets) || d.Has(jpegOffset))
}

// Search returns the offset of the first directory from an offset on that wanted
// accepts, or 0. It looks for the entries of width and length, which are
// neighbours, and which only the two kinds of subfile type come before.
func (f *File) Search(from int64, wanted func(*Directory) bool) (int64, error) {
	const window, tagsBefore = 1 << 20, 2
	countSize, fieldSize := f.sizes()
	isSide := func(entry []byte, tag Tag) bool {
		return Tag(f.order.Uint16(entry)) == tag && f.integer(entry[4:4+f.word]) == 1
	}
	for ; from < f.data.Size(); from += window {
		data, err := pageio.Bytes(f.data, from, min(window+2*fieldSize-1, f.data.Size()-from))
		if err != nil {
			return 0, err
		}
		for at := int64(0); at+2*fieldSize <= int64(len(data)); at++ {
			if data[at]|data[at+1] != 1 || !isSide(data[at:], imageWidth) || !isSide(data[at+fieldSize:], imageLength) {
				continue
			}
			offset := from + at - countSize
			for range tagsBefore {
				if before, err := pageio.Bytes(f.data, offset+countSize-fieldSize, 2); err == nil && f.order.Uint16(before)|1 == uint16(imageWidth)-1 {
					offset -= fieldSize
				}
			}
			if d, err := f.Directory(offset); err == nil && wanted(d) {
				return offset, nil
			}
		}
	}
	return 0, nil
}
