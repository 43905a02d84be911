package pageio

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Metadata is the user's description of a file. Each field may have several lines.
type Metadata struct {
	Title      string `json:"title,omitempty"`
	Subject    string `json:"subject,omitempty"`
	Identifier string `json:"identifier,omitempty"`
	Rights     string `json:"rights,omitempty"`
}

// Or returns m with other's fields where it has none.
func (m Metadata) Or(other Metadata) Metadata {
	return Metadata{cmp.Or(m.Title, other.Title), cmp.Or(m.Subject, other.Subject), cmp.Or(m.Identifier, other.Identifier), cmp.Or(m.Rights, other.Rights)}
}

// Check refuses what some format could not hold as it is.
func (m Metadata) Check() error {
	const longest = 4000
	unfit := func(r rune) bool {
		return unicode.IsControl(r) && !strings.ContainsRune("\t\r\n", r) || r == 0xfffe || r == 0xffff
	}
	for _, field := range [][2]string{{"title", m.Title}, {"subject", m.Subject}, {"identifier", m.Identifier}, {"rights statement", m.Rights}} {
		switch name, text := field[0], field[1]; {
		case !utf8.ValidString(text) || strings.ContainsFunc(text, unfit):
			return fmt.Errorf("the %s holds a control character, or is not UTF-8; type it again", name)
		case utf8.RuneCountInString(text) > longest:
			return fmt.Errorf("the %s is longer than %d characters; shorten it", name, longest)
		}
	}
	return nil
}

// Property is a value in an XMP packet, with its prefixed name and one of the forms below.
type Property struct{ Name, Form, Value string }

// The forms of an XMP value.
const (
	XMPPlain       = "%s"
	XMPAnyLanguage = `<rdf:Alt><rdf:li xml:lang="x-default">%s</rdf:li></rdf:Alt>`
	XMPList        = "<rdf:Seq><rdf:li>%s</rdf:li></rdf:Seq>"
	XMPSet         = "<rdf:Bag><rdf:li>%s</rdf:li></rdf:Bag>"
)

// DublinCore returns the properties of a description. The subject is dc:description too,
// since that is where PDF/A and most viewers look for it. Without one, that is the description given.
func (m Metadata) DublinCore(creator, description string) []Property {
	return []Property{
		{"dc:title", XMPAnyLanguage, m.Title},
		{"dc:creator", XMPList, creator},
		{"dc:subject", XMPSet, m.Subject},
		{"dc:description", XMPAnyLanguage, cmp.Or(m.Subject, description)},
		{"dc:identifier", XMPPlain, m.Identifier},
		{"dc:rights", XMPAnyLanguage, m.Rights},
	}
}

// XMP returns the packet of an image's description, or nil if it has none.
func (o *Output) XMP() []byte {
	if o.Metadata == (Metadata{}) {
		return nil
	}
	return XMP(o.Metadata.DublinCore(o.Artist, ""))
}

// XMP returns a packet (ISO 16684-1) of the properties that have a value.
func XMP(properties []Property) []byte {
	var packet bytes.Buffer
	packet.WriteString(`<?xpacket begin="` + "\ufeff" + `" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/"
 xmlns:pdf="http://ns.adobe.com/pdf/1.3/" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/">
`)
	for _, property := range properties {
		if property.Value != "" {
			var escaped strings.Builder
			_ = xml.EscapeText(&escaped, []byte(property.Value)) // a Builder cannot fail
			fmt.Fprintf(&packet, "<%s>%s</%[1]s>\n", property.Name, fmt.Sprintf(property.Form, escaped.String()))
		}
	}
	packet.WriteString("</rdf:Description>\n</rdf:RDF>\n</x:xmpmeta>\n<?xpacket end=\"w\"?>")
	return packet.Bytes()
}
