// Package pageio holds what the file formats share: the description of a page,
// the limits, the kinds of error, and the conversion of stored samples to planes.
package pageio

import (
	"bytes"
	"context"
	"image"
	"slices"
	"strings"
	"time"
	"unicode"

	"inklift/processing/codec/textlayer"
	"inklift/processing/raster"
)

// The limits of a page and of a file.
const (
	MaxPixels = 500_000_000
	MaxSide   = 1_000_000
	MaxPages  = 10_000
)

// Page is a page as its header describes it, before orientation.
type Page struct {
	W, H, Planes int
	Resolution   raster.Resolution
	Orientation  Orientation
	Record       []byte
	Notes        []string
	// Err says why the page is refused. Only Record has meaning beside it.
	Err error
	// Decode may be called many times, and from several goroutines at once.
	Decode func(context.Context) (*Decoded, error)
	// Words returns the text on the upright page. It is nil if it sets none.
	Words func(context.Context) (Words, error)
	// Origin is nil unless the page is in a PDF that may describe itself.
	Origin func(context.Context) (Origin, error)
	// Describe, if set, returns the page in place of all but Record and Origin. It is for
	// descriptions that cost too much to make before they are wanted.
	Describe func() Page
}

// Words is the text that a reader can see on a page.
type Words struct {
	Layer textlayer.Layer
	// Unseen says that the page holds other words too.
	Unseen bool
}

// Decoded is a page's pixels, with what the user should know about them.
type Decoded struct {
	Image *raster.Image
	Notes []string
}

// Note records things that the user should know about the page, each once.
func (d *Decoded) Note(notes ...string) {
	for _, note := range notes {
		if !slices.Contains(d.Notes, note) {
			d.Notes = append(d.Notes, note)
		}
	}
}

// CheckSize refuses a page with no pixels or too many.
func CheckSize(w, h int) error {
	switch {
	case w <= 0 || h <= 0:
		return Malformed("its size is given as %d × %d pixels", w, h)
	case w > MaxSide || h > MaxSide || w*h > MaxPixels:
		return TooLarge("it has %d × %d pixels, and the limit is %d megapixels and %d pixels a side; cut it into parts or reduce its resolution",
			w, h, MaxPixels/1_000_000, MaxSide)
	}
	return nil
}

// Output is a page to be written, with the text that goes beside it.
type Output struct {
	Picture                        raster.Picture
	Resolution                     raster.Resolution
	DocumentName, Software, Artist string
	Metadata                       Metadata
	Record                         []byte
	Time                           time.Time
	Uncompressed, JBIG2            bool
	Quality                        int // zero for the format's own
	// Only PDF holds these. Areas lie beneath a Picture that is a Bitmap.
	Text    textlayer.Layer
	Areas   []Area
	Origin  Origin
	Heading string
}

// Qualities run from 1 up. The usual one keeps a photograph's tones at about a tenth of its lossless size.
const (
	UsualQuality = 85
	Lossless     = 100
)

// Tones returns the picture in eight bits, for a format that has no fewer.
func (o *Output) Tones() raster.Picture {
	if bitmap, is := o.Picture.(*raster.Bitmap); is {
		return bitmap.Gray()
	}
	return o.Picture
}

// WholeXMP is XMP for a format that has no fields of its own.
func (o *Output) WholeXMP() []byte {
	described := o.Metadata.Or(Metadata{Title: o.DocumentName})
	return XMP(append(described.DublinCore(o.Artist, ""), Property{"xmp:CreatorTool", XMPPlain, o.Software}))
}

// Area is a grey or colour part of a bitonal page.
type Area struct {
	At    image.Point
	Image *raster.Image
	Shape *raster.Bitmap // nil for the whole rectangle
}

// Printable replaces what text fields and XML cannot hold: control characters,
// and bytes that are not UTF-8.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// RecordLabel starts a record kept in a field that other programs use as well.
const RecordLabel = "Inklift record: "

// RecordIn returns the record that a labelled text holds, or nil.
func RecordIn(text []byte) []byte {
	if record, ok := bytes.CutPrefix(text, []byte(RecordLabel)); ok {
		return record
	}
	return nil
}

// MaxRecord is the longest record, and MaxRecordField leaves room for its label.
const (
	MaxRecord      = 16 << 20
	MaxRecordField = MaxRecord + 64
)
