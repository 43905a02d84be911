package pdfium

import (
	"cmp"
	"fmt"
	"math"
	"sync"

	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/structs"
)

// Annotation is one that a viewer shows.
type Annotation struct {
	// IsComment says that its kind remarks on the page, as a highlight does, and is no part of it.
	IsComment bool
	// IsIcon says that it is a comment whose look is the viewer's own choice, such as a note's icon.
	IsIcon bool
	Area   Rectangle
	Index  int // among all of the page
	handle references.FPDF_ANNOTATION
	flags  enums.FPDF_ANNOT_FLAG
}

// hiddenByUs is a flag that PDF does not use. PDFium keeps changed annotations with the
// document, so it tells those that Show has hidden from those that the file hides.
const hiddenByUs enums.FPDF_ANNOT_FLAG = 1 << 30

// Annotations returns the page's annotations. Render draws those that Show has not hidden.
// The widths of their lines, by index, are those that the library does not give out.
func (p *Page) Annotations(lineWidths map[int]float64) (shown []Annotation) {
	var fields []references.FPDF_ANNOTATION
	for i := range call(p, p.in.FPDFPage_GetAnnotCount, requests.FPDFPage_GetAnnotCount{Page: p.page}).Count {
		got, ok := try(p.in.FPDFPage_GetAnnot, requests.FPDFPage_GetAnnot{Page: p.page, Index: i})
		if !ok {
			continue
		}
		handle := got.Annotation
		p.annotations = append(p.annotations, handle)
		area, _ := try(p.in.FPDFAnnot_GetRect, requests.FPDFAnnot_GetRect{Annotation: handle})
		a := Annotation{Index: i, Area: fromRectangle(area.Rect), handle: handle, flags: call(p, p.in.FPDFAnnot_GetFlags, requests.FPDFAnnot_GetFlags{Annotation: handle}).Flags}
		if a.flags&hiddenByUs != 0 {
			a.flags &^= hiddenByUs | enums.FPDF_ANNOT_FLAG_HIDDEN
		}
		if a.flags&(enums.FPDF_ANNOT_FLAG_HIDDEN|enums.FPDF_ANNOT_FLAG_NOVIEW) != 0 || area.Rect.Left == area.Rect.Right {
			continue
		}
		bare := !p.has(a, "AP")
		switch kind := call(p, p.in.FPDFAnnot_GetSubtype, requests.FPDFAnnot_GetSubtype{Annotation: handle}).Subtype; kind {
		case enums.FPDF_ANNOT_SUBTYPE_POPUP: // which is not open
			continue
		case enums.FPDF_ANNOT_SUBTYPE_LINK:
			if a.IsComment = true; bare {
				continue
			}
		case enums.FPDF_ANNOT_SUBTYPE_TEXT, enums.FPDF_ANNOT_SUBTYPE_FILEATTACHMENT:
			a.IsComment, a.IsIcon = true, bare
		case enums.FPDF_ANNOT_SUBTYPE_HIGHLIGHT, enums.FPDF_ANNOT_SUBTYPE_UNDERLINE, enums.FPDF_ANNOT_SUBTYPE_SQUIGGLY,
			enums.FPDF_ANNOT_SUBTYPE_STRIKEOUT, enums.FPDF_ANNOT_SUBTYPE_CARET:
			a.IsComment = true
		case enums.FPDF_ANNOT_SUBTYPE_STAMP:
			if bare {
				p.supplyStamp(a)
			}
		case enums.FPDF_ANNOT_SUBTYPE_WIDGET:
			fields = append(fields, handle)
		case enums.FPDF_ANNOT_SUBTYPE_LINE, enums.FPDF_ANNOT_SUBTYPE_POLYGON, enums.FPDF_ANNOT_SUBTYPE_POLYLINE, enums.FPDF_ANNOT_SUBTYPE_REDACT:
			if bare {
				p.supplyLook(a, kind, cmp.Or(lineWidths[i], 1))
			}
		}
		shown = append(shown, a)
	}
	if fields != nil {
		p.fillIn(fields)
	}
	return shown
}

// Show decides whether an annotation is rendered.
func (p *Page) Show(a Annotation, shown bool) {
	if !shown {
		a.flags |= hiddenByUs | enums.FPDF_ANNOT_FLAG_HIDDEN
	}
	call(p, p.in.FPDFAnnot_SetFlags, requests.FPDFAnnot_SetFlags{Annotation: a.handle, Flags: a.flags})
}

