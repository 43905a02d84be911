package tiff

// #include "bridge.h"
import "C"

import (
	"context"
	"io"
	"slices"

	"inklift/processing/codec/internal/icc"
	"inklift/processing/codec/internal/ifd"
	"inklift/processing/codec/internal/pageio"
)

func isCameraRaw(data *io.SectionReader, d *ifd.Directory) bool {
	canon, _ := pageio.Bytes(data, 8, 3)
	return d.Has(C.TIFFTAG_DNGVERSION) || string(canon) == "CR\x02" && d.Offset > 8 && d.Int(C.TIFFTAG_COMPRESSION, 0) == C.COMPRESSION_OJPEG
}

func isAuxiliary(d *ifd.Directory) bool {
	return d.Int(C.TIFFTAG_SUBFILETYPE, 0)&(C.FILETYPE_REDUCEDIMAGE|C.FILETYPE_MASK) != 0 ||
		d.Int(C.TIFFTAG_OSUBFILETYPE, 0) == C.OFILETYPE_REDUCEDIMAGE
}

// fullSize returns the picture that hangs below a thumbnail, as in TIFF/EP, or
// else the directory itself.
func fullSize(file *ifd.File, d *ifd.Directory) (*ifd.Directory, error) {
	if !isAuxiliary(d) {
		return d, nil
	}
	for _, offset := range d.Ints(C.TIFFTAG_SUBIFD, 0, min(d.Count(C.TIFFTAG_SUBIFD), 8)) {
		if child, err := file.Directory(int64(offset)); err != nil || !isAuxiliary(child) {
			return child, err
		}
	}
	return d, nil
}

// endsEarly reports whether the last strip or tile lies past the end.
func endsEarly(d *ifd.Directory, size int64) bool {
	offsets, lengths := ifd.Tag(C.TIFFTAG_STRIPOFFSETS), ifd.Tag(C.TIFFTAG_STRIPBYTECOUNTS)
	if d.Has(C.TIFFTAG_TILEOFFSETS) {
		offsets, lengths = C.TIFFTAG_TILEOFFSETS, C.TIFFTAG_TILEBYTECOUNTS
	}
	last := d.Count(offsets) - 1
	offset, length := d.Ints(offsets, last, 1), d.Ints(lengths, last, 1)
	// Some scanners overstate plain strips and old JPEG; decoding finds out what is missing.
	if compression := d.Int(C.TIFFTAG_COMPRESSION, C.COMPRESSION_NONE); length == nil || compression == C.COMPRESSION_NONE || compression == C.COMPRESSION_OJPEG {
		length = []int{1}
	}
	return offset != nil && int64(offset[0]+length[0]) > size
}

func describe(data *io.SectionReader, d *ifd.Directory) pageio.Page {
	p := &picture{data: data, offset: d.Offset}
	var page pageio.Page
	if page.Err = p.read(d); page.Err == nil {
		page = p.layout.Page(p.fill)
		page.Decode = func(ctx context.Context) (*pageio.Decoded, error) {
			// A profile is read only now, since each of many pages may have a large one.
			own := *p
			if own.layout.Profile = d.Bytes(C.TIFFTAG_ICCPROFILE, icc.MaxSize); p.wide != nil {
				return own.decodeWide(ctx)
			}
			return pageio.Paint(ctx, own.layout, own.fill)
		}
		page.Resolution, page.Orientation = d.Resolution(), d.Orientation()
		page.Notes = p.omissions(d)
	}
	if !d.Clipped && string(d.Text(C.TIFFTAG_IMAGEDESCRIPTION, len(pageio.RecordLabel))) == pageio.RecordLabel {
		page.Record = pageio.RecordIn(d.Text(C.TIFFTAG_IMAGEDESCRIPTION, pageio.MaxRecordField))
	}
	return page
}

// omissions returns a note for each thing that the directory lacks and libtiff does without.
func (p *picture) omissions(d *ifd.Directory) (notes []string) {
	if !d.Has(C.TIFFTAG_PHOTOMETRIC) {
		notes = append(notes, "The file does not say whether zero is black or white; check that the page is not a negative.")
	}
	if d.Int(C.TIFFTAG_PHOTOMETRIC, 0) == C.PHOTOMETRIC_PALETTE && p.layout.Model != pageio.Indexed {
		notes = append(notes, "The file lacks its palette, so its values were read as tones; check the page.")
	}
	if !d.Has(C.TIFFTAG_STRIPBYTECOUNTS) && !d.Has(C.TIFFTAG_TILEBYTECOUNTS) || !d.Has(C.TIFFTAG_BITSPERSAMPLE) && p.storedBits > 1 {
		notes = append(notes, "The file's header omits the length or depth of its pixels, but no pixel is missing.")
	}
	if d.Clipped {
		notes = append(notes, "The page's header runs past the end of the file, but no pixel is missing; check that no later page is.")
	}
	return notes
}

