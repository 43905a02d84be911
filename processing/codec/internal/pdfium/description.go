package pdfium

import (
	"context"

	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"

	"inklift/processing/codec/internal/pageio"
)

// Description returns what the document says of itself, and the spot that each bookmark leads to,
// by its index and in the coordinates of its page, if it gives one.
func (d *Document) Description(ctx context.Context) (about pageio.Description, spots map[int][2]float64, err error) {
	err = d.use(ctx, 0, func(in *instance) error {
		entry := func(key string) string {
			got, _ := try(in.FPDF_GetMetaText, requests.FPDF_GetMetaText{Document: in.document, Tag: key})
			return got.Value
		}
		language, _ := try(in.FPDFCatalog_GetLanguage, requests.FPDFCatalog_GetLanguage{Document: in.document})
		about = pageio.Description{Title: entry("Title"), Author: entry("Author"), Subject: entry("Subject"), Keywords: entry("Keywords"), Language: language.Language}
		for page := range d.PageCount {
			if got, ok := try(in.FPDF_GetPageLabel, requests.FPDF_GetPageLabel{Document: in.document, Page: page}); ok && got.Label != "" {
				about.Labels = append(append(about.Labels, make([]string, page-len(about.Labels))...), got.Label)
			}
		}
		o := outline{in: in, spots: map[int][2]float64{}}
		if o.read(nil, 0) {
			about.Bookmarks, spots = o.bookmarks, o.spots
		} else {
			about.Others = append(about.Others, "an endless outline")
		}
		if got, _ := try(in.FPDFDoc_GetAttachmentCount, requests.FPDFDoc_GetAttachmentCount{Document: in.document}); got.AttachmentCount > 0 {
			about.Others = append(about.Others, "attachments")
		}
		if got, _ := try(in.FPDF_GetSignatureCount, requests.FPDF_GetSignatureCount{Document: in.document}); got.Count > 0 {
			about.Others = append(about.Others, "digital signatures")
		}
		if got, _ := try(in.FPDFCatalog_IsTagged, requests.FPDFCatalog_IsTagged{Document: in.document}); got.IsTagged {
			about.Others = append(about.Others, "tags for screen readers")
		}
		return nil
	})
	return about, spots, err
}

type outline struct {
	in        *instance
	bookmarks []pageio.Bookmark
	spots     map[int][2]float64
}

// read adds the entries below a parent. It reports false if they run in a circle.
func (o *outline) read(parent *references.FPDF_BOOKMARK, level int) bool {
	const deepest, most = 64, 5 * pageio.MaxPages
	in := o.in
	first, _ := try(in.FPDFBookmark_GetFirstChild, requests.FPDFBookmark_GetFirstChild{Document: in.document, Bookmark: parent})
	for entry := first.Bookmark; entry != nil; {
		title, _ := try(in.FPDFBookmark_GetTitle, requests.FPDFBookmark_GetTitle{Bookmark: *entry})
		o.bookmarks = append(o.bookmarks, pageio.Bookmark{Title: title.Title, Level: level, Page: o.follow(*entry)})
		if level == deepest || len(o.bookmarks) > most || !o.read(entry, level+1) {
			return false
		}
		next, _ := try(in.FPDFBookmark_GetNextSibling, requests.FPDFBookmark_GetNextSibling{Document: in.document, Bookmark: *entry})
		entry = next.Bookmark
	}
	return true
}

// follow returns the page that the next entry leads to, or -1, and keeps its spot.
func (o *outline) follow(entry references.FPDF_BOOKMARK) int {
	in := o.in
	if got, _ := try(in.FPDFBookmark_GetAction, requests.FPDFBookmark_GetAction{Bookmark: entry}); got.Action != nil {
		if kind, _ := try(in.FPDFAction_GetType, requests.FPDFAction_GetType{Action: *got.Action}); kind.Type != enums.FPDF_ACTION_ACTION_GOTO {
			return -1 // a page of another file, perhaps
		}
	}
	target, _ := try(in.FPDFBookmark_GetDest, requests.FPDFBookmark_GetDest{Document: in.document, Bookmark: entry})
	if target.Dest == nil {
		return -1
	}
	page, ok := try(in.FPDFDest_GetDestPageIndex, requests.FPDFDest_GetDestPageIndex{Document: in.document, Dest: *target.Dest})
	if !ok {
		return -1
	}
	if spot, _ := try(in.FPDFDest_GetLocationInPage, requests.FPDFDest_GetLocationInPage{Dest: *target.Dest}); spot.X != nil && spot.Y != nil {
		o.spots[len(o.bookmarks)] = [2]float64{float64(*spot.X), float64(*spot.Y)}
	}
	return page.Index
}
