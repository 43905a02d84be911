package pdf

import (
	"bytes"
	"io"
	"slices"
	"strconv"

	"inklift/processing/codec/internal/pageio"
)

// mostObjects allows hundreds for each page.
const mostObjects = 4 << 20

// indexOffset returns where the newest index starts (7.5.5), and whether the file has its end marker.
// It fails unless the file ends with a whole trailer: a revision that is cut short may have held a redaction.
func indexOffset(file *io.SectionReader) (offset int64, marked bool, err error) {
	length := min(file.Size(), 64<<10) // some programs pad the file
	tail, err := pageio.Bytes(file, file.Size()-length, length)
	if err != nil {
		return 0, false, err
	}
	last := func(word string) int { return bytes.LastIndex(tail, []byte(word)) }
	start, object := last("startxref"), last(" obj")
	marked = last("%%EOF") > object
	if !marked && start <= object && (last("trailer") <= object || last(">>") < last("trailer")) {
		return 0, false, pageio.ErrTruncated
	}
	if fields := bytes.Fields(tail[start+1:]); start > object && len(fields) > 1 {
		digits, _, _ := bytes.Cut(fields[1], []byte("%"))
		offset, _ = strconv.ParseInt(string(digits), 10, 64) // without it the index is rebuilt
	}
	return offset, marked, nil
}

// readIndex reads a section of the index, then the older ones that it revises (7.5.6).
func (d *document) readIndex(offset int64) {
	seen := map[int64]bool{}
	for pending := []int64{offset}; len(pending) > 0 && d.err == nil; {
		offset, pending = pending[0], pending[1:]
		if seen[offset] {
			continue
		}
		seen[offset] = true
		trailer := d.readSection(offset)
		if d.trailer == nil {
			d.trailer = trailer
		}
		for _, key := range []name{"XRefStm", "Prev"} {
			if older, ok := trailer[key].(float64); ok && older > 0 {
				pending = append(pending, int64(older))
			}
		}
	}
	clear(d.objects) // anything resolved so far saw only a part of the index
}

func (d *document) locate(ref reference, at location) {
	if len(d.locations) >= mostObjects {
		d.fail(errTooComplex)
	} else if _, newer := d.locations[ref]; !newer {
		d.locations[ref] = at
	}
}

func (d *document) readSection(offset int64) dict {
	p := d.parserAt(offset)
	defer func() { d.spend(p.offset - offset) }()
	if p.skipSpace() == nil && p.skip("xref") {
		return d.readTable(p)
	}
	_, value, err := p.indirect()
	d.fail(err)
	s := d.stream(value)
	d.readIndexStream(s)
	return s.dict
}

// readTable reads a cross-reference table (7.5.4) and its trailer.
func (d *document) readTable(p *parser) dict {
	integer := func() int {
		value, err := p.integer()
		d.fail(err)
		return value
	}
	var deleted []reference
	for d.err == nil && p.skipSpace() == nil && !p.skip("trailer") {
		first, count := integer(), integer()
		for i := 0; i < count && d.err == nil; i++ {
			offset, _ := integer(), integer()
			if use, _ := p.next(); use == keyword("n") {
				d.locate(reference(first+i), location{offset: int64(offset)})
			} else {
				deleted = append(deleted, reference(first+i))
			}
		}
	}
	value, err := p.next()
	d.fail(err)
	trailer, _ := value.(dict)
	if trailer["XRefStm"] == nil { // else they are only hidden from old readers
		for _, ref := range deleted {
			d.locate(ref, location{})
		}
	}
	return trailer
}

// readIndexStream reads a cross-reference stream (7.5.8).
func (d *document) readIndexStream(s *stream) {
	const inFile, inObjectStream = 1, 2
	data, widths, ranges := d.content(s), d.numbers(s.dict["W"]), d.numbers(s.dict["Index"])
	if len(widths) != 3 || slices.Min(widths) < 0 || slices.Max(widths) > 8 || widths[1] < 1 {
		d.fail(errSyntax)
	}
	if ranges == nil {
		ranges = []float64{0, d.number(s.dict["Size"], 0)}
	}
	for ; len(ranges) >= 2; ranges = ranges[2:] {
		for i := 0; i < int(ranges[1]) && d.err == nil; i++ {
			var fields [3]int64
			for column, width := range widths {
				if len(data) < int(width) {
					d.fail(errSyntax)
					return
				}
				for _, part := range data[:int(width)] {
					fields[column] = fields[column]<<8 | int64(part)
				}
				data = data[int(width):]
			}
			var at location
			if fields[0] == inFile || widths[0] == 0 {
				at.offset = fields[1]
			} else if fields[0] == inObjectStream {
				at.container = reference(fields[1])
			}
			d.locate(reference(int(ranges[0])+i), at)
		}
	}
}

// rebuildIndex finds the objects by reading the file from its start, as viewers
// do for the many scanners that write a faulty index. Later objects win.
func (d *document) rebuildIndex() {
	d.trailer = dict{}
	type found struct {
		ref    reference
		offset int64
		packs  bool
	}
	var all []found
	for p := d.parserAt(0); p.offset < d.file.Size() && d.err == nil; {
		start, value := p.offset, object(nil)
		if next, _ := p.in.Peek(1); len(next) == 1 && next[0] >= '1' && next[0] <= '9' {
			var ref reference
			if ref, value, _ = p.indirect(); ref > 0 {
				all = append(all, found{ref, start, d.dict(value)["Type"] == name("ObjStm")})
				d.locations[ref] = location{offset: start}
			} else {
				d.spend(p.offset - start + 1024)
				p = d.parserAt(start + 1)
			}
		} else if p.skip("trailer") {
			value, _ = p.next()
		}
		if entries := d.dict(value); entries["Root"] != nil {
			d.trailer = entries
		}
		if s, ok := value.(*stream); ok {
			p = d.parserAt(s.offset + d.raw(s).Size())
		}
		_, err := p.take(func(char byte) bool { return char != '\n' && char != '\r' })
		d.fail(err)
		d.fail(p.skipSpace())
	}
	clear(d.objects)
	for _, item := range all {
		d.locations[item.ref] = location{offset: item.offset}
		if item.packs && d.trailer["Encrypt"] == nil {
			for ref := range d.members(item.ref) {
				d.locations[ref] = location{container: item.ref}
			}
		}
	}
	clear(d.objects)
}
