package project

import (
	"cmp"
	"slices"

	"inklift/internal/pathname"
	"inklift/processing/geometry"
)

// Insert is Add, but puts each new file next to the one that precedes it in
// natural order, wherever the user has moved that.
func (p *Project) Insert(sources []Source) Document {
	d, had := p.Add(sources), len(p.Document.Pages)
	d.Pages = inserted(d.Pages[:had], d.Pages[had:])
	return d
}

func inserted(pages, added []*Page) []*Page {
	if len(pages) == 0 || len(added) == 0 {
		return slices.Concat(pages, added)
	}
	first, last, direction := map[string]int{}, map[string]int{}, 0
	var paths []string
	for i, page := range pages {
		path := page.Master.Path
		if _, seen := first[path]; !seen {
			first[path], paths = i, append(paths, path)
		}
		if last[path] = i; i > 0 {
			direction += pathname.Compare(path, pages[i-1].Master.Path)
		}
	}
	slices.SortFunc(paths, pathname.Compare)
	backwards := direction < 0

	gaps := map[int][]*Page{} // by the index of the page that follows
	for _, page := range added {
		rank, _ := slices.BinarySearchFunc(paths, page.Master.Path, pathname.Compare)
		neighbour := paths[max(rank-1, 0)]
		gap := first[neighbour]
		if follows := rank > 0; follows != backwards {
			gap = last[neighbour] + 1
		}
		if beside := pages[min(max(gap-1, first[neighbour]), last[neighbour])]; beside.Master.holder() == page.Master.holder() {
			page = new(*page)
			page.DocumentName = beside.DocumentName
		}
		gaps[gap] = append(gaps[gap], page)
	}
	var all []*Page
	for i := range len(pages) + 1 {
		slices.SortStableFunc(gaps[i], func(a, b *Page) int {
			if backwards {
				a, b = b, a
			}
			return pathname.Compare(a.Master.Path, b.Master.Path)
		})
		all = append(append(all, gaps[i]...), pages[i:min(i+1, len(pages))]...)
	}
	return all
}

// Moved returns the document with the listed pages together, in front of the page
// that now has the index before. That may be the number of pages, for the end.
func (d Document) Moved(indexes []int, before int) Document {
	rest := d.Without(indexes)
	var moved []*Page
	at := before
	for _, i := range indexes {
		if moved = append(moved, d.Pages[i]); i < before {
			at--
		}
	}
	rest.Pages = slices.Insert(rest.Pages, at, moved...)
	return rest.settled(at, at+len(moved))
}

// Sorted returns the document with the listed pages in the natural order of their
// masters, and the two pages of a spread in reading order.
func (d Document) Sorted(indexes []int) Document {
	return d.rearranged(indexes, func(scans [][]*Page) [][]*Page {
		pages := slices.Concat(scans...)
		slices.SortStableFunc(pages, comparePages)
		return [][]*Page{pages}
	})
}

func comparePages(a, b *Page) int {
	return cmp.Or(pathname.Compare(a.Master.Path, b.Master.Path), cmp.Compare(a.Master.Index, b.Master.Index), cmp.Compare(a.readingRank(), b.readingRank()))
}

// readingRank is 0 for the page of a spread that is read first, and 1 for the other.
func (p *Page) readingRank() int {
	if (p.Side == geometry.Right) == p.RightToLeft {
		return 0
	}
	return 1
}

// Reversed returns the document with the scans of the listed pages last to first.
// The two pages of a spread keep their reading order.
func (d Document) Reversed(indexes []int) Document {
	return d.rearranged(indexes, func(scans [][]*Page) [][]*Page {
		slices.Reverse(scans)
		return scans
	})
}

// Interleaved takes the first half of the listed scans for rectos and the second
// for their versos, and returns the document with each verso behind its recto. Of an
// odd number, the last recto has no verso. The versos are backwards if the pile was
// turned over whole. They all join the first one's document.
func (d Document) Interleaved(indexes []int, versosBackwards bool) Document {
	return d.inDocument(indexes, d.Pages[indexes[0]].DocumentName).rearranged(indexes, func(scans [][]*Page) (leaves [][]*Page) {
		rectos, versos := scans[:(len(scans)+1)/2], scans[(len(scans)+1)/2:]
		if versosBackwards {
			slices.Reverse(versos)
		}
		for i, recto := range rectos {
			if leaves = append(leaves, recto); i < len(versos) {
				leaves = append(leaves, versos[i])
			}
		}
		return leaves
	})
}

// rearranged refills the listed places with their pages as arrange orders them.
// It gives arrange one list for each scan, so two pages for a spread.
func (d Document) rearranged(indexes []int, arrange func(scans [][]*Page) [][]*Page) Document {
	var scans [][]*Page
	for n, i := range indexes {
		if n == 0 || d.Pages[i].Master != d.Pages[indexes[n-1]].Master {
			scans = append(scans, nil)
		}
		scans[len(scans)-1] = append(scans[len(scans)-1], d.Pages[i])
	}
	d.Pages = slices.Clone(d.Pages)
	for n, page := range slices.Concat(arrange(scans)...) {
		d.Pages[indexes[n]] = page
	}
	return d
}
