package pdf

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"sync"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/pdfium"
)

// Signature comes at or near the start of every PDF (7.5.2).
const Signature = "%PDF-"

// leftToViewer is something sound that this package does not read. PDFium does.
func leftToViewer(what string, args ...any) error {
	return pageio.Refuse(pageio.ErrUnsupported, "%s is left to PDFium", fmt.Sprintf(what, args...))
}

// Pages describes every page. Passwords are tried if the file needs one.
func Pages(file *io.SectionReader, passwords []string) ([]pageio.Page, error) {
	return pagesOf(file, sync.OnceValues(func() (*pdfium.Document, error) { return pdfium.Open(file, passwords) }))
}

// pagesOf calls open only when PDFium is needed.
func pagesOf(file *io.SectionReader, open func() (*pdfium.Document, error)) ([]pageio.Page, error) {
	offset, marked, err := indexOffset(file)
	if err != nil {
		return nil, err
	}
	d := newDocument(file)
	d.readIndex(offset)
	pages, err := d.pages(open)
	if d.trailer["Encrypt"] == nil && (d.misplaced || errors.Is(err, pageio.ErrMalformed)) {
		d = newDocument(file)
		d.rebuildIndex()
		if rebuilt, rebuiltErr := d.pages(open); rebuiltErr == nil || err != nil {
			pages, err = rebuilt, rebuiltErr
		}
	}
	parsed := err == nil && d.trailer["Encrypt"] == nil
	switch {
	case errors.Is(err, pageio.ErrUnsupported), d.trailer["Encrypt"] != nil:
		pages, err = viewerPages(open, d.facts, nil)
	case errors.Is(err, pageio.ErrMalformed):
		pages, err = viewerPages(open, nil, err)
	}
	s := d.describer(open, parsed)
	for i := range pages {
		if s != nil {
			pages[i].Origin = func(ctx context.Context) (pageio.Origin, error) { return s.origin(ctx, i) }
		}
		if !marked {
			pages[i].Record, pages[i].Notes = nil, append(pages[i].Notes, "The PDF lacks its end marker, but no part of the page is missing.")
		}
	}
	return pages, err
}

// tree walks the tree of pages (7.7.3).
type tree struct {
	*document
	open    func() (*pdfium.Document, error)
	layered bool
	seen    map[reference]bool
	found   []pageio.Page
}

func (d *document) pages(open func() (*pdfium.Document, error)) ([]pageio.Page, error) {
	catalog := d.dict(d.trailer["Root"])
	count := d.integer(d.dict(catalog["Pages"])["Count"], 0)
	t := tree{document: d, open: open, seen: map[reference]bool{}, layered: catalog["OCProperties"] != nil}
	if d.dict(catalog["Pages"]) == nil {
		d.fail(pageio.Malformed("its list of pages is missing"))
	} else if count > pageio.MaxPages {
		d.fail(pageio.ErrManyPages)
	}
	if err := d.takeError(); err != nil {
		return nil, err
	}
	if err := t.walk(catalog["Pages"], nil, 0); err != nil {
		return nil, err
	}
	if len(t.found) < count {
		return nil, pageio.Malformed("only %d of its %d pages can be found", len(t.found), count)
	}
	return t.found, nil
}

func (t *tree) walk(value object, inherited dict, depth int) error {
	node := maps.Clone(t.dict(value))
	for _, key := range []name{"Resources", "MediaBox", "CropBox", "Rotate"} {
		if node != nil && node[key] == nil {
			node[key] = inherited[key]
		}
	}
	if node["Kids"] == nil && t.name(node["Type"]) != "Pages" {
		if len(t.found) == pageio.MaxPages {
			return pageio.ErrManyPages
		}
		t.found = append(t.found, t.describe(node))
		return nil
	}
	// A page may be listed twice, but a branch may not.
	ref, _ := value.(reference)
	if ref != 0 && t.seen[ref] || depth > deepestNesting {
		return pageio.Malformed("its list of pages runs in a circle")
	}
	t.seen[ref] = true
	kids := t.list(node["Kids"])
	if t.spend(int64(len(kids)) * 256); t.err != nil {
		return t.takeError()
	}
	for _, kid := range kids {
		if err := t.walk(kid, node, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// describe returns a plain scan, or else a page that PDFium describes when it is wanted.
func (t *tree) describe(node dict) pageio.Page {
	if t.trailer["Encrypt"] != nil { // numbers and names are in the clear, unless they lie in an object stream
		t.annotations(node)
		if facts := t.factsOf(node); t.takeError() == nil && node != nil {
			t.facts = append(t.facts, facts)
		}
		return pageio.Page{}
	}
	var record []byte
	if private, ok := t.resolve(t.dict(t.dict(node["PieceInfo"])[pieceOwner])["Private"]).(*stream); ok {
		record, t.exported = t.content(private), true
	}
	if node == nil {
		t.fail(errMissing)
	}
	viewer := &viewerPage{open: t.open, index: len(t.found), pageFacts: t.factsOf(node)}
	toScreen := screenMatrix(t.integer(node["Rotate"], 0)/90, viewer.unit)
	c := &composition{document: t.document, page: t.box(node["MediaBox"], toScreen).intersect(t.box(node["CropBox"], toScreen)), layered: t.layered}
	var content []byte
	for _, part := range t.list(node["Contents"]) {
		content = append(append(content, t.content(t.stream(part))...), '\n')
	}
	c.run(content, t.dict(node["Resources"]), state{matrix: toScreen, clip: c.page}, 0)
	comments, stamped := t.annotations(node)
	viewer.toVerify, viewer.pictureCount = c.toVerify, c.pictureCount

	page := pageio.Page{Describe: viewer.describe}
	switch err := t.takeError(); {
	case err == nil && !stamped:
		if plain, is := c.plainPage(viewer); is {
			if page = plain; comments { // which only PDFium can tell from covers
				viewer.plain, page = &plain, pageio.Page{Describe: viewer.describe}
			}
		}
	case err == nil, errors.Is(err, pageio.ErrUnsupported):
	case errors.Is(err, pageio.ErrMalformed) && !errors.Is(err, errMissing):
		viewer.fault = err
	default:
		page = pageio.Page{Err: err}
	}
	page.Record = record
	return page
}

func (d *document) factsOf(page dict) pageFacts {
	return pageFacts{d.unit(page), d.inHiddenLayers(page), d.lineWidths(page)}
}

// unit returns the points in a unit of a page's coordinates.
func (d *document) unit(page dict) float64 {
	if unit := d.number(page["UserUnit"], 1); unit > 0 {
		return unit
	}
	return 1
}

// unitOfCopy is unit for a page that only PDFium can reach, which does not give it out.
func unitOfCopy(document *pdfium.Document, index int) float64 {
	data, _ := document.CopyOfPage(index) // loading the page names any fault
	d := newDocument(pageio.Section(data))
	if offset, _, err := indexOffset(d.file); err == nil {
		d.readIndex(offset)
	}
	for _, page := range d.list(d.dict(d.dict(d.trailer["Root"])["Pages"])["Kids"]) {
		return d.unit(d.dict(page))
	}
	return 1
}
