package pageio

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"slices"

	"inklift/processing/raster"
)

// Canvas turns rows of stored samples into 8-bit planes as they are decoded, so
// that a page is never held in its stored form.
type Canvas struct {
	Layout
	// Context ends when the pixels are no longer wanted. Whatever fills the canvas then stops.
	Context context.Context

	planes  []*raster.Gray
	levels  [3]*levelTable // by channel; inks all use the first
	curved  bool           // the levels follow a tone curve
	counts  *sampleCounts  // gathered on the first pass over 16-bit data
	plain   bool           // a sample alone decides its level
	samples []uint16
	result  Decoded
	err     error
}

// Paint returns the image that fill puts on a canvas. It calls fill a second
// time if 16-bit samples turn out to need another scale, which is rare, and
// takes a third of the memory that keeping them would.
func Paint(ctx context.Context, layout Layout, fill func(*Canvas) error) (*Decoded, error) {
	if err := CheckSize(layout.W, layout.H); err != nil {
		return nil, err
	}
	c := &Canvas{Layout: layout, Context: ctx}
	curves, curveNote := layout.curves()
	if c.curved = curves != nil; c.curved && c.Model == Indexed {
		c.Palette = curvedPalette(c.Palette, curves)
	}
	for range layout.Planes() {
		c.planes = append(c.planes, raster.NewGray(layout.W, layout.H))
	}
	direct := c.Model == Gray || c.Model == RGB
	c.plain = direct && c.Alpha == 0 && c.Clear == nil
	if direct && c.full() == 0xffff {
		c.counts = new(sampleCounts)
	}
	pass := func(tones toneRange) error {
		c.levels, c.result.Notes = tones.tabulate(&c.Layout, curves), nil
		for _, note := range []string{tones.note, curveNote} {
			if note != "" {
				c.Note(note)
			}
		}
		if err := fill(c); err != nil {
			return Classify(err)
		}
		return c.err
	}
	whole := toneRange{high: c.full()}
	if err := pass(whole); err != nil {
		return nil, err
	}
	if c.counts != nil {
		if tones := c.counts.occupied(); tones != whole {
			c.counts = nil
			if err := pass(tones); err != nil {
				return nil, err
			}
		}
	}
	return &Decoded{Image: raster.NewImage(c.planes...), Notes: c.result.Notes}, nil
}

// PaintPacked is Paint for rows that are in memory already.
func PaintPacked(ctx context.Context, layout Layout, rows []byte) (*Decoded, error) {
	return Paint(ctx, layout, func(c *Canvas) error { return c.ReadRows(bytes.NewReader(rows)) })
}

// Note records things that the user should know about the page.
func (c *Canvas) Note(notes ...string) { c.result.Note(notes...) }

// ReadRows fills the canvas from packed rows that follow each other.
func (c *Canvas) ReadRows(source io.Reader) error {
	source = Interruptible(c.Context, source)
	if c.Model == Gray && c.Channels == 1 && c.storesLevels() {
		_, err := io.ReadFull(source, c.planes[0].Pix)
		return err
	}
	length := c.RowBytes(c.W)
	batch := max(1, 1<<16/length)
	buffer := make([]byte, batch*length)
	for y := 0; y < c.H; y += batch {
		rows := min(batch, c.H-y)
		if _, err := io.ReadFull(source, buffer[:rows*length]); err != nil {
			return err
		}
		for i := range rows {
			c.Put(0, y+i, c.W, buffer[i*length:])
		}
	}
	return nil
}

// storesLevels reports whether the stored bytes of an opaque pixel are its levels.
func (c *Canvas) storesLevels() bool {
	return c.Bits == 8 && c.full() == 255 && !c.Inverted && !c.curved && c.Clear == nil
}

// opaque reports whether 8-bit pixels hide the paper behind them entirely.
func (c *Canvas) opaque(packed []byte) bool {
	for i := c.Alpha; c.Alpha != 0 && i < len(packed); i += c.Channels {
		if packed[i] != 255 {
			return false
		}
	}
	return true
}

// Put sets n pixels from (x, y) rightwards from packed samples.
func (c *Canvas) Put(x, y, n int, packed []byte) {
	switch {
	case c.Model == Gray && c.Channels == 1 && c.storesLevels():
		copy(c.planes[0].Row(y)[x:x+n], packed)
	case c.Model == RGB && c.Channels <= 4 && c.storesLevels() && c.opaque(packed[:n*c.Channels]):
		red, green, blue := c.planes[0].Row(y)[x:][:n], c.planes[1].Row(y)[x:][:n], c.planes[2].Row(y)[x:][:n]
		for i, stride := 0, c.Channels; i < len(red); i++ {
			pixel := packed[stride*i:][:3]
			red[i], green[i], blue[i] = pixel[0], pixel[1], pixel[2]
		}
	case c.plain && c.Bits == 1 && c.Channels == 1:
		spreadBits(c.planes[0].Row(y)[x:x+n], packed, c.levels[0][0])
	default:
		c.PutSpaced(x, y, n, 1, packed)
	}
}

// spreadBits gives clear bits the level zero, and set bits its opposite.
func spreadBits(row []uint8, packed []byte, zero uint8) {
	const eachByte = 0x0101010101010101
	for ; len(row) >= 8; row, packed = row[8:], packed[1:] {
		ones := uint64(packed[0]) * 0x8040201008040201 >> 7 & eachByte
		binary.LittleEndian.PutUint64(row, ones*0xff^uint64(zero)*eachByte)
	}
	for i := range row {
		row[i] = packed[0]>>(7-i)&1*0xff ^ zero
	}
}

// PutSpaced is Put for pixels that lie step apart.
func (c *Canvas) PutSpaced(x, y, n, step int, packed []byte) {
	c.samples = slices.Grow(c.samples[:0], n*c.Channels)[:n*c.Channels]
	c.Unpack(c.samples, packed)
	c.putSamples(y*c.W+x, step, c.samples)
}

// PutSamples is Put for samples that are unpacked already.
func (c *Canvas) PutSamples(x, y int, samples []uint16) { c.putSamples(y*c.W+x, 1, samples) }

func (c *Canvas) putSamples(at, step int, samples []uint16) {
	if c.plain {
		for channel, plane := range c.planes {
			pix, levels, counts, stride := plane.Pix, c.levels[channel], c.counts, c.Channels
			for from, to := channel, at; from < len(samples); from, to = from+stride, to+step {
				pix[to] = levels[samples[from]]
				if counts != nil {
					counts[samples[from]]++
				}
			}
		}
		return
	}
	if c.Model == Indexed && c.Channels == 1 && c.Clear == nil && int(slices.Max(samples)) < len(c.Palette) {
		for channel, plane := range c.planes {
			for i, index := range samples {
				plane.Pix[at+i*step] = c.Palette[index][channel]
			}
		}
		return
	}
	for ; len(samples) > 0; samples, at = samples[c.Channels:], at+step {
		colour := c.onWhite(samples[:c.Channels])
		for channel, plane := range c.planes {
			plane.Pix[at] = colour[channel]
		}
	}
}