// supplyLook gives an appearance to a kind that PDFium makes none for (ISO 32000-1, 12.5.6).
// A redaction that is only marked is painted over, since someone meant to hide what it marks.
func (p *Page) supplyLook(a Annotation, kind enums.FPDF_ANNOTATION_SUBTYPE, lineWidth float64) {
	corners, _ := try(p.in.FPDFAnnot_GetVertices, requests.FPDFAnnot_GetVertices{Annotation: a.handle})
	points, paint := corners.Vertices, "S"
	switch kind {
	case enums.FPDF_ANNOT_SUBTYPE_LINE:
		line, _ := try(p.in.FPDFAnnot_GetLine, requests.FPDFAnnot_GetLine{Annotation: a.handle})
		points = []structs.FPDF_FS_POINTF{line.Start, line.End}
	case enums.FPDF_ANNOT_SUBTYPE_POLYGON:
		if paint = "s"; p.has(a, "IC") {
			paint = "b"
		}
	case enums.FPDF_ANNOT_SUBTYPE_REDACT:
		left, bottom, right, top := float32(a.Area[0]), float32(a.Area[1]), float32(a.Area[2]), float32(a.Area[3])
		points, paint = []structs.FPDF_FS_POINTF{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}}, "f"
	}
	colour := func(which enums.FPDFANNOT_COLORTYPE) string { // black if there is none
		c, _ := try(p.in.FPDFAnnot_GetColor, requests.FPDFAnnot_GetColor{Annotation: a.handle, ColorType: which})
		return fmt.Sprintf("%.3f %.3f %.3f", float64(c.R)/255, float64(c.G)/255, float64(c.B)/255)
	}
	// PDFium defines GS, for the annotation's opacity.
	look := fmt.Sprintf("/GS gs %s RG %s rg %.3f w ", colour(enums.FPDFANNOT_COLORTYPE_Color), colour(enums.FPDFANNOT_COLORTYPE_InteriorColor), lineWidth)
	operator := "m"
	for _, point := range points {
		look, operator = look+fmt.Sprintf("%.3f %.3f %s ", point.X, point.Y, operator), "l"
	}
	try(p.in.FPDFAnnot_SetAP, requests.FPDFAnnot_SetAP{Annotation: a.handle, Value: new(look + paint)}) // it refuses only an empty area
}

// supplyStamp gives a stamp that has only a name, such as Confidential, that name in a frame.
func (p *Page) supplyStamp(a Annotation) {
	const letterWidth = 0.7 // of a capital of the stand-in font, at most
	named, _ := try(p.in.FPDFAnnot_GetStringValue, requests.FPDFAnnot_GetStringValue{Annotation: a.handle, Key: "Name"})
	name := cmp.Or(named.Value, "Draft")
	left, bottom := min(a.Area[0], a.Area[2]), min(a.Area[1], a.Area[3])
	w, h := math.Abs(a.Area[2]-a.Area[0]), math.Abs(a.Area[3]-a.Area[1])
	size := min(h*0.7, (w-4)/(letterWidth*float64(len(name))))
	look := fmt.Sprintf("%.3f %.3f %.3f %.3f re S BT /Any %.3f Tf %.3f %.3f Td <%x> Tj ET", left+0.5, bottom+0.5, w-1, h-1, size, left+2, bottom+h/2-size/3, name)
	try(p.in.FPDFAnnot_SetAP, requests.FPDFAnnot_SetAP{Annotation: a.handle, Value: &look}) // it refuses only an empty area
}

func (p *Page) has(a Annotation, key string) bool {
	return call(p, p.in.FPDFAnnot_HasKey, requests.FPDFAnnot_HasKey{Annotation: a.handle, Key: key}).HasKey
}

// formFiller guards a table that the library's instances share.
var formFiller sync.Mutex

// fillIn has PDFium make the appearances that form fields lack. It would draw them only
// in a pass of their own, which takes no matrix, so they then lose their kind.
func (p *Page) fillIn(fields []references.FPDF_ANNOTATION) {
	formFiller.Lock()
	defer formFiller.Unlock()
	form := call(p, p.in.FPDFDOC_InitFormFillEnvironment, requests.FPDFDOC_InitFormFillEnvironment{Document: p.in.document, FormFillInfo: structs.FPDF_FORMFILLINFO{
		FFI_Invalidate:         func(references.FPDF_PAGE, float64, float64, float64, float64) {},
		FFI_SetCursor:          func(enums.FXCT) {},
		FFI_SetTimer:           func(int, func(int)) int { return 0 },
		FFI_KillTimer:          func(int) {},
		FFI_GetLocalTime:       func() (never structs.FPDF_SYSTEMTIME) { return never },
		FFI_GetPage:            func(references.FPDF_DOCUMENT, int) *references.FPDF_PAGE { return nil },
		FFI_GetRotation:        func(references.FPDF_PAGE) enums.FPDF_PAGE_ROTATION { return 0 },
		FFI_ExecuteNamedAction: func(string) {},
	}}).FormHandle
	call(p, p.in.FORM_OnAfterLoadPage, requests.FORM_OnAfterLoadPage{Page: p.page, FormHandle: form})
	call(p, p.in.FORM_OnBeforeClosePage, requests.FORM_OnBeforeClosePage{Page: p.page, FormHandle: form})
	call(p, p.in.FPDFDOC_ExitFormFillEnvironment, requests.FPDFDOC_ExitFormFillEnvironment{FormHandle: form})
	for _, field := range fields {
		call(p, p.in.FPDFAnnot_SetStringValue, requests.FPDFAnnot_SetStringValue{Annotation: field, Key: "Subtype", Value: "Field"})
	}
}
