package pdf

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"crypto/sha256"
	"fmt"
	"hash"
	"image"
	"io"
	"math"
	"strconv"
	"strings"

	"inklift/processing/codec/internal/icc"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

const (
	pointsPerInch = 72
	// PDF/A (ISO 19005-2, 6.1.13) allows pages between these sizes, in units of the page's choice.
	shortestSide, longestSide = 3, 14_400
	// pieceOwner is the key of a page's private data, where its record is kept.
	pieceOwner = "Inklift"
)

// The objects that pages refer to, or that refer to all pages, come last in the
// file but have the first numbers.
const (
	catalogObject = 1 + iota
	pagesObject
	infoObject
	metadataObject
	firstFreeObject
)

// Writer writes pages as they come, and remembers only where they are.
type Writer struct {
	out      io.Writer
	err      error
	length   int64
	digest   hash.Hash
	offsets  []int64 // by object number
	pages    []int
	about    about
	headings []bookmark
	font     font
	origins  []pageio.Origin // of each page
}

// NewWriter starts a document.
func NewWriter(out io.Writer) *Writer {
	w := &Writer{out: out, digest: sha256.New(), offsets: make([]int64, firstFreeObject)}
	w.printf("%%PDF-1.7\n%%\xe2\xe3\xcf\xd3\n") // the high bytes mark the file as binary
	return w
}

// Write appends raw bytes. The first error is kept and stops all later output.
func (w *Writer) Write(data []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.out.Write(data)
		w.length += int64(n)
		w.digest.Write(data)
	}
	return n, w.err
}

func (w *Writer) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(w, format, args...) // kept in w.err
}

func (w *Writer) newObject() int {
	w.offsets = append(w.offsets, 0)
	return len(w.offsets) - 1
}

func (w *Writer) dictionary(number int, format string, args ...any) int {
	w.offsets[number] = w.length
	w.printf("%d 0 obj\n<< %s >>\nendobj\n", number, fmt.Sprintf(format, args...))
	return number
}

func (w *Writer) stream(number int, entries string, data []byte) int {
	w.offsets[number] = w.length
	w.printf("%d 0 obj\n<< %s/Length %d >>\nstream\n", number, entries, len(data))
	_, _ = w.Write(data) // kept in w.err
	w.printf("\nendstream\nendobj\n")
	return number
}

// deflated writes a new stream with Flate compression.
func (w *Writer) deflated(entries string, data []byte) int {
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	_, err := packer.Write(data)
	w.fail(cmp.Or(err, packer.Close()))
	return w.stream(w.newObject(), entries+"/Filter /FlateDecode ", packed.Bytes())
}

func (w *Writer) fail(err error) { w.err = cmp.Or(w.err, err) }

