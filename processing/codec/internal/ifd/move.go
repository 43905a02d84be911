package ifd

import "inklift/processing/codec/internal/pageio"

// Move changes the offsets in a classic TIFF of one page in strips, so that they
// hold once its bytes have moved by a distance. It returns where the directory
// starts and where its link to the next is, before the move.
func Move(data []byte, distance uint32) (start, link int64, err error) {
	f, err := Open(pageio.Section(data))
	if err != nil {
		return 0, 0, err
	}
	d, err := f.Directory(f.First)
	if err != nil {
		return 0, 0, err
	}
	move := func(at int64) { f.order.PutUint32(data[at:], f.order.Uint32(data[at:])+distance) }
	strips := d.fields[stripOffsets]
	for i := range strips.count {
		move(strips.offset + i*f.word)
	}
	countSize, fieldSize := f.sizes()
	link = f.First + countSize
	for range f.order.Uint16(data[f.First:]) {
		if value := d.fields[Tag(f.order.Uint16(data[link:]))]; value.count*typeSizes[value.kind] > f.word {
			move(link + fieldSize - f.word)
		}
		link += fieldSize
	}
	return f.First, link, nil
}
