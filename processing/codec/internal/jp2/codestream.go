package jp2

import (
	"image"
	"io"

	"inklift/processing/codec/internal/pageio"
)

const (
	markerTilePart = 0xff90
	markerEnd      = 0xffd9
	maxComponents  = 16
	maxTiles       = 0xffff
)

// grid is the geometry of a codestream, on its reference grid.
type grid struct {
	area       image.Rectangle
	firstTile  image.Rectangle
	components []component
	// highThroughput says that blocks may be coded as in ITU-T T.814.
	highThroughput bool
}

type component struct {
	bits   int
	signed bool
	step   image.Point // between samples
}

// readGrid reads the SIZ marker segment (A.5.1).
func readGrid(codestream *io.SectionReader) (g grid, err error) {
	const fixedPart = 42 // from the start of the codestream to its components
	head, err := pageio.Bytes(codestream, 0, fixedPart)
	if err != nil {
		return g, err
	}
	if string(head[:4]) != CodestreamSignature {
		return g, pageio.Malformed("its pixels have no header")
	}
	point := func(at int) image.Point { return image.Pt(uint32At(head, at), uint32At(head, at+4)) }
	g.area = image.Rectangle{Min: point(16), Max: point(8)}
	g.firstTile = image.Rectangle{Min: point(32), Max: point(32).Add(point(24))}
	if err := pageio.CheckSize(g.area.Dx(), g.area.Dy()); err != nil {
		return g, err
	}
	const extendedCapabilities = 1 << 14 // of Rsiz; T.814, A.2
	g.highThroughput = uint16At(head, 6)&extendedCapabilities != 0
	count := uint16At(head, 40)
	if count == 0 || !g.area.Min.In(g.firstTile) || max(g.area.Max.X, g.area.Max.Y) >= 1<<31 {
		return g, pageio.Malformed("its header is invalid")
	}
	raw, err := pageio.Bytes(codestream, fixedPart, 3*int64(count))
	if err != nil {
		return g, err
	}
	for ; len(raw) > 0; raw = raw[3:] {
		c := component{bits: int(raw[0]&0x7f) + 1, signed: raw[0]&0x80 != 0, step: image.Pt(int(raw[1]), int(raw[2]))}
		if c.bits > 16 || count > maxComponents {
			return g, pageio.Unsupported("JPEG 2000 with %d channels of %d bits", count, c.bits)
		}
		if c.step.X == 0 || c.step.Y == 0 {
			return g, pageio.Malformed("its header is invalid")
		}
		g.components = append(g.components, c)
	}
	across, down := ceilDiv(g.area.Max.X-g.firstTile.Min.X, g.firstTile.Dx()), ceilDiv(g.area.Max.Y-g.firstTile.Min.Y, g.firstTile.Dy())
	if across*down > maxTiles {
		return g, pageio.Malformed("it has more tiles than the format allows")
	}
	return g, checkWhole(codestream, across*down)
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// checkWhole follows the lengths (A.4.2) to the end marker and counts the tiles on the
// way. The format is made to survive truncation, as a blurred or grey page.
func checkWhole(codestream *io.SectionReader, tiles int) error {
	seen := map[int]bool{}
	for offset := int64(2); ; {
		head, err := pageio.Bytes(codestream, offset, min(10, max(2, codestream.Size()-offset)))
		switch {
		case err != nil:
			return err
		case uint16At(head, 0) == markerEnd && len(seen) == tiles:
			return nil
		case uint16At(head, 0) == markerEnd:
			return pageio.Malformed("it holds %d of its %d tiles", len(seen), tiles)
		case len(head) < 10 && head[0] == 0xff:
			return pageio.ErrTruncated
		case head[0] != 0xff:
			return pageio.Malformed("its pixels are garbled")
		case uint16At(head, 0) != markerTilePart:
			offset += 2 + int64(uint16At(head, 2))
		default:
			seen[uint16At(head, 4)] = true
			if length := int64(uint32At(head, 6)); length > 0 {
				offset += length
			} else if offset = codestream.Size() - 2; !endsAt(codestream, offset) { // the last part need not give its length
				return pageio.ErrTruncated
			}
		}
	}
}

func endsAt(codestream *io.SectionReader, offset int64) bool {
	marker, err := pageio.Bytes(codestream, offset, 2)
	return err == nil && uint16At(marker, 0) == markerEnd
}
