package codec

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"hash/crc32"
	"io"
	"os"

	"inklift/internal/pathname"
	"inklift/processing/codec/internal/jp2"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/pnm"
)

// A seal is the SHA-256 of all of a file's other bytes, in a place that readers pass over:
// after the end of a TIFF, in a PNG's last chunk but one, in a JPEG 2000's last box, in a comment before a
// PDF's startxref or a JPEG's end marker, and in a PNM's first comment. It shows that a file is still as it was written.
const (
	sealLabel = "Inklift seal: "
	sealReach = 256 // a seal lies within so many bytes of the start or the end
)

// sealOf returns the bytes that hold a checksum in a format.
func sealOf(format Format, sum []byte) []byte {
	text := fmt.Appendf(nil, "%s%x", sealLabel, sum)
	switch format {
	case PDF:
		return fmt.Appendf(nil, "%% %s\n", text)
	case PBM:
		return fmt.Appendf(nil, "# %s\n", text)
	case JPEG:
		return append([]byte{0xff, 0xfe, 0, byte(2 + len(text))}, text...)
	case JP2:
		return jp2.Box("free", text)
	case PNG: // an ancillary, private chunk that editors must not copy
		chunk := append([]byte("inKL"), text...)
		length := binary.BigEndian.AppendUint32(nil, uint32(len(text)))
		return binary.BigEndian.AppendUint32(append(length, chunk...), crc32.ChecksumIEEE(chunk))
	}
	return text
}

// sealer passes a file on but for its last bytes, among which the seal goes.
type sealer struct {
	out  io.Writer
	sum  hash.Hash
	tail []byte
}

func newSealer(out io.Writer) *sealer { return &sealer{out: out, sum: sha256.New()} }

func (s *sealer) Write(data []byte) (int, error) {
	const held = 64 // more than follows a seal
	s.sum.Write(data)
	passed := max(len(s.tail)+len(data)-held, 0)
	old := min(passed, len(s.tail))
	for _, part := range [][]byte{s.tail[:old], data[:passed-old]} {
		if _, err := s.out.Write(part); err != nil {
			return 0, err
		}
	}
	s.tail = append(append(s.tail[:0], s.tail[old:]...), data[passed-old:]...)
	return len(data), nil
}

func (s *sealer) close(format Format, sealed bool) error {
	const pngEnd, jpegEnd = 12, 2 // the chunk IEND, and the marker EOI
	at, seal := len(s.tail), sealOf(format, s.sum.Sum(nil))
	switch {
	case !sealed || format == PBM:
		seal = nil
	case format == PDF:
		at = bytes.LastIndex(s.tail, []byte("startxref"))
	case format == PNG:
		at -= pngEnd
	case format == JPEG:
		at -= jpegEnd
	}
	_, err := s.out.Write(bytes.Join([][]byte{s.tail[:at], s.tail[at:]}, seal))
	return err
}

// writeSealedPNM encodes the page twice, since nothing may follow a PNM's pixels.
func writeSealedPNM(out io.Writer, page *pageio.Output) error {
	var seal []byte
	if len(page.Record) > 0 {
		sum := sha256.New()
		if err := pnm.Write(sum, page, nil); err != nil {
			return err
		}
		seal = sealOf(PBM, sum.Sum(nil))
	}
	return pnm.Write(out, page, seal)
}

// Integrity says whether a file is still as a Writer left it.
type Integrity int

// What Verify finds.
const (
	Unsealed Integrity = iota // it never had a seal, or another program has dropped it
	Altered
	Intact
)

// Verify checks the seal of a file in the format of its extension. Of an Intact one it
// also returns the SHA-256, from the very bytes that it checked.
func Verify(path string) (Integrity, string, error) {
	format, writable := FormatOf(path)
	info, err := os.Stat(path)
	if !writable || err != nil || !pathname.IsFile(info.Mode()) {
		return Unsealed, "", nil
	}
	file, err := pathname.Open(path)
	if err != nil {
		return Unsealed, "", readError(path, err)
	}
	defer file.Close()
	integrity, sum, err := verify(io.NewSectionReader(file, 0, info.Size()), format)
	if err != nil {
		return Unsealed, "", readError(path, err)
	}
	return integrity, sum, nil
}

func verify(file *io.SectionReader, format Format) (Integrity, string, error) {
	near := make([]byte, min(sealReach, file.Size()))
	start := file.Size() - int64(len(near))
	if format == PBM {
		start = 0
	}
	if _, err := io.ReadFull(io.NewSectionReader(file, start, sealReach), near); err != nil {
		return Unsealed, "", err
	}
	label, blank := bytes.LastIndex(near, []byte(sealLabel)), sealOf(format, make([]byte, sha256.Size))
	if format == PBM {
		label = bytes.Index(near, []byte(sealLabel))
	}
	from := label - bytes.Index(blank, []byte(sealLabel))
	if label < 0 || from < 0 || from+len(blank) > len(near) {
		return Unsealed, "", nil
	}
	seal, rest, whole := near[from:from+len(blank)], sha256.New(), sha256.New()
	both := io.MultiWriter(rest, whole)
	at := start + int64(from)
	if _, err := io.Copy(both, io.NewSectionReader(file, 0, at)); err != nil {
		return Unsealed, "", err
	}
	whole.Write(seal)
	if _, err := io.Copy(both, io.NewSectionReader(file, at+int64(len(seal)), file.Size())); err != nil {
		return Unsealed, "", err
	}
	if !bytes.Equal(seal, sealOf(format, rest.Sum(nil))) {
		return Altered, "", nil
	}
	return Intact, hex.EncodeToString(whole.Sum(nil)), nil
}
