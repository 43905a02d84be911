package pdfium

import (
	"context"
	"errors"
	"io"
	"math"
	"sync"
	"time"

	"github.com/klippa-app/go-pdfium"
	pdfiumerrors "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"

	"inklift/processing/codec/internal/pageio"
)

// baseTime is allowed for any piece of work, and timePerMegapixel besides for
// its pixels. Both leave room for a slow and busy computer.
var baseTime = time.Minute

const (
	timePerMegapixel = 10 * time.Second
	// PDFium forgets nothing that it has read, so an instance is used again only
	// while it is small, and is dropped when the file's pages stop coming.
	largestReused = 96 << 20
	longestIdle   = time.Second
)

const remedy = "export the page as a TIFF or PNG image from a PDF program, and open that"

var (
	errTime   = pageio.TooLarge("the PDF holds so much drawing that it could not be finished in time; %s", remedy)
	errMemory = pageio.TooLarge("the PDF needs more memory than the limit of %d MB; %s", memoryLimit>>20, remedy)
)

// Document is an open PDF. It is safe for concurrent use, and needs no closing.
type Document struct {
	PageCount int

	file     *io.SectionReader
	password string
	lock     sync.Mutex
	idle     *instance
	expiry   *time.Timer // of idle
}

// Open tries no password, which is enough where only the owner has one, and
// then those given.
func Open(file *io.SectionReader, passwords []string) (*Document, error) {
	if file.Size() > math.MaxUint32 { // WebAssembly's offsets have 32 bits
		return nil, pageio.TooLarge("in a PDF of over 4 GB only plain scans can be read; split it into several files")
	}
	for _, password := range append([]string{""}, passwords...) {
		d := &Document{file: file, password: password}
		err := d.use(context.Background(), 0, func(in *instance) error {
			count, err := in.FPDF_GetPageCount(&requests.FPDF_GetPageCount{Document: in.document})
			if err == nil {
				d.PageCount = count.PageCount
			}
			return err
		})
		if !errors.Is(err, pdfiumerrors.ErrPassword) {
			return d, err
		}
	}
	if len(passwords) > 0 {
		return nil, pageio.Refuse(pageio.ErrPassword, "the PDF is encrypted, and the password given does not open it; check the password")
	}
	return nil, pageio.Refuse(pageio.ErrPassword, "the PDF is encrypted and needs a password; give the password, or ask its owner for an unprotected copy")
}

// CopyOfPage returns a PDF of one page, counted from 0, that is not encrypted.
func (d *Document) CopyOfPage(index int) (data []byte, err error) {
	err = d.use(context.Background(), 0, func(in *instance) error {
		p := &Page{in: in}
		fresh := call(p, in.FPDF_CreateNewDocument, requests.FPDF_CreateNewDocument{}).Document
		call(p, in.FPDF_ImportPagesByIndex, requests.FPDF_ImportPagesByIndex{Source: in.document, Destination: fresh, PageIndices: []int{index}})
		if saved := call(p, in.FPDF_SaveAsCopy, requests.FPDF_SaveAsCopy{Document: fresh}).FileBytes; saved != nil {
			data = *saved
		}
		call(p, in.FPDF_CloseDocument, requests.FPDF_CloseDocument{Document: fresh})
		return p.err
	})
	return data, err
}

// instance is a running library with the document loaded.
type instance struct {
	pdfium.Pdfium
	memory   *memory
	source   *source
	document references.FPDF_DOCUMENT
}

// source remembers a failure of the disk, which PDFium would take for a missing object.
type source struct {
	*io.SectionReader
	err error
}

func (s *source) Read(buffer []byte) (int, error) {
	n, err := s.SectionReader.Read(buffer)
	if err != nil && !errors.Is(err, io.EOF) {
		s.err = err
	}
	return n, err
}

// use runs work on an instance of its own, in a time that suits so many pixels.
func (d *Document) use(ctx context.Context, pixels int, work func(*instance) error) error {
	in := d.takeIdle()
	if in == nil {
		library, memory, err := start()
		if err != nil {
			return err
		}
		in = &instance{Pdfium: library, memory: memory, source: &source{SectionReader: pageio.From(d.file, 0)}}
	}
	ctx, cancel := context.WithTimeoutCause(ctx, baseTime+timePerMegapixel*time.Duration(pixels/1e6), errTime)
	defer cancel()
	release := context.AfterFunc(ctx, in.kill)
	err := in.load(d.password)
	if err == nil {
		err = work(in)
	}
	if !release() {
		return context.Cause(ctx)
	}
	switch {
	case in.source.err != nil:
		err = in.source.err
	case in.memory.exhausted:
		err = errMemory
	}
	if err != nil {
		in.kill() // its state is unknown
	} else if !d.keepIdle(in) {
		in.close()
	}
	return explain(err)
}

func (in *instance) load(password string) error {
	if in.document != "" {
		return nil
	}
	opened, err := in.OpenDocument(&requests.OpenDocument{FileReader: in.source, FileReaderSize: in.source.Size(), Password: &password})
	if err == nil {
		in.document = opened.Document
	}
	return err
}

// Neither can fail in a way that matters to a file that was only read.
func (in *instance) kill()  { _ = in.Kill() }
func (in *instance) close() { _ = in.Close() }

func (d *Document) takeIdle() *instance {
	d.lock.Lock()
	defer d.lock.Unlock()
	in := d.idle
	d.idle = nil
	if in != nil && d.expiry.Stop() {
		return in
	}
	return nil
}

func (d *Document) keepIdle(in *instance) bool {
	d.lock.Lock()
	defer d.lock.Unlock()
	if d.idle != nil || len(in.memory.data) > largestReused {
		return false
	}
	d.idle, d.expiry = in, time.AfterFunc(longestIdle, func() {
		d.lock.Lock()
		if d.idle == in {
			d.idle = nil
		}
		d.lock.Unlock()
		in.close()
	})
	return true
}

// explain turns the library's errors into refusals.
func explain(err error) error {
	switch {
	case err == nil, pageio.Explained(err), errors.Is(err, pdfiumerrors.ErrPassword):
		return err
	case errors.Is(err, pdfiumerrors.ErrSecurity):
		return pageio.Refuse(pageio.ErrUnsupported, "the PDF is encrypted with a certificate or a rights manager, which is not supported; ask its owner for an unprotected copy")
	case errors.Is(err, pdfiumerrors.ErrFormat), errors.Is(err, pdfiumerrors.ErrFile):
		return pageio.Malformed("its PDF structure is garbled")
	case errors.Is(err, pdfiumerrors.ErrPage):
		return pageio.Malformed("the page is missing")
	}
	return pageio.Refuse(pageio.ErrUnsupported, "the PDF library failed on it; %s", remedy)
}
