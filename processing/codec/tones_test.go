package codec_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/jpeg"
	"image/png"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/raster"
)

var big = binary.BigEndian

// profile returns an ICC profile with one tone curve for grey, or three for RGB.
func profile(curves ...[]byte) []byte {
	space, names := "GRAY", "kTRC"
	if len(curves) == 3 {
		space, names = "RGB ", "rTRCgTRCbTRC"
	}
	data := big.AppendUint32(make([]byte, 128), uint32(len(curves)))
	copy(data[12:], "mntr"+space+"XYZ ")
	at := len(data) + 12*len(curves)
	for i, curve := range curves {
		data = big.AppendUint32(big.AppendUint32(append(data, names[4*i:][:4]...), uint32(at)), uint32(len(curve)))
		at += len(curve)
	}
	return append(data, slices.Concat(curves...)...)
}

func tableCurve(entries ...uint16) []byte {
	return must(binary.Append(big.AppendUint32([]byte("curv\x00\x00\x00\x00"), uint32(len(entries))), big, entries))
}

func formulaCurve(kind byte, parameters ...float64) []byte {
	data := []byte{'p', 'a', 'r', 'a', 9: kind, 11: 0}
	for _, p := range parameters {
		data = big.AppendUint32(data, uint32(math.Round(p*(1<<16))))
	}
	return data
}

func pngChunk(name string, content []byte) []byte {
	data := append(big.AppendUint32(nil, uint32(len(content))), name+string(content)...)
	return big.AppendUint32(data, crc32.ChecksumIEEE(data[4:]))
}

func deflated(data []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	must(w.Write(data))
	must(0, w.Close())
	return packed.Bytes()
}

func profileChunk(curves ...[]byte) []byte {
	return pngChunk("iCCP", append([]byte("name\x00\x00"), deflated(profile(curves...))...))
}

func gammaChunk(value uint32) []byte { return pngChunk("gAMA", big.AppendUint32(nil, value)) }

func pngWith(picture image.Image, chunks ...[]byte) []byte {
	const headerEnd = 33
	var file bytes.Buffer
	must(0, png.Encode(&file, picture))
	return slices.Insert(file.Bytes(), headerEnd, slices.Concat(chunks...)...)
}

// stored returns the sample, from 0 to 1, that gives a level's light under a gamma.
func stored(level uint8, gamma float64) float64 {
	light := float64(level) / 255 / 12.92
	if level > 10 {
		light = math.Pow((float64(level)/255+0.055)/1.055, 2.4)
	}
	return math.Pow(light, 1/gamma)
}

func grey16(gamma float64) *image.Gray16 {
	picture := image.NewGray16(image.Rect(0, 0, 37, 35))
	for i, level := range reference("grey").Planes[0].Pix {
		big.PutUint16(picture.Pix[2*i:], uint16(math.Round(0xffff*stored(level, gamma))))
	}
	return picture
}

