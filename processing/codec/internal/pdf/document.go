package pdf

import (
	"bytes"
	"io"

	"inklift/processing/codec/internal/pageio"
)

// location is where an object is: at an offset of the file, or inside an object
// stream. The zero value is an object that was deleted.
type location struct {
	offset    int64
	container reference
}

// document resolves objects. Its accessors return zero values after a failure
// and keep the first error, which the caller collects once a page. It is used
// only while a file is opened, by one goroutine.
type document struct {
	file      *io.SectionReader
	trailer   dict
	locations map[reference]location
	objects   map[reference]object
	packed    map[reference]map[reference][]byte // the members of each object stream
	profiles  map[*stream][]byte
	depth     int
	// budget is the bytes of structure that may still be read, so that a small
	// file cannot ask for endless work.
	budget    int64
	facts     []pageFacts // of the pages that were found in an encrypted file
	links     bool        // some page has one
	exported  bool        // some page has a record of ours
	misplaced bool        // the index was wrong about an object
	err       error
}

func newDocument(file *io.SectionReader) *document {
	return &document{
		file: file, locations: map[reference]location{}, objects: map[reference]object{},
		packed: map[reference]map[reference][]byte{}, profiles: map[*stream][]byte{}, budget: 32<<20 + 50*file.Size(),
	}
}

var (
	errTooComplex = leftToViewer("far more drawing than a scan has")
	errMissing    = pageio.Malformed("a part of the page is missing")
)

func (d *document) fail(err error) {
	if d.err == nil {
		d.err = pageio.Classify(err)
	}
}

// takeError returns the first error since the last call.
func (d *document) takeError() error {
	err := d.err
	d.err = nil
	return err
}

func (d *document) spend(bytes int64) bool {
	if d.budget -= bytes; d.budget < 0 {
		d.fail(errTooComplex)
	}
	return d.budget >= 0
}

func (d *document) parserAt(offset int64) *parser {
	return newParser(pageio.From(d.file, offset), offset)
}

// resolve follows a reference (7.3.10). An object that does not exist is null.
func (d *document) resolve(value object) object {
	ref, ok := value.(reference)
	if !ok {
		return value
	}
	if known, ok := d.objects[ref]; ok {
		return known
	}
	d.depth++
	defer func() { d.depth-- }()
	if d.depth > deepestNesting {
		d.fail(errSyntax)
	}
	if d.err != nil {
		return nil
	}
	if value = d.resolve(d.load(ref)); d.err == nil {
		d.objects[ref] = value
	}
	return value
}

func (d *document) load(ref reference) object {
	switch at := d.locations[ref]; {
	case at.container != 0:
		source := d.members(at.container)[ref]
		items, _, err := newParser(io.MultiReader(bytes.NewReader(source), bytes.NewReader([]byte("\nendobj"))), 0).until(0, "endobj")
		if d.spend(int64(len(source))); err != nil || len(items) == 0 {
			d.fail(errSyntax)
			return nil
		}
		return items[0]
	case at.offset != 0:
		p := d.parserAt(at.offset)
		found, value, err := p.indirect()
		if d.spend(p.offset - at.offset); found != ref {
			d.misplaced, err = true, errSyntax
		}
		d.fail(err)
		return value
	}
	return nil
}

// members returns the source of each object in an object stream (7.5.7).
func (d *document) members(container reference) map[reference][]byte {
	if known := d.packed[container]; known != nil {
		return known
	}
	s := d.stream(container)
	data := d.content(s)
	if d.err != nil {
		return nil
	}
	members, index := map[reference][]byte{}, newParser(bytes.NewReader(data), 0)
	first, previous, previousStart := d.integer(s.dict["First"], 0), reference(-1), 0
	for range d.integer(s.dict["N"], 0) {
		number, err := index.integer()
		offset, offsetErr := index.integer()
		start := first + offset
		if err != nil || offsetErr != nil || start < previousStart || start > len(data) {
			d.fail(errSyntax)
			return nil
		}
		members[previous], members[reference(number)] = data[previousStart:start], data[start:]
		previous, previousStart = reference(number), start
	}
	delete(members, -1)
	d.packed[container] = members
	return members
}

// dict returns a dictionary, or that of a stream.
func (d *document) dict(value object) dict {
	switch value := d.resolve(value).(type) {
	case dict:
		return value
	case *stream:
		return value.dict
	}
	return nil
}

// stream returns a stream that has to exist. On failure it returns an empty one.
func (d *document) stream(value object) *stream {
	if s, ok := d.resolve(value).(*stream); ok {
		return s
	}
	d.fail(errMissing)
	return &stream{}
}

// list returns an array's items, or a lone object as the only item.
func (d *document) list(value object) array {
	switch value := d.resolve(value).(type) {
	case nil:
		return nil
	case array:
		return value
	default:
		return array{value}
	}
}

func (d *document) name(value object) name {
	found, _ := d.resolve(value).(name)
	return found
}

func (d *document) flag(value object) bool {
	found, _ := d.resolve(value).(bool)
	return found
}

func (d *document) number(value object, fallback float64) float64 {
	if found, ok := d.resolve(value).(float64); ok {
		return found
	}
	return fallback
}

func (d *document) integer(value object, fallback int) int {
	return int(d.number(value, float64(fallback)))
}

func (d *document) numbers(value object) (numbers []float64) {
	for _, item := range d.list(value) {
		numbers = append(numbers, d.number(item, 0))
	}
	return numbers
}
