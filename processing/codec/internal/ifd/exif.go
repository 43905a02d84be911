package ifd

import (
	"io"

	"inklift/processing/codec/internal/pageio"
)

// EXIFLabel comes before the EXIF data in JPEG, and by mistake in other formats.
const EXIFLabel = "Exif\x00\x00"

// ApplyEXIF gives a page the orientation that EXIF data holds, and its
// resolution unless the page has a likelier one.
func ApplyEXIF(page *pageio.Page, data *io.SectionReader) {
	if label, _ := pageio.Bytes(data, 0, int64(len(EXIFLabel))); string(label) == EXIFLabel {
		data = pageio.From(data, int64(len(EXIFLabel)))
	}
	var directory *Directory
	file, err := Open(data)
	if err == nil {
		directory, err = file.Directory(file.First)
	}
	if err != nil {
		page.Notes = append(page.Notes, "The file's EXIF data is damaged; check that the page is the right way up.")
		return
	}
	page.Orientation = directory.Orientation()
	page.Resolution = pageio.Likelier(page.Resolution, directory.Resolution())
}
