package codec

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"inklift/internal/atomicfile"
	"inklift/processing/codec/internal/jp2"
	"inklift/processing/codec/internal/jpeg"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/pdf"
	"inklift/processing/codec/internal/png"
	"inklift/processing/codec/internal/tiff"
	"inklift/processing/codec/textlayer"
	"inklift/processing/raster"
)

// Options apply to every page of a file.
type Options struct {
	Software, Artist string
	// Time is the date of creation; zero means now. The same time, pages and
	// options give the same bytes.
	Time time.Time
	// Uncompressed applies to TIFF.
	Uncompressed bool
	// JBIG2 applies to PDF, where it takes the place of Group 4. It is lossless.
	JBIG2 bool
	// Quality is that of grey and colour in JPEG, JPEG 2000 and PDF. Zero is UsualQuality for
	// a JPEG file and for picture areas, and else Lossless.
	Quality int
}

// Metadata is the user's description of a file.
type Metadata = pageio.Metadata

// Sheet is a page to write.
type Sheet struct {
	// Picture is stored as it is: a Bitmap in one bit where the format has that, a Gray
	// in eight, and an Image as grey or RGB.
	Picture raster.Picture
	// Resolution may be unknown, except in a PDF.
	Resolution   raster.Resolution
	DocumentName string
	// Metadata goes into XMP and the format's own fields, where a title takes the place of the
	// DocumentName. A PDF has that of its first page, and a PBM none.
	Metadata Metadata
	// Record is one line of JSON for the page's metadata; see ReadRecords.
	Record []byte
	// Text is kept by a PDF, invisibly. Other formats leave it out.
	Text textlayer.Layer
	// Areas lie beneath the ink of a Picture that is a Bitmap. A PDF holds each
	// by itself, and other formats hold the Flattened page.
	Areas []Area
	// Origin gives a PDF its description, and the page its label and bookmarks. Other formats leave it out.
	Origin Origin
	// Heading gives a PDF a bookmark for each run of pages that have the same one. Their own bookmarks go below it.
	Heading string
}

// encoder is the writer of one format.
type encoder interface {
	Add(*pageio.Output) error
	Close() error
}

// onePage is the encoder of a format that has nothing around its page.
type onePage struct {
	out   io.Writer
	write func(io.Writer, *pageio.Output) error
}

func (p onePage) Add(sheet *pageio.Output) error { return p.write(p.out, sheet) }
func (p onePage) Close() error                   { return nil }

// Writer streams pages to a file that appears, whole, on Commit. It never seeks
// or reads back. It is for one goroutine at a time.
type Writer struct {
	path    string
	format  Format
	options Options
	file    *atomicfile.File
	buffer  *bufio.Writer
	sealer  *sealer
	encoder encoder // nil once committed or aborted
	pages   int
	records int
	failure error // a page was half written
}

// Create starts a file that will replace whatever is at path. Call Commit or
// Abort afterwards.
func Create(path string, format Format, options Options) (*Writer, error) {
	if options.Time.IsZero() {
		options.Time = time.Now()
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return nil, err
	}
	w := &Writer{path: path, format: format, options: options, file: file, buffer: bufio.NewWriterSize(file, 1<<16)}
	w.sealer = newSealer(w.buffer)
	switch format {
	case TIFF:
		w.encoder = tiff.NewWriter(w.sealer)
	case PDF:
		w.encoder = pdf.NewWriter(w.sealer)
	case PNG:
		w.encoder = onePage{w.sealer, png.Write}
	case PBM:
		w.encoder = onePage{w.buffer, writeSealedPNM}
	case JPEG:
		w.encoder = onePage{w.sealer, jpeg.Write}
	case JP2:
		w.encoder = onePage{w.sealer, jp2.Write}
	default:
		file.Abort()
		return nil, w.named(pageio.Refuse(ErrUnsupported, "there is no format %q; choose %s", format, FormatNames))
	}
	return w, nil
}

var errFinished = errors.New("the file is already finished or discarded")