// picture is how one directory stores its pixels.
type picture struct {
	data       *io.SectionReader
	offset     int64
	layout     pageio.Layout
	planar     bool
	wide       *wideFormat // with it, layout has 16 bits
	storedBits int
	group3     bool
	faulty     *faultyLines   // of the decoding under way
	notes      pageio.Decoded // of that too
	jpegTables func() []byte  // nil unless it is in JPEG (TIFF Technical Note 2)
	// A block is a tile or a strip.
	tiled          bool
	blockW, blockH int
	decodesRows    bool // the compression can stop after each row
	// YCbCr is converted by libjpeg where it can, and otherwise by libtiff.
	jpegConverts, libtiffConverts bool
}

const maxChannels = 16

func (p *picture) read(d *ifd.Directory) error {
	l := &p.layout
	compression, bits, channels := d.Int(C.TIFFTAG_COMPRESSION, C.COMPRESSION_NONE), 1, 1
	if compression == C.COMPRESSION_OJPEG { // what libtiff assumes of old JPEG that omits them
		if bits = 8; d.Int(C.TIFFTAG_PHOTOMETRIC, C.PHOTOMETRIC_YCBCR) >= C.PHOTOMETRIC_RGB {
			channels = 3
		}
	}
	*l = pageio.Layout{
		W: d.Int(C.TIFFTAG_IMAGEWIDTH, 0), H: d.Int(C.TIFFTAG_IMAGELENGTH, 0),
		Bits: d.Int(C.TIFFTAG_BITSPERSAMPLE, bits), Channels: d.Int(C.TIFFTAG_SAMPLESPERPIXEL, channels), NativeOrder: true,
	}
	if err := pageio.CheckSize(l.W, l.H); err != nil {
		return err
	}
	differs := func(bits int) bool { return bits != p.storedBits }
	format := d.Int(C.TIFFTAG_SAMPLEFORMAT, C.SAMPLEFORMAT_UINT)
	if p.storedBits, p.wide = l.Bits, wideFormatOf(format, l.Bits); p.wide != nil {
		l.Bits = 16
	}
	switch {
	case p.wide == nil && format != C.SAMPLEFORMAT_UINT && format != C.SAMPLEFORMAT_VOID:
		return pageio.Unsupported("TIFF with signed, floating-point or complex samples of %d bits", l.Bits)
	case l.Bits < 1 || l.Bits > 16 || l.Channels < 1 || l.Channels > maxChannels:
		return pageio.Unsupported("TIFF with %d channels of %d bits", l.Channels, l.Bits)
	case slices.ContainsFunc(d.Ints(C.TIFFTAG_BITSPERSAMPLE, 0, l.Channels), differs):
		return pageio.Unsupported("TIFF whose channels differ in depth")
	case d.Int(C.TIFFTAG_IMAGEDEPTH, 1) != 1:
		return pageio.Unsupported("a three-dimensional TIFF")
	case compression > 0xffff || C.TIFFIsCODECConfigured(C.uint16_t(compression)) == 0:
		return pageio.Unsupported("TIFF compression number %d", compression)
	}
	p.planar = l.Channels > 1 && d.Int(C.TIFFTAG_PLANARCONFIG, C.PLANARCONFIG_CONTIG) == C.PLANARCONFIG_SEPARATE
	p.group3 = compression == C.COMPRESSION_CCITTFAX3
	if compression == C.COMPRESSION_JPEG {
		p.jpegTables = func() []byte { return d.Bytes(C.TIFFTAG_JPEGTABLES, 1<<16) }
	}
	p.decodesRows = compression != C.COMPRESSION_JBIG
	if err := p.readBlocks(d); err != nil {
		return err
	}
	return p.readColour(d, compression)
}

// readBlocks reads the size of a strip (section 3) or a tile (section 15).
func (p *picture) readBlocks(d *ifd.Directory) error {
	const spareTile = 4096 // a tile may be this much larger than the page
	l := &p.layout
	p.blockW, p.blockH = l.W, min(l.H, d.Int(C.TIFFTAG_ROWSPERSTRIP, l.H))
	if p.tiled = d.Has(C.TIFFTAG_TILEWIDTH); p.tiled {
		p.blockW, p.blockH = d.Int(C.TIFFTAG_TILEWIDTH, 0), d.Int(C.TIFFTAG_TILELENGTH, 0)
	}
	if p.blockW > l.W+spareTile || p.blockH > l.H+spareTile || pageio.CheckSize(p.blockW, p.blockH) != nil {
		return pageio.Malformed("it is stored in pieces of %d × %d pixels", p.blockW, p.blockH)
	}
	if p.tiled && p.blockW*l.Channels*p.storedBits/8*p.blockH >= 1<<31 {
		return pageio.Unsupported("TIFF with tiles of 2 GB or more")
	}
	return nil
}

