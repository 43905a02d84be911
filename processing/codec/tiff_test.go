package codec_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// omitted is the value of a tag that stripTIFF leaves out.
const omitted = math.MaxUint32

// stripTIFF returns one strip of 37 × 35 pixels, under tags of one number each.
func stripTIFF(tags map[uint16]uint32, data []byte) []byte {
	le := binary.LittleEndian
	all := map[uint16]uint32{256: 37, 257: 35, 262: 1, 273: 8, 279: uint32(len(data))}
	maps.Copy(all, tags)
	maps.DeleteFunc(all, func(_ uint16, value uint32) bool { return value == omitted })
	file := le.AppendUint16(append(le.AppendUint32([]byte("II*\x00"), uint32(8+len(data))), data...), uint16(len(all)))
	for _, tag := range slices.Sorted(maps.Keys(all)) {
		file = le.AppendUint32(le.AppendUint32(le.AppendUint16(le.AppendUint16(file, tag), 4), 1), all[tag])
	}
	return le.AppendUint32(file, 0)
}

func TestWideSamplesFindTheirScale(t *testing.T) {
	const unsigned, signed, float = 1, 2, 3
	grey := reference("grey").Planes[0].Clone()
	grey.Pix[0], grey.Pix[1] = 0, 255
	for name, c := range map[string]struct {
		format uint32
		sample func(level float64) any
		noted  bool
	}{
		"float to 1":        {float, func(l float64) any { return float32(l / 255) }, false},
		"float to 255":      {float, func(l float64) any { return float32(l) }, false},
		"double to 65535":   {float, func(l float64) any { return l * 257 }, false},
		"float of any span": {float, func(l float64) any { return float32(l/255*6 - 4) }, true},
		"float to 4096":     {float, func(l float64) any { return float32(l / 255 * 4096) }, true},
		"white not a number": {float, func(l float64) any {
			return float32(map[bool]float64{true: math.NaN(), false: l / 255}[l == 255])
		}, false},
		"unsigned":        {unsigned, func(l float64) any { return uint32(l) * 0x01010101 }, false},
		"8 bits in 32":    {signed, func(l float64) any { return int32(l) }, false},
		"24 bits in 32":   {unsigned, func(l float64) any { return uint32(l) * 0x010101 }, true},
		"signed in full":  {signed, func(l float64) any { return int16(l*257 - 32768) }, true},
		"signed positive": {signed, func(l float64) any { return int16(l * 128.49) }, false},
	} {
		t.Run(name, func(t *testing.T) {
			var data []byte
			for _, level := range grey.Pix {
				data = must(binary.Append(data, binary.LittleEndian, c.sample(float64(level))))
			}
			page := expectPage(t, saved(t, stripTIFF(map[uint16]uint32{258: uint32(8 * len(data) / len(grey.Pix)), 339: c.format}, data)), raster.NewImage(grey), 0)
			if strings.Contains(fmt.Sprint(page.Notes), "spread") != c.noted {
				t.Errorf("notes %q", page.Notes)
			}
		})
	}
}

func TestFaxWithShortLines(t *testing.T) {
	// Each line is an end-of-line code and a white run of 37, or of only 5.
	fax := func(short int) string {
		return saved(t, stripTIFF(map[uint16]uint32{258: 1, 259: 3, 262: 0}, slices.Concat(
			bytes.Repeat([]byte{0, 1, 0xc0}, short), bytes.Repeat([]byte{0, 1, 0x16}, 35-short), []byte{0, 1, 0, 1})))
	}
	blank := raster.NewImage(raster.NewGray(37, 35).Invert())
	if notes := fmt.Sprint(expectPage(t, fax(0), blank, 0).Notes); strings.Contains(notes, "fax") {
		t.Errorf("a sound fax has the notes %s", notes)
	}
	expectAll(t, fmt.Sprint(expectPage(t, fax(2), blank, 0).Notes), "2 lines")
	expectRefusal(t, fax(12), "damaged")
}

// directories returns where each directory of a little-endian classic TIFF starts, and where its link is.
func directories(data []byte) (starts, links []int) {
	for at := int(binary.LittleEndian.Uint32(data[4:])); at != 0; at = int(binary.LittleEndian.Uint32(data[links[len(links)-1]:])) {
		starts, links = append(starts, at), append(links, at+2+12*int(binary.LittleEndian.Uint16(data[at:])))
	}
	return starts, links
}

func TestADamagedDirectorySparesTheOtherPages(t *testing.T) {
	var sheets []codec.Sheet
	for i := range 4 {
		sheets = append(sheets, codec.Sheet{Picture: corpus.Noise(uint64(i), 30+i, 20), Resolution: dpi300, Record: []byte("{}")})
	}
	own, copied := written(t, codec.TIFF, codec.Options{}, sheets...), filepath.Join(t.TempDir(), "copy.tif")
	tool(t, "tiffcp", "-r", "4", own, copied)
	for name, damage := range map[string]func(data []byte, start, link int) []byte{
		"zeroed":       func(data []byte, start, link int) []byte { clear(data[start : link+4]); return data },
		"too long":     func(data []byte, start, _ int) []byte { copy(data[start:], "\xff\xff"); return data },
		"too short":    func(data []byte, start, _ int) []byte { copy(data[start:], "\x03\x00"); return data },
		"entries lost": func(data []byte, start, link int) []byte { clear(data[start+2 : link]); return data },
		"only a count": func(data []byte, start, link int) []byte { clear(data[start+2 : link+4]); return data },
		"noise": func(data []byte, start, link int) []byte {
			copy(data[start+2:link+4], corpus.Noise(9, 400, 1).Pix)
			return data
		},
	} {
		for _, path := range []string{own, copied} {
			for lost := range sheets {
				data := must(os.ReadFile(path))
				starts, links := directories(data)
				broken := saved(t, damage(data, starts[lost], links[lost]))
				file, err := codec.Open(broken)
				if err != nil || len(file.Pages()) != len(sheets) || must(codec.ReadRecords(broken)) != nil {
					t.Fatalf("%s, page %d: %v, %+v", name, lost+1, err, file)
				}
				for i, sheet := range sheets {
					page, err := file.Read(t.Context(), i)
					if i == lost && !errors.Is(err, codec.ErrMalformed) || i != lost && (err != nil || meanError(page.Image, raster.FromStd(sheet.Picture.Std())) != 0) {
						t.Errorf("with page %d %s, page %d gives %v", lost+1, name, i+1, err)
					}
				}
				file.Close()
			}
		}
	}

	data := must(os.ReadFile(own))
	starts, links := directories(data)
	erased := slices.Clone(data)
	clear(erased[links[1]-12 : links[1]+4])
	path := saved(t, erased)
	if expectAll(t, fmt.Sprint(must(codec.Read(t.Context(), path, 1)).Notes), "damage"); must(codec.Read(t.Context(), path, 3)).Image.Bounds().Dx() != 33 {
		t.Error("an erased link lost the pages after it")
	}
	short := must(codec.Open(saved(t, data[:starts[2]])))
	defer short.Close()
	if _, err := short.Read(t.Context(), 2); len(short.Pages()) != 3 || must(short.Read(t.Context(), 1)).Image.Bounds().Dx() != 31 || !strings.Contains(fmt.Sprint(err), "truncated") {
		t.Errorf("a truncated file has %d pages, the last with %v", len(short.Pages()), err)
	}
}
