package png

import (
	"io"

	"inklift/processing/codec/internal/pageio"
)

// The ways to predict a byte from its neighbours (9.2).
const (
	filterNone = iota
	filterLeft
	filterUp
	filterAverage
	filterPaeth
)

// Unfilter undoes PNG's prediction of rows, which PDF uses as well.
type Unfilter struct {
	source     io.Reader
	pixelBytes int
	row, above []byte // each after a pixel of zeros, the neighbour of the first
}

// NewUnfilter reads rows of rowBytes, each after the number of its filter.
func NewUnfilter(source io.Reader, rowBytes, pixelBytes int) *Unfilter {
	return &Unfilter{source: source, pixelBytes: pixelBytes, row: make([]byte, pixelBytes+rowBytes), above: make([]byte, pixelBytes+rowBytes)}
}

// Next returns the next row, which is valid until the next call.
func (u *Unfilter) Next() ([]byte, error) {
	u.row, u.above = u.above, u.row
	size := u.pixelBytes
	if _, err := io.ReadFull(u.source, u.row[size-1:]); err != nil {
		return nil, err
	}
	filter := u.row[size-1]
	u.row[size-1] = 0
	row := u.row[size:]
	left, up, upLeft := u.row[:len(row)], u.above[size:][:len(row)], u.above[:len(row)]
	switch filter {
	case filterNone:
	case filterLeft:
		for i := range row {
			row[i] += left[i]
		}
	case filterUp:
		for i := range row {
			row[i] += up[i]
		}
	case filterAverage:
		for i := range row {
			row[i] += uint8((int(left[i]) + int(up[i])) >> 1)
		}
	case filterPaeth:
		for i := range row {
			row[i] += paeth(int(left[i]), int(up[i]), int(upLeft[i]))
		}
	default:
		return nil, pageio.Malformed("a row of pixels is garbled")
	}
	return row, nil
}

// paeth returns the neighbour nearest to left + up - upLeft. This form of the
// rule compiles without branches, which the grain of paper would mispredict.
func paeth(left, up, upLeft int) uint8 {
	pivot, low, high := 3*upLeft-left-up, min(left, up), max(left, up)
	nearest := upLeft
	if high <= pivot {
		nearest = low
	}
	if pivot <= low {
		nearest = high
	}
	return uint8(nearest)
}
