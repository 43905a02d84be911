package png

import (
	"bufio"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"time"

	"inklift/processing/codec/internal/pageio"
)

// Write writes a page as 1-bit grey, 8-bit grey or RGB.
func Write(out io.Writer, page *pageio.Output) error {
	rows := pageio.RowsOf(page.Picture, 0)
	colourType := byte(typeGray)
	if rows.Model == pageio.RGB {
		colourType = typeRGB
	}
	head := appendChunk([]byte(Signature), "IHDR", append(pair(rows.W, rows.H), byte(rows.Bits), colourType, 0, 0, 0))
	if r := page.Resolution; r.Known() {
		perMetre := pair(int(math.Round(r.X/pageio.MetresPerInch)), int(math.Round(r.Y/pageio.MetresPerInch)))
		head = appendChunk(head, "pHYs", append(perMetre, unitMetre))
	}
	for _, text := range [][2]string{
		{"Title" + textSeparator, cmp.Or(page.Metadata.Title, page.DocumentName)},
		{"Description" + textSeparator, page.Metadata.Subject},
		{"Copyright" + textSeparator, page.Metadata.Rights},
		{"XML:com.adobe.xmp" + textSeparator, string(page.XMP())},
		{"Author" + textSeparator, page.Artist},
		{"Software" + textSeparator, page.Software},
		{"Creation Time" + textSeparator, page.Time.Format(time.RFC1123Z)},
		{recordPrefix, string(page.Record)},
	} {
		if text[1] != "" {
			head = appendChunk(head, "iTXt", []byte(text[0]+text[1]))
		}
	}
	if _, err := out.Write(head); err != nil {
		return err
	}
	pixels := bufio.NewWriterSize(&chunkWriter{out: out}, 1<<16)
	if err := Compress(pixels, rows); err != nil {
		return err
	}
	if err := pixels.Flush(); err != nil {
		return err
	}
	_, err := out.Write(appendChunk(nil, "IEND", nil))
	return err
}

// Compress writes rows as a zlib stream with PNG's prediction.
func Compress(out io.Writer, rows pageio.Rows) error {
	const level = 2 // higher levels take several times as long for a few per cent
	deflated, err := zlib.NewWriterLevel(out, level)
	if err != nil {
		return err
	}
	length := rows.RowBytes(rows.W)
	line, above := make([]byte, 1+length), make([]byte, length)
	line[0] = filterUp
	for y := range rows.H {
		for i, value := range rows.Row(y) {
			line[1+i], above[i] = value-above[i], value
		}
		if _, err := deflated.Write(line); err != nil {
			return err
		}
	}
	return deflated.Close()
}

func pair(a, b int) []byte {
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(a)), uint32(b))
}

func appendChunk(out []byte, name string, content []byte) []byte {
	out = binary.BigEndian.AppendUint32(out, uint32(len(content)))
	start := len(out)
	out = append(append(out, name...), content...)
	return binary.BigEndian.AppendUint32(out, crc32.ChecksumIEEE(out[start:]))
}

// chunkWriter makes an IDAT chunk of each write.
type chunkWriter struct {
	out    io.Writer
	buffer []byte
}

func (w *chunkWriter) Write(content []byte) (int, error) {
	w.buffer = appendChunk(w.buffer[:0], "IDAT", content)
	n, err := w.out.Write(w.buffer)
	return max(0, n-framing), err
}
