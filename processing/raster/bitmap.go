package raster

import (
	"encoding/binary"
	"image"
	"math/bits"
	"slices"

	"inklift/internal/parallel"
)

// Bitmap is a 1-bit picture in which a set bit is ink. Pixel x of a row is bit
// x%64 of word x/64. The bits past W in a row's last word are always clear.
type Bitmap struct {
	W, H   int
	Stride int // words in a row
	Words  []uint64
}

// NewBitmap returns a page with no ink.
func NewBitmap(w, h int) *Bitmap {
	stride := (w + 63) / 64
	return &Bitmap{W: w, H: h, Stride: stride, Words: make([]uint64, stride*h)}
}

// Bounds returns the rectangle that the picture covers.
func (b *Bitmap) Bounds() image.Rectangle { return image.Rect(0, 0, b.W, b.H) }

// Row returns the words of row y, sharing their memory.
func (b *Bitmap) Row(y int) []uint64 {
	return b.Words[y*b.Stride : (y+1)*b.Stride : (y+1)*b.Stride]
}

// At reports whether (x, y), which must lie inside, is ink.
func (b *Bitmap) At(x, y int) bool { return b.Words[y*b.Stride+x>>6]>>(x&63)&1 != 0 }

// Set makes (x, y), which must lie inside, ink or paper.
func (b *Bitmap) Set(x, y int, ink bool) {
	if ink {
		b.Words[y*b.Stride+x>>6] |= 1 << (x & 63)
	} else {
		b.Words[y*b.Stride+x>>6] &^= 1 << (x & 63)
	}
}

// Fill makes the part of r that lies inside the picture ink or paper.
func (b *Bitmap) Fill(r image.Rectangle, ink bool) {
	r = r.Intersect(b.Bounds())
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := b.Row(y)
		for x := r.Min.X; x < r.Max.X; {
			n := min(64-x&63, r.Max.X-x)
			mask := ^uint64(0) >> (64 - n) << (x & 63)
			if ink {
				row[x>>6] |= mask
			} else {
				row[x>>6] &^= mask
			}
			x += n
		}
	}
}

// ClearPadding restores the clear bits past W after whole words were written.
func (b *Bitmap) ClearPadding() {
	if used := b.W & 63; used != 0 {
		for y := range b.H {
			b.Row(y)[b.Stride-1] &= 1<<used - 1
		}
	}
}

// Count returns the number of ink pixels.
func (b *Bitmap) Count() int {
	total := 0
	for _, word := range b.Words {
		total += bits.OnesCount64(word)
	}
	return total
}

// Equal reports whether both have the same size and pixels.
func (b *Bitmap) Equal(other *Bitmap) bool {
	return b.W == other.W && b.H == other.H && slices.Equal(b.Words, other.Words)
}

// Clone returns a copy that the caller may write to.
func (b *Bitmap) Clone() *Bitmap {
	return &Bitmap{W: b.W, H: b.H, Stride: b.Stride, Words: slices.Clone(b.Words)}
}

// Crop returns a copy of the part of r that lies inside the picture.
func (b *Bitmap) Crop(r image.Rectangle) *Bitmap {
	r = r.Intersect(b.Bounds())
	out := NewBitmap(r.Dx(), r.Dy())
	shift := r.Min.X & 63
	for y := range out.H {
		src, dst := b.Row(r.Min.Y + y)[r.Min.X>>6:], out.Row(y)
		for i := range dst {
			dst[i] = src[i] >> shift
			if i+1 < len(src) {
				dst[i] |= src[i+1] << (64 - shift)
			}
		}
	}
	out.ClearPadding()
	return out
}

// And returns the ink that both have. The sizes must agree, as in Or and AndNot.
func (b *Bitmap) And(other *Bitmap) *Bitmap { return b.mask(other, 0, 0, 0) }

// Or returns the ink that either has.
func (b *Bitmap) Or(other *Bitmap) *Bitmap { return b.mask(other, flipped, flipped, flipped) }

// AndNot returns the ink that other lacks.
func (b *Bitmap) AndNot(other *Bitmap) *Bitmap { return b.mask(other, 0, flipped, 0) }

// Invert returns the picture with ink and paper exchanged.
func (b *Bitmap) Invert() *Bitmap {
	out := b.mask(b, 0, 0, flipped)
	out.ClearPadding()
	return out
}

const flipped = ^uint64(0)

// mask is And, with each of its inputs and its result flipped or not.
func (b *Bitmap) mask(other *Bitmap, flipOwn, flipOther, flipResult uint64) *Bitmap {
	out := NewBitmap(b.W, b.H)
	parallel.Rows(b.H, func(from, to int) {
		dst := out.Words[from*b.Stride : to*b.Stride]
		own, others := b.Words[from*b.Stride:][:len(dst)], other.Words[from*b.Stride:][:len(dst)]
		for i := range dst {
			dst[i] = (own[i]^flipOwn)&(others[i]^flipOther) ^ flipResult
		}
	})
	return out
}

// levelsOfByte spreads eight pixels over eight bytes: 0 for ink, 255 for paper.
var levelsOfByte = func() (table [256]uint64) {
	for pixels := range table {
		for bit := range 8 {
			if pixels>>bit&1 == 0 {
				table[pixels] |= 0xff << (8 * bit)
			}
		}
	}
	return table
}()

// Gray returns black ink on white.
func (b *Bitmap) Gray() *Gray {
	out := NewGray(b.W, b.H)
	parallel.Rows(b.H, func(from, to int) {
		line := make([]uint8, b.Stride*64)
		for y := from; y < to; y++ {
			for i, word := range b.Row(y) {
				for part := range 8 {
					binary.LittleEndian.PutUint64(line[i*64+part*8:], levelsOfByte[uint8(word>>(8*part))])
				}
			}
			copy(out.Row(y), line)
		}
	})
	return out
}

// Std returns black ink on white as a standard image.
func (b *Bitmap) Std() image.Image { return b.Gray().Std() }
