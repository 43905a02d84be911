package pdf

import (
	"bufio"
	"bytes"
	"compress/lzw"
	"compress/zlib"
	"encoding/ascii85"
	"errors"
	"io"

	earlylzw "golang.org/x/image/tiff/lzw"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/png"
)

// longestContent is the most that a stream other than pixels may hold.
const longestContent = 32 << 20

// filter is one step of a stream's encoding, with its numbers and flags.
type filter struct {
	name       name
	parameters map[name]int
}

func (f filter) parameter(key name, fallback int) int {
	if value, ok := f.parameters[key]; ok {
		return value
	}
	return fallback
}

// encoded is a stream's data and the way to decode it. It needs no document.
type encoded struct {
	data    *io.SectionReader
	filters []filter
}

// raw returns a stream's stored bytes, even if its Length is wrong.
func (d *document) raw(s *stream) *io.SectionReader {
	const end = "endstream"
	if length := int64(d.integer(s.dict["Length"], -1)); length >= 0 {
		if p := d.parserAt(s.offset + length); p.skipSpace() == nil && p.skip(end) {
			return io.NewSectionReader(d.file, s.offset, length)
		}
	}
	for at, window := s.offset, int64(1024); d.err == nil && d.spend(window); window = min(2*window, 1<<20) {
		data, err := pageio.Bytes(d.file, at, min(window, d.file.Size()-at))
		if found := bytes.Index(data, []byte(end)); found >= 0 {
			return io.NewSectionReader(d.file, s.offset, at+int64(found)-s.offset)
		}
		if d.fail(err); int64(len(data)) < window {
			d.fail(pageio.ErrTruncated)
		}
		at += window - int64(len(end))
	}
	return io.NewSectionReader(d.file, 0, 0)
}

func (d *document) encoded(s *stream) encoded {
	const mostFilters = 4
	e, filters, parameters := encoded{data: d.raw(s)}, d.list(s.dict["Filter"]), d.list(s.dict["DecodeParms"])
	if s.dict["F"] != nil || len(filters) > mostFilters {
		d.fail(unsupported("a page whose data is in another file, or is encoded many times over"))
		return e
	}
	for i, item := range filters {
		f := filter{d.name(item), map[name]int{}}
		if i < len(parameters) {
			for key, value := range d.dict(parameters[i]) {
				if f.parameters[key] = d.integer(value, 0); d.flag(value) {
					f.parameters[key] = 1
				}
			}
		}
		e.filters = append(e.filters, f)
	}
	return e
}

// content returns the decoded bytes of a stream that is not a picture.
func (d *document) content(s *stream) []byte {
	const overhead = 1024 // so that empty streams are not free
	e := d.encoded(s)
	if !d.spend(overhead+e.data.Size()) || d.err != nil || e.data.Size() == 0 {
		return nil
	}
	data, err := e.bytes(longestContent)
	d.spend(int64(len(data)))
	d.fail(err)
	return data
}

func (e encoded) bytes(limit int64) ([]byte, error) {
	in, err := e.open()
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(in, limit+1))
	if int64(len(data)) > limit {
		err = errTooComplex
	}
	return data, err
}

func (e encoded) open() (in io.Reader, err error) {
	in = pageio.From(e.data, 0)
	for _, f := range e.filters {
		if in, err = f.open(bufio.NewReaderSize(in, int(min(e.data.Size(), 1<<16)))); err != nil {
			return nil, err
		}
	}
	return in, nil
}

func (f filter) open(in *bufio.Reader) (io.Reader, error) {
	switch f.name {
	case "FlateDecode":
		inflated, err := zlib.NewReader(in)
		if err != nil {
			return nil, err
		}
		return f.unpredict(inflated)
	case "LZWDecode":
		if f.parameter("EarlyChange", 1) == 0 {
			return f.unpredict(lzw.NewReader(in, lzw.MSB, 8))
		}
		return f.unpredict(earlylzw.NewReader(in, earlylzw.MSB, 8))
	case "ASCII85Decode":
		return ascii85.NewDecoder(upTo(in, '~')), nil
	case "ASCIIHexDecode":
		digits, err := io.ReadAll(io.LimitReader(in, 1<<30))
		return bytes.NewReader(fromHex(string(digits))), err
	case "RunLengthDecode":
		return runLengths(in), nil
	}
	return nil, unsupported("the encoding %q", f.name)
}

// pieces is a reader of whatever its function yields, call after call.
type pieces struct {
	next   func() ([]byte, error)
	unread []byte
	err    error
}

func (p *pieces) Read(buffer []byte) (int, error) {
	for len(p.unread) == 0 {
		if p.err != nil {
			return 0, p.err
		}
		p.unread, p.err = p.next()
	}
	n := copy(buffer, p.unread)
	p.unread = p.unread[n:]
	return n, nil
}

func upTo(in *bufio.Reader, end byte) io.Reader {
	return &pieces{next: func() ([]byte, error) {
		piece, err := in.ReadSlice(end)
		if err == nil {
			return piece[:len(piece)-1], io.EOF
		} else if errors.Is(err, bufio.ErrBufferFull) {
			err = nil
		}
		return piece, err
	}}
}

func runLengths(in *bufio.Reader) io.Reader {
	const end = 128
	var run [end]byte
	return &pieces{next: func() ([]byte, error) {
		code, err := in.ReadByte()
		switch {
		case err != nil:
			return nil, err
		case code == end:
			return nil, io.EOF
		case code < end:
			n, err := io.ReadFull(in, run[:code+1])
			return run[:n], err
		}
		value, err := in.ReadByte()
		if err != nil {
			return nil, err
		}
		repeats := run[:257-int(code)]
		for i := range repeats {
			repeats[i] = value
		}
		return repeats, nil
	}}
}

func (f filter) unpredict(in io.Reader) (io.Reader, error) {
	const none, fromLeft, firstPNG = 1, 2, 10
	predictor := f.parameter("Predictor", none)
	l := pageio.Layout{W: f.parameter("Columns", 1), Channels: f.parameter("Colors", 1), Bits: f.parameter("BitsPerComponent", 8)}
	switch {
	case predictor <= none:
		return in, nil
	case l.W < 1 || l.W > 4*pageio.MaxSide || l.Channels < 1 || l.Channels > 4 || l.Bits < 1 || l.Bits > 16:
		return nil, errSyntax
	case predictor >= firstPNG:
		return &pieces{next: png.NewUnfilter(in, l.RowBytes(l.W), l.RowBytes(1)).Next}, nil
	case predictor != fromLeft || l.Bits != 8:
		return nil, unsupported("predictor %d on %d-bit samples", predictor, l.Bits)
	}
	row := make([]byte, l.RowBytes(l.W))
	return &pieces{next: func() ([]byte, error) {
		n, err := io.ReadFull(in, row)
		for i := l.Channels; i < n; i++ {
			row[i] += row[i-l.Channels]
		}
		return row[:n], err
	}}, nil
}
