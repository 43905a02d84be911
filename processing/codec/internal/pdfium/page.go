package pdfium

import (
	"context"

	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/structs"
)

// Page is a loaded page. After a failure its methods return zero values, and
// WithPage returns the failure.
type Page struct {
	in   *instance
	page requests.Page
	err  error

	annotations []references.FPDF_ANNOTATION // to be closed
}

// WithPage loads a page, counted from 0, for the length of work, which is given
// time for so many pixels.
func (d *Document) WithPage(ctx context.Context, index, pixels int, work func(*Page) error) error {
	return d.use(ctx, pixels, func(in *instance) error {
		loaded, err := in.FPDF_LoadPage(&requests.FPDF_LoadPage{Document: in.document, Index: index})
		if err != nil {
			return err
		}
		p := &Page{in: in, page: requests.Page{ByReference: &loaded.Page}}
		if err := work(p); p.err == nil && err != nil {
			return err
		}
		for _, annotation := range p.annotations {
			call(p, in.FPDFPage_CloseAnnot, requests.FPDFPage_CloseAnnot{Annotation: annotation})
		}
		call(p, in.FPDF_ClosePage, requests.FPDF_ClosePage{Page: loaded.Page})
		return p.err
	})
}

// call makes a call that has to succeed.
func call[Request, Response any](p *Page, function func(*Request) (*Response, error), request Request) (result Response) {
	if p.err == nil {
		var response *Response
		if response, p.err = function(&request); p.err == nil {
			result = *response
		}
	}
	return result
}

// try makes a call whose failure is an answer.
func try[Request, Response any](function func(*Request) (*Response, error), request Request) (result Response, ok bool) {
	response, err := function(&request)
	if err != nil {
		return result, false
	}
	return *response, true
}

// Matrix is a transformation in the order of ISO 32000-1, 8.3.4.
type Matrix = [6]float64

func fromMatrix(m structs.FPDF_FS_MATRIX) Matrix {
	return Matrix{float64(m.A), float64(m.B), float64(m.C), float64(m.D), float64(m.E), float64(m.F)}
}

func toMatrix(m Matrix) structs.FPDF_FS_MATRIX {
	return structs.FPDF_FS_MATRIX{A: float32(m[0]), B: float32(m[1]), C: float32(m[2]), D: float32(m[3]), E: float32(m[4]), F: float32(m[5])}
}

// Rectangle is left, bottom, right and top in the page's own coordinates.
type Rectangle = [4]float64

func fromRectangle(r structs.FPDF_FS_RECTF) Rectangle {
	return Rectangle{float64(r.Left), float64(r.Bottom), float64(r.Right), float64(r.Top)}
}

// Geometry returns the part of the page that is shown, and its quarter turns clockwise.
func (p *Page) Geometry() (shown Rectangle, turns int) {
	return fromRectangle(call(p, p.in.FPDF_GetPageBoundingBox, requests.FPDF_GetPageBoundingBox{Page: p.page}).Rect),
		int(call(p, p.in.FPDFPage_GetRotation, requests.FPDFPage_GetRotation{Page: p.page}).PageRotation)
}

// Picture is an image object.
type Picture struct {
	W, H int
	// Matrix places the unit square, and Forms are the matrices of the forms
	// around it, the outermost first.
	Matrix Matrix
	Forms  []Matrix
	object references.FPDF_PAGEOBJECT
}

// Object is a picture, a run of text or a drawing.
type Object struct {
	IsText bool
	// Invisible is text that is set without being painted.
	Invisible bool
	Picture   *Picture
	object    references.FPDF_PAGEOBJECT
}

// Contents is what a page draws.
type Contents struct {
	Objects  []Object // in the order of painting
	Pictures []Picture
	// Drawn says that there is painted text or a drawing.
	Drawn, HasText bool
}

// Contents lists the page's objects, also those inside forms.
func (p *Page) Contents() (c Contents) {
	for i := range call(p, p.in.FPDFPage_CountObjects, requests.FPDFPage_CountObjects{Page: p.page}).Count {
		p.collect(&c, call(p, p.in.FPDFPage_GetObject, requests.FPDFPage_GetObject{Page: p.page, Index: i}).PageObject, nil)
	}
	return c
}

