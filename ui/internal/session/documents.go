package session

import "inklift/processing/codec"

// DocumentName returns the name of page i's document.
func (p *Pages) DocumentName(i int) string {
	if name := p.Document().Pages[i].DocumentName; name != "" {
		return name
	}
	return p.Document().DocumentNames()[i]
}

// StartDocument makes page i the first of a new document.
func (p *Pages) StartDocument(i int, name string) error {
	d, err := p.Document().WithDocumentFrom(i, name)
	if err == nil {
		p.reorder("New document", d)
	}
	return err
}

// JoinDocument makes the document that starts at page i part of the one before it.
func (p *Pages) JoinDocument(i int) { p.reorder("Join documents", p.Document().WithDocumentJoined(i)) }

// DescribeDocument gives the document that starts at page i a name and a description.
func (p *Pages) DescribeDocument(i int, name string, description codec.Metadata) error {
	d, err := p.Document(), description.Check()
	if err == nil && name != p.DocumentName(i) {
		d, err = d.WithDocumentFrom(i, name)
	}
	if err == nil {
		p.reorder("Describe the document", d.WithDescription(i, description))
	}
	return err
}

// DescribeCollection sets the description that counts where a document has none.
func (p *Pages) DescribeCollection(description codec.Metadata) error {
	d, err := p.Document(), description.Check()
	if d.Description = description; err == nil {
		p.reorder("Describe the collection", d)
	}
	return err
}
