package pdf

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"time"

	"inklift/processing/codec/internal/pageio"
)

// about is the document's description, which is written twice: in the Info
// dictionary for old readers, and as XMP for PDF/A.
type about struct {
	title, author, software, subject, keywords, language string
	time                                                 time.Time
	given                                                pageio.Metadata // by the user
}

// include keeps what is true of every page so far.
func (a *about) include(page *pageio.Output, first bool) {
	a.author, a.software, a.time, a.subject = page.Artist, page.Software, page.Time, ""
	if first {
		a.title, a.given = page.DocumentName, page.Metadata
		if len(page.Record) > 0 {
			a.subject = pageio.RecordLabel + string(page.Record)
		}
	} else if a.title != page.DocumentName {
		a.title = ""
	}
}

var languageTag = regexp.MustCompile(`^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$`)

// inheriting returns the description with what the pages' PDFs agree on, and names what cannot be taken over.
// What the user gives comes first, and an artist is the author.
func (a about) inheriting(sources []*pageio.Description) (_ about, lost []string) {
	agreed := func(what string, of func(*pageio.Description) string) (value string) {
		for _, source := range sources {
			if own := strings.TrimSpace(oneLine(of(source))); value != "" && own != "" && own != value {
				lost = append(lost, what)
				return ""
			} else if own != "" {
				value = own
			}
		}
		return value
	}
	if a.given.Title == "" {
		a.given.Title = cmp.Or(agreed("title", func(d *pageio.Description) string { return d.Title }), a.title)
	}
	if a.author == "" {
		a.author = agreed("author", func(d *pageio.Description) string { return d.Author })
	}
	if a.given.Subject == "" {
		a.subject = cmp.Or(agreed("subject", func(d *pageio.Description) string { return d.Subject }), a.subject)
	}
	a.keywords = agreed("keywords", func(d *pageio.Description) string { return d.Keywords })
	a.language = strings.ReplaceAll(agreed("language", func(d *pageio.Description) string { return d.Language }), "_", "-")
	if a.language != "" && !languageTag.MatchString(a.language) {
		a.language, lost = "", append(lost, "language")
	}
	return a, lost
}

// oneLine returns another file's text as our fields can hold it.
func oneLine(text string) string {
	return pageio.Printable(lineBreaks.Replace(strings.TrimRight(text, "\x00")))
}

var lineBreaks = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ", "\t", " ")

func date(t time.Time) string { return t.UTC().Format("(D:20060102150405Z)") }

// info returns the entries of the Info dictionary (14.3.3).
func (a *about) info() string {
	const longestString = 32767 // in PDF/A; XMP has no limit
	entries := fmt.Sprintf("/CreationDate %s /ModDate %[1]s", date(a.time))
	for _, entry := range [][2]string{{"Title", a.given.Title}, {"Author", a.author}, {"Subject", cmp.Or(a.given.Subject, a.subject)}, {"Keywords", a.keywords}, {"Creator", a.software}, {"Producer", a.software}} {
		// In hexadecimal, no text can end its string.
		if digits := hexUTF16(entry[1]); len(digits) > 0 && 2+len(digits)/2 <= longestString {
			entries += fmt.Sprintf("\n/%s <FEFF%s>", entry[0], digits)
		}
	}
	return entries
}

func (a *about) xmp() []byte {
	when := a.time.UTC().Format(time.RFC3339)
	properties := append(a.given.DublinCore(a.author, a.subject), pageio.Property{Name: "dc:language", Form: pageio.XMPSet, Value: a.language})
	for _, plain := range [][2]string{
		{"pdfaid:part", "2"}, {"pdfaid:conformance", "B"}, {"dc:format", "application/pdf"}, {"pdf:Keywords", a.keywords},
		{"xmp:CreatorTool", a.software}, {"xmp:CreateDate", when}, {"xmp:ModifyDate", when}, {"pdf:Producer", a.software},
	} {
		properties = append(properties, pageio.Property{Name: plain[0], Form: pageio.XMPPlain, Value: plain[1]})
	}
	return pageio.XMP(properties)
}