// Add writes a page (7.7.3.3) at its true size, which needs a known resolution.
func (w *Writer) Add(output *pageio.Output) error {
	bounds := output.Picture.Bounds()
	width, height := float64(bounds.Dx())*pointsPerInch/output.Resolution.X, float64(bounds.Dy())*pointsPerInch/output.Resolution.Y
	extra := ""
	if unit := pageUnit(width, height); unit != 1 {
		width, height, extra = width/unit, height/unit, " /UserUnit "+decimal(unit)
	}
	toPage := matrix{width / float64(bounds.Dx()), 0, 0, -height / float64(bounds.Dy()), 0, height}
	var content []byte
	var images, fonts string
	draw := func(name string, object int, r image.Rectangle) {
		corner := toPage.apply(float64(r.Min.X), float64(r.Max.Y))
		content = fmt.Appendf(content, "q %s 0 0 %s %s %s cm /%s Do Q\n",
			decimal(float64(r.Dx())*toPage[0]), decimal(-float64(r.Dy())*toPage[3]), decimal(corner.x), decimal(corner.y), name)
		images += fmt.Sprintf("/%s %d 0 R ", name, object)
	}
	ink, _ := output.Picture.(*raster.Bitmap) // if there are areas
	for i, area := range output.Areas {
		draw(fmt.Sprint("Area", i+1), w.areaImage(area, ink, output), area.Image.Bounds().Add(area.At))
	}
	if len(output.Areas) > 0 {
		draw("Scan", w.stencil(ink, output.JBIG2), bounds)
	} else {
		draw("Scan", w.wholeImage(output), bounds)
	}
	var contents int
	if len(output.Text) > 0 {
		contents = w.deflated("", w.appendText(content, output.Text, toPage))
		fonts = fmt.Sprintf("/Font << /Text %d 0 R >> ", w.font.object)
	} else {
		contents = w.stream(w.newObject(), "", content)
	}
	if len(output.Record) > 0 { // 14.5
		extra += fmt.Sprintf(" /LastModified %s /PieceInfo << /%s << /LastModified %[1]s /Private %[3]d 0 R >> >>",
			date(output.Time), pieceOwner, w.stream(w.newObject(), "", output.Record))
	}
	w.pages = append(w.pages, w.dictionary(w.newObject(),
		"/Type /Page /Parent %d 0 R /MediaBox [0 0 %s %s] /Resources << /XObject << %s>> %s>> /Contents %d 0 R%s",
		pagesObject, decimal(max(width, shortestSide)), decimal(max(height, shortestSide)), images, fonts, contents, extra))
	w.origins = append(w.origins, output.Origin)
	if last := len(w.headings) - 1; output.Heading != "" && (last < 0 || w.headings[last].title != output.Heading) {
		w.headings = append(w.headings, bookmark{title: output.Heading, page: w.pages[len(w.pages)-1]})
	}
	w.about.include(output, len(w.pages) == 1)
	return w.err
}

// pageUnit returns the points in a unit: 1 unless the page is over five metres.
func pageUnit(width, height float64) float64 { return math.Ceil(max(width, height) / longestSide) }

func decimal(value float64) string {
	return strconv.FormatFloat(math.Round(value*1e6)/1e6+0, 'f', -1, 64) // adding zero turns -0 into 0
}

// Close writes the font, the list of pages, the metadata (14.3), the output intent
// (14.11.5) and the index of objects (7.5.4).
func (w *Writer) Close() error {
	if w.font.object != 0 {
		w.writeFont()
	}
	var kids strings.Builder
	for _, page := range w.pages {
		fmt.Fprintf(&kids, "%d 0 R\n", page)
	}
	w.dictionary(pagesObject, "/Type /Pages /Count %d /Kids [\n%s]", len(w.pages), kids.String())
	about, _ := w.about.inheriting(w.sources())
	w.dictionary(infoObject, "%s", about.info())
	w.stream(metadataObject, "/Type /Metadata /Subtype /XML ", about.xmp())
	inherited := w.writeOutline() + w.labels()
	if about.language != "" {
		inherited += " /Lang (" + about.language + ")"
	}
	intent := w.dictionary(w.newObject(), "/Type /OutputIntent /S /GTS_PDFA1 /OutputConditionIdentifier (%s) /Info (%[1]s) /DestOutputProfile %d 0 R",
		"sRGB", w.stream(w.newObject(), "/N 3 ", icc.SRGB(false)))
	w.dictionary(catalogObject, "/Type /Catalog /Pages %d 0 R /Metadata %d 0 R /OutputIntents [%d 0 R]%s", pagesObject, metadataObject, intent, inherited)

	index, id := w.length, w.digest.Sum(nil)[:16]
	if index >= 1e10 { // an entry of the index has ten digits
		return pageio.TooLarge("a PDF file holds at most 10 GB; write fewer pages to a file")
	}
	w.printf("xref\n0 %d\n0000000000 65535 f \n", len(w.offsets))
	for _, offset := range w.offsets[1:] {
		w.printf("%010d 00000 n \n", offset)
	}
	w.printf("trailer\n<< /Size %d /Root %d 0 R /Info %d 0 R /ID [<%X> <%[4]X>] >>\nstartxref\n%d\n%%%%EOF\n",
		len(w.offsets), catalogObject, infoObject, id, index)
	return w.err
}
