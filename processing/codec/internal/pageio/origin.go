package pageio

// Description is what a PDF says of itself as a whole.
type Description struct {
	Title, Author, Subject, Keywords, Language string

	Bookmarks []Bookmark // in the order of the outline
	Labels    []string   // of each page; nil if there are none
	// Others names what else the file holds that no export does, such as "attachments".
	Others []string
}

// Bookmark is an entry of an outline.
type Bookmark struct {
	Title string
	Level int // 0 at the top
	Page  int // from 0; negative if it leads to none of the file's pages
}

// Origin is the page of a PDF that a written page was made from.
type Origin struct {
	File string // the same for all pages of one PDF
	*Description
	Page int
	// Places has the spots on the page that bookmarks lead to, by their index, in shares of its width and
	// height. Elsewhere has those that lie on another written page, such as the facing one.
	Places    map[int][2]float64
	Elsewhere map[int]bool
}

// Label returns the page's label, if it has one.
func (o Origin) Label() string {
	if o.Description == nil || o.Page >= len(o.Labels) {
		return ""
	}
	return o.Labels[o.Page]
}
