package pdf

import (
	"cmp"
	"context"
	"encoding/xml"
	"image"
	"regexp"
	"slices"
	"strings"
	"sync"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/pdfium"
)

// describer reads what a file says of itself, once and only if it is wanted.
type describer struct {
	open     func() (*pdfium.Document, error)
	xmp      []byte
	links    bool
	exported bool // by Inklift

	lock  sync.Mutex
	about *pageio.Description
	spots map[int][2]float64
}

var isFileName = regexp.MustCompile(`\.\w{3,4}$`)

// describer returns nil for a file that is known to say nothing, which spares starting PDFium.
func (d *document) describer(open func() (*pdfium.Document, error), parsed bool) *describer {
	s := &describer{open: open, links: d.links, exported: d.exported}
	if !parsed {
		return s
	}
	catalog, info := d.dict(d.trailer["Root"]), d.dict(d.trailer["Info"])
	if packet, ok := d.resolve(catalog["Metadata"]).(*stream); ok {
		s.xmp = d.content(packet)
	}
	has := func(entries dict, keys ...name) bool {
		return slices.ContainsFunc(keys, func(key name) bool { return entries[key] != nil })
	}
	var said pageio.Description
	if completeFromXMP(&said, s.xmp); said.Title+said.Author+said.Subject+said.Keywords+said.Language == "" && !s.links &&
		!has(catalog, "Outlines", "PageLabels", "Lang", "Names", "AcroForm", "MarkInfo") && !has(info, "Title", "Author", "Subject", "Keywords") {
		return nil
	}
	return s
}

func (s *describer) describe(ctx context.Context) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.about != nil {
		return nil
	}
	document, err := s.open()
	if err != nil {
		return err
	}
	about, spots, err := document.Description(ctx)
	if err != nil {
		return err
	}
	if completeFromXMP(&about, s.xmp); s.links {
		about.Others = append(about.Others, "links")
	}
	// What our own files have for want of a description is true only of them.
	if strings.HasPrefix(about.Subject, pageio.RecordLabel) {
		about.Subject = ""
	}
	if s.exported && isFileName.MatchString(about.Title) {
		about.Title = ""
	}
	s.about, s.spots = &about, spots
	return nil
}

// origin returns a page as the source of another.
func (s *describer) origin(ctx context.Context, index int) (pageio.Origin, error) {
	if err := s.describe(ctx); err != nil {
		return pageio.Origin{}, err
	}
	o := pageio.Origin{Description: s.about, Page: index, Places: map[int][2]float64{}}
	for i, spot := range s.spots {
		if s.about.Bookmarks[i].Page == index {
			o.Places[i] = spot
		}
	}
	if len(o.Places) == 0 {
		return o, nil
	}
	page := viewerPage{open: s.open, index: index, pageFacts: pageFacts{unit: 1}}
	return o, page.with(ctx, image.Point{}, func(v view) error {
		for i, spot := range o.Places {
			at := v.toScreen.apply(spot[0], spot[1])
			if o.Places[i] = [2]float64{(at.x - v.shown.left) / v.shown.width(), (at.y - v.shown.top) / v.shown.height()}; at.x <= v.shown.left+slack {
				delete(o.Places, i) // the left edge stands for the whole page
			}
		}
		return nil
	})
}

// completeFromXMP supplies what the Info dictionary lacks, which PDF 2.0 does without.
func completeFromXMP(about *pageio.Description, packet []byte) {
	var xmp struct {
		Parts []struct {
			Title        []string `xml:"title>Alt>li"`
			Authors      []string `xml:"creator>Seq>li"`
			Subject      []string `xml:"description>Alt>li"`
			Terms        []string `xml:"subject>Bag>li"`
			Language     []string `xml:"language>Bag>li"`
			Keywords     string
			KeywordsAttr string `xml:"Keywords,attr"`
		} `xml:"RDF>Description"`
	}
	_ = xml.Unmarshal(packet, &xmp) // what comes before a fault still counts
	for _, part := range xmp.Parts {
		about.Title = cmp.Or(about.Title, cmp.Or(part.Title...))
		about.Author = cmp.Or(about.Author, strings.Join(part.Authors, "; "))
		about.Subject = cmp.Or(about.Subject, cmp.Or(part.Subject...))
		about.Keywords = cmp.Or(about.Keywords, part.Keywords, part.KeywordsAttr, strings.Join(part.Terms, ", "))
		about.Language = cmp.Or(about.Language, cmp.Or(part.Language...))
	}
}
