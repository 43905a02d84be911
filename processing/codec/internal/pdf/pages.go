package pdf

import (
	"errors"
	"fmt"
	"io"
	"maps"

	"inklift/processing/codec/internal/pageio"
)

// Signature comes at or near the start of every PDF.
const Signature = "%PDF-"

const remedy = "export the page as a TIFF or PNG image from a PDF program, and open that"

func unsupported(what string, args ...any) error {
	return pageio.Refuse(pageio.ErrUnsupported, "%s is not supported; %s", fmt.Sprintf(what, args...), remedy)
}

func notAScan(cause string) error {
	return pageio.Refuse(pageio.ErrUnsupported, "the page is not a plain scan: %s; %s", cause, remedy)
}

var errEncrypted = pageio.Refuse(pageio.ErrUnsupported, "the PDF is encrypted or protected by a password; ask its owner for an unprotected copy")

// Pages describes every page. Those that are not scans carry their refusal.
func Pages(file *io.SectionReader) ([]pageio.Page, error) {
	offset, err := indexOffset(file)
	if err != nil {
		return nil, err
	}
	d := newDocument(file)
	d.readIndex(offset)
	pages, err := d.pages()
	if d.misplaced || errors.Is(err, pageio.ErrMalformed) {
		d = newDocument(file)
		d.rebuildIndex()
		if rebuilt, rebuiltErr := d.pages(); rebuiltErr == nil || err != nil {
			return rebuilt, rebuiltErr
		}
	}
	return pages, err
}

// tree walks the tree of pages.
type tree struct {
	*document
	hiddenLayers bool
	seen         map[reference]bool
	found        []pageio.Page
}

func (d *document) pages() ([]pageio.Page, error) {
	if d.resolve(d.trailer["Encrypt"]) != nil {
		return nil, errEncrypted
	}
	catalog := d.dict(d.trailer["Root"])
	count := d.integer(d.dict(catalog["Pages"])["Count"], 0)
	layers := d.dict(d.dict(catalog["OCProperties"])["D"])
	t := tree{document: d, seen: map[reference]bool{}, hiddenLayers: len(d.list(layers["OFF"])) > 0 || d.name(layers["BaseState"]) == "OFF"}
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

func (t *tree) describe(node dict) pageio.Page {
	base, visible := t.geometry(node)
	c := &composition{document: t.document, page: visible, hiddenLayers: t.hiddenLayers}
	var content []byte
	for _, part := range t.list(node["Contents"]) {
		content = append(append(content, t.content(t.stream(part))...), '\n')
	}
	c.run(content, t.dict(node["Resources"]), state{matrix: base, clip: visible, opacity: 1}, 0)
	notes := t.annotations(node)
	var record []byte
	if private, ok := t.resolve(t.dict(t.dict(node["PieceInfo"])[pieceOwner])["Private"]).(*stream); ok {
		record = t.content(private)
	}
	var page pageio.Page
	if page.Err = t.takeError(); page.Err == nil {
		page = c.assemble()
	}
	page.Record, page.Notes = record, append(page.Notes, notes...)
	return page
}

// geometry returns the way from the page's coordinates to points on an upright
// screen, and the part of the screen that the page shows.
func (d *document) geometry(node dict) (matrix, box) {
	turn, unit := d.integer(node["Rotate"], 0), d.number(node["UserUnit"], 1)
	if node == nil {
		d.fail(pageio.Malformed("the page is missing"))
	} else if turn%90 != 0 || unit <= 0 {
		d.fail(pageio.Malformed("the page's rotation or unit is invalid"))
	}
	base := [4]matrix{{unit, 0, 0, -unit}, {0, unit, unit, 0}, {-unit, 0, 0, unit}, {0, -unit, -unit, 0}}[turn/90&3]
	return base, d.box(node["MediaBox"], base).intersect(d.box(node["CropBox"], base))
}

// annotations refuses those that may be part of what the page shows, and notes
// those that only comment on it.
func (d *document) annotations(node dict) (notes []string) {
	const hidden, notOnScreen = 2, 32
	for _, item := range d.list(node["Annots"]) {
		annotation := d.dict(item)
		if !d.spend(64) || annotation == nil || d.integer(annotation["F"], 0)&(hidden|notOnScreen) != 0 {
			continue
		}
		switch corners := d.numbers(annotation["Rect"]); d.name(annotation["Subtype"]) {
		case "Link", "Popup":
		case "Text", "Highlight", "Underline", "Squiggly", "StrikeOut", "Caret", "FileAttachment":
			notes = []string{"The PDF page has comments or highlights, which are left out."}
		default:
			if len(corners) == 4 && corners[0] != corners[2] && corners[1] != corners[3] { // unlike an invisible signature
				d.fail(notAScan("it has a stamp, a form field, a redaction or another annotation on it"))
			}
		}
	}
	return notes
}
