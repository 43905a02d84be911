package pdf

import (
	"bytes"
	"cmp"
	"encoding/xml"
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
}

// include keeps what is true of every page so far.
func (a *about) include(page *pageio.Output, first bool) {
	a.author, a.software, a.time, a.subject = page.Artist, page.Software, page.Time, ""
	if first {
		a.title = page.DocumentName
		if len(page.Record) > 0 {
			a.subject = pageio.RecordLabel + string(page.Record)
		}
	} else if a.title != page.DocumentName {
		a.title = ""
	}
}

var languageTag = regexp.MustCompile(`^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$`)

// inheriting returns the description with what the pages' PDFs agree on, and names what cannot be taken over.
// An artist that the user gives is the author.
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
	a.title = cmp.Or(agreed("title", func(d *pageio.Description) string { return d.Title }), a.title)
	if a.author == "" {
		a.author = agreed("author", func(d *pageio.Description) string { return d.Author })
	}
	a.subject = cmp.Or(agreed("subject", func(d *pageio.Description) string { return d.Subject }), a.subject)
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
	for _, entry := range [][2]string{{"Title", a.title}, {"Author", a.author}, {"Subject", a.subject}, {"Keywords", a.keywords}, {"Creator", a.software}, {"Producer", a.software}} {
		// In hexadecimal, no text can end its string.
		if digits := hexUTF16(entry[1]); len(digits) > 0 && 2+len(digits)/2 <= longestString {
			entries += fmt.Sprintf("\n/%s <FEFF%s>", entry[0], digits)
		}
	}
	return entries
}

func (a *about) xmp() []byte {
	var packet bytes.Buffer
	packet.WriteString(`<?xpacket begin="` + "\ufeff" + `" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/"
 xmlns:pdf="http://ns.adobe.com/pdf/1.3/" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/">
`)
	const plain, anyLanguage, list = "%s", `<rdf:Alt><rdf:li xml:lang="x-default">%s</rdf:li></rdf:Alt>`, "<rdf:Seq><rdf:li>%s</rdf:li></rdf:Seq>"
	when := a.time.UTC().Format(time.RFC3339)
	for _, property := range []struct{ name, form, value string }{
		{"pdfaid:part", plain, "2"},
		{"pdfaid:conformance", plain, "B"},
		{"dc:format", plain, "application/pdf"},
		{"dc:title", anyLanguage, a.title},
		{"dc:creator", list, a.author},
		{"dc:description", anyLanguage, a.subject},
		{"dc:language", "<rdf:Bag><rdf:li>%s</rdf:li></rdf:Bag>", a.language},
		{"pdf:Keywords", plain, a.keywords},
		{"xmp:CreatorTool", plain, a.software},
		{"xmp:CreateDate", plain, when},
		{"xmp:ModifyDate", plain, when},
		{"pdf:Producer", plain, a.software},
	} {
		if property.value != "" {
			var escaped strings.Builder
			_ = xml.EscapeText(&escaped, []byte(property.value)) // a Builder cannot fail
			fmt.Fprintf(&packet, "<%s>%s</%[1]s>\n", property.name, fmt.Sprintf(property.form, escaped.String()))
		}
	}
	packet.WriteString("</rdf:Description>\n</rdf:RDF>\n</x:xmpmeta>\n<?xpacket end=\"w\"?>")
	return packet.Bytes()
}
