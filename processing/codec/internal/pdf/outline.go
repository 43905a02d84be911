package pdf

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"inklift/processing/codec/internal/pageio"
)

// firstPages returns the origin of the first page from each PDF.
func (w *Writer) firstPages() (firsts []pageio.Origin) {
	seen := map[string]bool{}
	for _, o := range w.origins {
		if o.Description != nil && !seen[o.File] {
			firsts, seen[o.File] = append(firsts, o), true
		}
	}
	return firsts
}

func (w *Writer) sources() (all []*pageio.Description) {
	for _, o := range w.firstPages() {
		all = append(all, o.Description)
	}
	return all
}

// Notes says what the pages' PDFs have that this one will lack. It quotes none of it.
func (w *Writer) Notes() (notes []string) {
	if _, lost := w.about.inheriting(w.sources()); lost != nil {
		notes = append(notes, fmt.Sprintf("These were left out of the PDF's description, since its sources give no one valid value: %s.", strings.Join(lost, ", ")))
	}
	if _, whole := w.outline(); !whole {
		notes = append(notes, "Bookmarks that lead to no page of this PDF were left out.")
	}
	return notes
}

// bookmark is an entry of the outline that is written (12.3.3).
type bookmark struct {
	title    string
	page     int // its object; zero for a mere heading
	children []bookmark
}

// outline returns the bookmarks of the pages that were written, and whether none is left out.
// The title of a page that was not written goes with it, and the entries below it move up.
func (w *Writer) outline() (top []bookmark, whole bool) {
	type place struct {
		file string
		page int
	}
	written := map[place][]int{}
	for i, o := range w.origins {
		written[place{o.File, o.Page}] = append(written[place{o.File, o.Page}], i)
	}
	whole = true
	for _, source := range w.firstPages() {
		next := 0
		var below func(level int) []bookmark
		below = func(level int) (entries []bookmark) {
			for next < len(source.Bookmarks) && source.Bookmarks[next].Level >= level {
				index, entry := next, source.Bookmarks[next]
				next++
				children, pages := below(entry.Level+1), written[place{source.File, entry.Page}]
				switch own := slices.IndexFunc(pages, func(i int) bool { return !w.origins[i].Elsewhere[index] }); {
				case own >= 0:
					entries = append(entries, bookmark{entry.Title, w.pages[pages[own]], children})
				case entry.Page < 0 && children != nil:
					entries = append(entries, bookmark{entry.Title, 0, children})
				default:
					entries, whole = append(entries, children...), false
				}
			}
			return entries
		}
		top = append(top, below(0)...)
	}
	return top, whole
}

// underHeadings puts each entry below the last heading at or before its page.
func (w *Writer) underHeadings(entries []bookmark) []bookmark {
	if w.headings == nil {
		return entries
	}
	top := slices.Clone(w.headings)
	for _, entry := range entries {
		first := entry
		for first.page == 0 { // a mere heading has children
			first = first.children[0]
		}
		after, _ := slices.BinarySearchFunc(top, first.page+1, func(heading bookmark, page int) int { return heading.page - page })
		heading := &top[max(after-1, 0)]
		heading.children = append(heading.children, entry)
	}
	return top
}

// writeOutline returns its entry for the catalog.
func (w *Writer) writeOutline() string {
	top, _ := w.outline()
	if top = w.underHeadings(top); top == nil {
		return ""
	}
	root := w.newObject()
	w.dictionary(root, "/Type /Outlines /Count %d%s", len(top), w.writeBookmarks(top, root))
	return fmt.Sprintf(" /Outlines %d 0 R", root)
}

// writeBookmarks writes entries, each closed, and returns the links for their parent.
func (w *Writer) writeBookmarks(entries []bookmark, parent int) string {
	first := len(w.offsets)
	for range entries {
		w.newObject()
	}
	for i, entry := range entries {
		links := fmt.Sprintf("/Title %s /Parent %d 0 R", shortText(entry.title), parent)
		if i > 0 {
			links += fmt.Sprintf(" /Prev %d 0 R", first+i-1)
		}
		if i+1 < len(entries) {
			links += fmt.Sprintf(" /Next %d 0 R", first+i+1)
		}
		if entry.page != 0 {
			links += fmt.Sprintf(" /Dest [%d 0 R /Fit]", entry.page)
		}
		if entry.children != nil {
			links += fmt.Sprintf(" /Count -%d%s", len(entry.children), w.writeBookmarks(entry.children, first+i))
		}
		w.dictionary(first+i, "%s", links)
	}
	return fmt.Sprintf(" /First %d 0 R /Last %d 0 R", first, first+len(entries)-1)
}

// shortText returns a text string that PDF/A allows.
func shortText(text string) string {
	const longest = 8000
	characters := []rune(oneLine(text))
	return fmt.Sprintf("<FEFF%s>", hexUTF16(string(characters[:min(len(characters), longest)])))
}

// labels returns the catalog's entry for the page labels (12.4.2). A page that had none shows its number.
func (w *Writer) labels() string {
	if !slices.ContainsFunc(w.origins, func(o pageio.Origin) bool { return o.Label() != "" }) {
		return ""
	}
	var ranges strings.Builder
	var previous label
	for i, o := range w.origins {
		own := label{style: "D", number: i + 1}
		if o.Label() != "" {
			own = parseLabel(o.Label())
		}
		if previous.number++; own != previous {
			fmt.Fprintf(&ranges, "%d <<%s >>\n", i, own.entries())
		}
		previous = own
	}
	return " /PageLabels << /Nums [\n" + ranges.String() + "] >>"
}

// label is a prefix, and a number in a style unless that is empty.
type label struct {
	prefix, style string
	number        int
}

func parseLabel(text string) label {
	const highestRoman = 400 // "mix" and "M" are more likely words
	prefix := strings.TrimRight(text, "0123456789")
	if number, err := strconv.ParseInt(text[len(prefix):], 10, 32); err == nil && text[len(prefix)] != '0' {
		return label{prefix, "D", int(number)}
	}
	for number := 1; number < highestRoman; number++ {
		if numeral := roman(number); text == numeral {
			return label{"", "r", number}
		} else if text == strings.ToUpper(numeral) {
			return label{"", "R", number}
		}
	}
	return label{prefix: text}
}

// roman is for numbers below 400.
func roman(number int) string {
	ones := []string{"", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"}
	tens := []string{"", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc"}
	return strings.Repeat("c", number/100) + tens[number/10%10] + ones[number%10]
}

func (l label) entries() (entries string) {
	if l.prefix != "" {
		entries = " /P " + shortText(l.prefix)
	}
	if l.style != "" {
		entries += fmt.Sprintf(" /S /%s /St %d", l.style, l.number)
	}
	return entries
}