// readColour reads the colour model (sections 3 to 6, 16, 21 and 23) and the alpha channel (section 18).
func (p *picture) readColour(d *ifd.Directory, compression int) error {
	l := &p.layout
	usual := C.PHOTOMETRIC_MINISBLACK
	if l.Channels >= 3 {
		usual = C.PHOTOMETRIC_RGB
	} else if l.Bits == 1 {
		usual = C.PHOTOMETRIC_MINISWHITE
	}
	photometric := d.Int(C.TIFFTAG_PHOTOMETRIC, usual)
	if compression == C.COMPRESSION_OJPEG && l.Channels == 3 {
		photometric = C.PHOTOMETRIC_YCBCR // whatever it says, as libtiff assumes
	}
	if photometric == C.PHOTOMETRIC_PALETTE && !d.Has(C.TIFFTAG_COLORMAP) && l.Bits >= 8 {
		photometric = usual // as libtiff does
	}
	switch photometric {
	case C.PHOTOMETRIC_MINISBLACK:
	case C.PHOTOMETRIC_MINISWHITE:
		l.Inverted = true
	case C.PHOTOMETRIC_RGB:
		l.Model = pageio.RGB
	case C.PHOTOMETRIC_PALETTE:
		if l.Model, l.Palette = pageio.Indexed, palette(d, 1<<l.Bits); l.Palette == nil {
			return pageio.Malformed("its palette is missing")
		}
	case C.PHOTOMETRIC_SEPARATED:
		if l.Model = pageio.CMYK; d.Int(C.TIFFTAG_INKSET, C.INKSET_CMYK) != C.INKSET_CMYK || l.Channels-d.Count(C.TIFFTAG_EXTRASAMPLES) < 4 {
			return pageio.Unsupported("TIFF with inks other than CMYK")
		}
	case C.PHOTOMETRIC_CIELAB:
		if l.Model = pageio.Lab; l.Bits != 8 && l.Bits != 16 || l.Channels < 3 {
			return pageio.Unsupported("Lab TIFF with %d channels of %d bits", l.Channels, l.Bits)
		}
	case C.PHOTOMETRIC_YCBCR:
		if l.Channels == 1 && (compression == C.COMPRESSION_JPEG || compression == C.COMPRESSION_OJPEG) {
			break
		}
		if l.Model = pageio.RGB; l.Bits != 8 || l.Channels != 3 {
			return pageio.Unsupported("YCbCr TIFF with %d channels of %d bits", l.Channels, l.Bits)
		}
		p.jpegConverts = compression == C.COMPRESSION_JPEG && !p.planar
		p.libtiffConverts = !p.jpegConverts
	default:
		return pageio.Unsupported("TIFF colour model number %d", photometric)
	}
	if p.wide != nil && (l.Model == pageio.Indexed || l.Model == pageio.Lab) {
		return pageio.Unsupported("palette or Lab TIFF with signed, floating-point or 32-bit samples")
	}
	if l.Channels < l.Model.Channels() {
		return pageio.Malformed("it has too few channels for its colours")
	}
	extras := d.Ints(C.TIFFTAG_EXTRASAMPLES, 0, min(d.Count(C.TIFFTAG_EXTRASAMPLES), l.Channels-l.Model.Channels()))
	for i, meaning := range extras {
		if l.Alpha == 0 && (meaning == C.EXTRASAMPLE_ASSOCALPHA || meaning == C.EXTRASAMPLE_UNASSALPHA) {
			l.Alpha, l.Premultiplied = l.Channels-len(extras)+i, meaning == C.EXTRASAMPLE_ASSOCALPHA
		}
	}
	return nil
}

func palette(d *ifd.Directory, size int) [][3]uint8 {
	values := d.Ints(C.TIFFTAG_COLORMAP, 0, 3*size)
	if d.Count(C.TIFFTAG_COLORMAP) != 3*size || values == nil {
		return nil
	}
	shift := 8
	if slices.Max(values) < 256 { // old programs wrote eight bits
		shift = 0
	}
	colours := make([][3]uint8, size)
	for i, value := range values {
		colours[i%size][i/size] = uint8(value >> shift)
	}
	return colours
}