func TestToneCurvesAreApplied(t *testing.T) {
	grey, colour, linear := reference("grey"), reference("colour"), tableCurve()
	mixed := image.NewRGBA64(colour.Bounds())
	for i := range mixed.Pix[:len(mixed.Pix)/2] {
		sample := 1.0
		if i%4 < 3 {
			sample = stored(colour.Planes[i%4].Pix[i/4], []float64{1, 2, 1.5}[i%4])
		}
		big.PutUint16(mixed.Pix[2*i:], uint16(math.Round(0xffff*sample)))
	}
	var table [256]uint8
	for level := range table {
		table[level] = uint8(math.Round(255 * stored(uint8(level), 1.5)))
	}
	eight := grey.Planes[0].Map(&table)
	var lossy bytes.Buffer
	must(0, jpeg.Encode(&lossy, eight.Std(), &jpeg.Options{Quality: 100}))
	half := profile(tableCurve(384))
	part := func(number byte, data []byte) []byte {
		return slices.Concat([]byte{0xff, 0xe2, 0, byte(16 + len(data))}, []byte("ICC_PROFILE\x00"), []byte{number, 2}, data)
	}
	jp2 := func() []byte {
		path := written(t, codec.PBM, codec.Options{}, codec.Sheet{Picture: eight})
		must(0, os.Rename(path, path+".pgm"))
		tool(t, "opj_compress", "-n", "2", "-i", path+".pgm", "-o", path+".j2k")
		box := func(name string, content []byte) []byte {
			return append(big.AppendUint32(nil, uint32(8+len(content))), name+string(content)...)
		}
		return slices.Concat(box("jP  ", []byte("\r\n\x87\n")), box("jp2h", box("colr", append([]byte{2, 0, 0}, half...))), box("jp2c", must(os.ReadFile(path+".j2k"))))
	}
	tiff := stripTIFF(map[uint16]uint32{258: 8, 262: 0, 34675: uint32(8 + len(eight.Pix))}, append(eight.Invert().Pix, half...))
	copy(tiff[len(tiff)-14:], []byte{7, 0, byte(len(half))}) // the last tag's type and count
	for name, c := range map[string]struct {
		file      []byte
		want      *raster.Image
		tolerance float64
	}{
		"linear PNG":       {pngWith(grey16(1), gammaChunk(100_000)), grey, 0},
		"PNG at 1.8":       {pngWith(grey16(1.8), gammaChunk(55_556)), grey, 0},
		"profile first":    {pngWith(grey16(1), gammaChunk(55_556), profileChunk(linear)), grey, 0},
		"table":            {pngWith(grey16(1), profileChunk(tableCurve(0, 0x8000, 0xffff))), grey, 0},
		"formula":          {pngWith(grey16(2), profileChunk(formulaCurve(2, 2, 1, 0, 0))), grey, 0},
		"each channel":     {pngWith(mixed, profileChunk(linear, tableCurve(512), formulaCurve(0, 1.5))), colour, 0},
		"JPEG in parts":    {slices.Insert(lossy.Bytes(), 2, slices.Concat(part(2, half[90:]), part(1, half[:90]))...), grey, 0.5},
		"JPEG 2000":        {jp2(), grey, 0.2},
		"TIFF, white zero": {tiff, grey, 0.2},
		"PDF": {pdfPage{objects: []string{
			pdfImage(35, "/BitsPerComponent 16 /ColorSpace [/ICCBased 6 0 R]", grey16(1).Pix), pdfStream("/N 1", profile(linear)),
		}}.bytes(), grey, 0},
	} {
		t.Run(name, func(t *testing.T) {
			expectAll(t, fmt.Sprint(expectPage(t, saved(t, c.file), c.want, c.tolerance).Notes), "curve was applied")
		})
	}
}

func TestSRGBKeepsItsPixels(t *testing.T) {
	srgb := formulaCurve(3, 2.4, 1/1.055, 0.055/1.055, 1/12.92, 0.04045)
	for name, chunks := range map[string][][]byte{
		"gamma 1/2.2": {gammaChunk(45_455)}, "no gamma": {gammaChunk(0)}, "sRGB block": {pngChunk("sRGB", []byte{0}), gammaChunk(100_000)},
		"sRGB profile": {profileChunk(srgb, srgb, srgb)}, "useless profile": {profileChunk(tableCurve(0, 0))},
	} {
		t.Run(name, func(t *testing.T) {
			notes := fmt.Sprint(expectPage(t, saved(t, pngWith(reference("colour").Std(), chunks...)), reference("colour"), 0).Notes)
			if strings.Contains(notes, "curve") != strings.Contains(name, "useless") {
				t.Errorf("notes %s", notes)
			}
		})
	}
}

// FuzzProfile gets past the checksums that would stop any changed PNG.
func FuzzProfile(f *testing.F) {
	f.Add(profile(tableCurve(0, 99, 0xffff)))
	f.Add(profile(tableCurve(), tableCurve(300), formulaCurve(4, 2, 1, 0, 1, 0.1, 0, 0)))
	f.Fuzz(func(t *testing.T, data []byte) {
		file := must(codec.OpenBytes(pngWith(image.NewGray(image.Rect(0, 0, 2, 2)), pngChunk("iCCP", append([]byte("a\x00\x00"), deflated(data)...)))))
		if _, err := file.Read(t.Context(), 0); err != nil {
			t.Fatal(err)
		}
	})
}