func (p *Page) collect(c *Contents, object references.FPDF_PAGEOBJECT, forms []Matrix) {
	matrix := func() Matrix {
		return fromMatrix(call(p, p.in.FPDFPageObj_GetMatrix, requests.FPDFPageObj_GetMatrix{PageObject: object}).Matrix)
	}
	found := Object{object: object}
	switch call(p, p.in.FPDFPageObj_GetType, requests.FPDFPageObj_GetType{PageObject: object}).Type {
	case enums.FPDF_PAGEOBJ_FORM:
		forms = append(forms[:len(forms):len(forms)], matrix())
		for i := range call(p, p.in.FPDFFormObj_CountObjects, requests.FPDFFormObj_CountObjects{PageObject: object}).Count {
			p.collect(c, call(p, p.in.FPDFFormObj_GetObject, requests.FPDFFormObj_GetObject{PageObject: object, Index: uint64(i)}).PageObject, forms)
		}
		return
	case enums.FPDF_PAGEOBJ_IMAGE:
		size := call(p, p.in.FPDFImageObj_GetImagePixelSize, requests.FPDFImageObj_GetImagePixelSize{ImageObject: object})
		found.Picture = &Picture{int(size.Width), int(size.Height), matrix(), forms, object}
		c.Pictures = append(c.Pictures, *found.Picture)
	case enums.FPDF_PAGEOBJ_TEXT:
		mode, _ := try(p.in.FPDFTextObj_GetTextRenderMode, requests.FPDFTextObj_GetTextRenderMode{PageObject: object})
		found.IsText, found.Invisible = true, mode.TextRenderMode == enums.FPDF_TEXTRENDERMODE_INVISIBLE
		c.HasText, c.Drawn = true, c.Drawn || !found.Invisible
	default:
		c.Drawn = c.Drawn || len(c.Pictures) > 0 || !p.isWhiteFill(object)
	}
	c.Objects = append(c.Objects, found)
}

// ShowOnly keeps the objects that shown does not accept from being rendered, until the next call.
func (p *Page) ShowOnly(c Contents, shown func(index int, o Object) bool) {
	for i, o := range c.Objects {
		call(p, p.in.FPDFPageObj_SetIsActive, requests.FPDFPageObj_SetIsActive{PageObject: o.object, Active: shown(i, o)})
	}
}

// isWhiteFill reports the white ground that many programs lay beneath a scan.
func (p *Page) isWhiteFill(object references.FPDF_PAGEOBJECT) bool {
	mode, isPath := try(p.in.FPDFPath_GetDrawMode, requests.FPDFPath_GetDrawMode{PageObject: object})
	fill, _ := try(p.in.FPDFPageObj_GetFillColor, requests.FPDFPageObj_GetFillColor{PageObject: object})
	return isPath && !mode.Stroke && min(fill.FillColor.R, fill.FillColor.G, fill.FillColor.B) == 255
}

// Move gives a picture another Matrix, for as long as the page is loaded.
func (p *Page) Move(picture Picture, to Matrix) {
	call(p, p.in.FPDFPageObj_SetMatrix, requests.FPDFPageObj_SetMatrix{PageObject: picture.object, Transform: toMatrix(to)})
}

// IsBitonal reports whether a picture has one bit a pixel.
func (p *Page) IsBitonal(picture Picture) bool { return p.depth(picture) == 1 }

// depth is zero for a picture that cannot be started on.
func (p *Page) depth(picture Picture) uint {
	got, _ := try(p.in.FPDFImageObj_GetImageMetadata, requests.FPDFImageObj_GetImageMetadata{ImageObject: picture.object, Page: p.page})
	return got.ImageMetadata.BitsPerPixel
}

// ReplaceJPEG gives a picture other data, and no mask, for as long as the page is loaded.
func (p *Page) ReplaceJPEG(picture Picture, data []byte) {
	call(p, p.in.FPDFImageObj_LoadJpegFileInline, requests.FPDFImageObj_LoadJpegFileInline{ImageObject: picture.object, FileData: data})
}

// Filters returns the names of a picture's encodings, the outermost first.
func (p *Page) Filters(picture Picture) (names []string) {
	for i := range call(p, p.in.FPDFImageObj_GetImageFilterCount, requests.FPDFImageObj_GetImageFilterCount{ImageObject: picture.object}).Count {
		names = append(names, call(p, p.in.FPDFImageObj_GetImageFilter, requests.FPDFImageObj_GetImageFilter{ImageObject: picture.object, Index: i}).ImageFilter)
	}
	return names
}

// Stored returns a picture's data, decrypted but still encoded. It is empty if it cannot be had.
func (p *Page) Stored(picture Picture) []byte {
	stored, _ := try(p.in.FPDFImageObj_GetImageDataRaw, requests.FPDFImageObj_GetImageDataRaw{ImageObject: picture.object})
	return stored.Data
}

// Unpacked is Stored with all encodings undone but a last one that is made for pictures.
func (p *Page) Unpacked(picture Picture) []byte {
	unpacked, _ := try(p.in.FPDFImageObj_GetImageDataDecoded, requests.FPDFImageObj_GetImageDataDecoded{ImageObject: picture.object})
	return unpacked.Data
}