// Add writes the next page. A sheet that is refused leaves the file as it was;
// after a failure of the disk, Commit fails too.
func (w *Writer) Add(sheet Sheet) error {
	if w.failure != nil {
		return w.failure
	}
	if err := w.admit(&sheet); err != nil {
		return fmt.Errorf("cannot write %s, page %d: %w", w.path, w.pages+1, err)
	}
	if w.pages++; len(sheet.Record) > 0 {
		w.records++
	}
	stored := &pageio.Output{
		Picture: sheet.Picture, Resolution: sheet.Resolution, Record: sheet.Record, Metadata: sheet.Metadata,
		DocumentName: pageio.Printable(sheet.DocumentName), Software: pageio.Printable(w.options.Software), Artist: pageio.Printable(w.options.Artist),
		Time: w.options.Time, Uncompressed: w.options.Uncompressed, JBIG2: w.options.JBIG2, Quality: w.options.Quality,
	}
	if w.format == PDF {
		stored.Origin, stored.Heading, stored.Text = sheet.Origin, sheet.Heading, sheet.Text.Within(sheet.Picture.Bounds().Size())
		for _, area := range sheet.Areas {
			stored.Areas = append(stored.Areas, pageio.Area(area))
		}
	} else {
		stored.Picture = sheet.Flattened()
	}
	w.failure = w.named(w.encoder.Add(stored))
	return w.failure
}

func (w *Writer) admit(sheet *Sheet) error {
	const lowestDPI, highestDPI = 0.1, 1e6 // that every format can hold
	r := sheet.Resolution
	switch {
	case w.encoder == nil:
		return errFinished
	case w.pages > 0 && !w.format.HoldsManyPages():
		return fmt.Errorf("a %s file holds one page; choose TIFF or PDF, or write to a folder", strings.ToUpper(string(w.format)))
	case w.pages == MaxPages:
		return pageio.ErrManyPages
	case sheet.Picture == nil || sheet.Picture.Bounds().Empty():
		return errors.New("the page has no pixels; check its crop")
	case w.format == PDF && !r.Known():
		return pageio.Refuse(ErrNoResolution, "its resolution is unknown, and a PDF needs it for the page's size; set the resolution (dpi) or choose TIFF")
	case r.Known() && (min(r.X, r.Y) < lowestDPI || max(r.X, r.Y) > highestDPI):
		return fmt.Errorf("%g × %g dpi cannot be stored; correct the resolution", r.X, r.Y)
	case len(sheet.Record) > pageio.MaxRecord || bytes.ContainsAny(sheet.Record, "\x00\r\n"):
		return fmt.Errorf("its record must be one line of at most %d MB", pageio.MaxRecord>>20)
	}
	return cmp.Or(sheet.Metadata.Check(), sheet.checkAreas())
}

// Commit finishes the file and gives it its name. On failure nothing is left.
func (w *Writer) Commit() error {
	defer w.Abort()
	file, err := w.Finish()
	if err != nil {
		return err
	}
	return file.Commit()
}

// Finish completes the file, and leaves it to the caller to give it its name. If every
// page has a record, the file gets a seal; see Verify.
func (w *Writer) Finish() (*atomicfile.File, error) {
	switch {
	case w.failure != nil:
		return nil, w.failure
	case w.encoder == nil:
		return nil, w.named(errFinished)
	case w.pages == 0:
		return nil, w.named(errors.New("there are no pages to put in it"))
	}
	err := w.encoder.Close()
	w.encoder = nil
	if err == nil {
		err = w.sealer.close(w.format, w.records == w.pages)
	}
	if err == nil {
		err = w.buffer.Flush()
	}
	return w.file, w.named(err)
}

// Notes returns a sentence for each thing that the sheets' origins have and the file, as it stands, does not.
func (w *Writer) Notes() []string {
	if file, is := w.encoder.(*pdf.Writer); is {
		return file.Notes()
	}
	return nil
}

// Abort discards the file. After Commit it does nothing, so it can be deferred.
func (w *Writer) Abort() {
	w.encoder = nil
	w.file.Abort()
}

// named adds the file's name to an error, unless the disk's error has it already.
func (w *Writer) named(err error) error {
	if err == nil || errors.Is(err, w.file.Err()) {
		return err
	}
	return fmt.Errorf("cannot write %s: %w", w.path, err)
}
