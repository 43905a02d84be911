// Package icc reads the tone curves of a colour profile (ICC.1:2022).
package icc

import (
	"encoding/binary"
	"math"
)

// MaxSize is the longest profile that is read.
const MaxSize = 16 << 20

// Curve gives the light that a sample stands for. Both run from 0 to 1.
type Curve func(sample float64) float64

// Gamma returns a power law.
func Gamma(exponent float64) Curve {
	return func(sample float64) float64 { return math.Pow(sample, exponent) }
}

// FromSRGB is the curve of sRGB (IEC 61966-2-1).
func FromSRGB(sample float64) float64 {
	if sample <= 0.04045 {
		return sample / 12.92
	}
	return math.Pow((sample+0.055)/1.055, 2.4)
}

// ToSRGB is the inverse of FromSRGB. Light outside 0 to 1 is clipped. The
// product is rounded by itself, so that no processor fuses it and gets another result.
func ToSRGB(light float64) float64 {
	switch {
	case light > 0.0031308:
		return float64(1.055*math.Exp(math.Log(min(light, 1))/2.4)) - 0.055
	case light > 0:
		return 12.92 * light
	}
	return 0
}

// IsSRGB reports whether a curve is that of sRGB, to within the two levels in
// 255 by which short tables in compact profiles miss it.
func (c Curve) IsSRGB() bool {
	for level := range 256 {
		if sample := float64(level) / 255; math.Abs(ToSRGB(c(sample))-sample) > 2.0/255 {
			return false
		}
	}
	return true
}

// Curves returns the curve of each of a profile's one or three channels. It
// returns nil for a profile that is damaged, is for other channels, or has only
// tables of whole colours.
func Curves(profile []byte, channels int) (curves []Curve) {
	const spaceAt, connectionAt, tagsAt = 16, 20, 128 // 7.2 and 7.3
	space, names := "GRAY", []string{"kTRC"}
	if channels == 3 {
		space, names = "RGB ", []string{"rTRC", "gTRC", "bTRC"}
	}
	if len(profile) < tagsAt+4 || string(profile[spaceAt:][:4]) != space {
		return nil
	}
	for _, name := range names {
		curve := parseCurve(element(profile, profile[tagsAt:], name))
		if curve == nil || !(curve(1)-curve(0) > 0.5) { // a curve that does not rise would erase the page
			return nil
		}
		if channels == 1 && string(profile[connectionAt:][:4]) == "Lab " { // F.2: the curve gives L*
			lightness := curve
			curve = func(sample float64) float64 { return FromLabScale((100*lightness(sample) + 16) / 116) }
		}
		curves = append(curves, curve)
	}
	return curves
}

// FromLabScale undoes the cube root of CIE L*a*b* (annex A).
func FromLabScale(t float64) float64 {
	if t > 6.0/29 {
		return t * t * t
	}
	return 108.0 / 841 * (t - 4.0/29)
}

// element returns the data of a tag in the table (7.3.1), or nil.
func element(profile, table []byte, name string) []byte {
	const entrySize = 12
	count, entries := binary.BigEndian.Uint32(table), table[4:]
	for ; count > 0 && len(entries) >= entrySize; count, entries = count-1, entries[entrySize:] {
		offset, size := int64(binary.BigEndian.Uint32(entries[4:])), int64(binary.BigEndian.Uint32(entries[8:]))
		if string(entries[:4]) == name && offset+size <= int64(len(profile)) {
			return profile[offset:][:size]
		}
	}
	return nil
}

func parseCurve(data []byte) Curve {
	const headerSize = 12
	if len(data) < headerSize {
		return nil
	}
	switch string(data[:4]) {
	case "curv":
		return tabulated(int64(binary.BigEndian.Uint32(data[8:])), data[headerSize:])
	case "para":
		return parametric(int(binary.BigEndian.Uint16(data[8:])), data[headerSize:])
	}
	return nil
}

// tabulated is curveType (10.6).
func tabulated(count int64, data []byte) Curve {
	entry := func(i int) float64 { return float64(binary.BigEndian.Uint16(data[2*i:])) }
	switch {
	case 2*count > int64(len(data)):
		return nil
	case count == 0:
		return Gamma(1)
	case count == 1:
		return Gamma(entry(0) / 256)
	}
	return func(sample float64) float64 {
		place := sample * float64(count-1)
		below := min(int(place), int(count)-2)
		return (entry(below) + float64((entry(below+1)-entry(below))*(place-float64(below)))) / 0xffff
	}
}

// parametric is parametricCurveType (10.18), whose letters it uses.
func parametric(kind int, data []byte) Curve {
	counts := [...]int{1, 3, 4, 5, 7}
	if kind >= len(counts) || len(data) < 4*counts[kind] {
		return nil
	}
	p := [7]float64{1: 1}
	for i := range counts[kind] {
		p[i] = float64(int32(binary.BigEndian.Uint32(data[4*i:]))) / (1 << 16)
	}
	g, a, b, c, d, e, f := p[0], p[1], p[2], p[3], p[4], p[5], p[6]
	if kind == 1 || kind == 2 {
		c, d, e, f = 0, -b/a, c, c
	}
	return func(x float64) float64 {
		if x < d {
			return float64(c*x) + f
		}
		return math.Pow(max(float64(a*x)+b, 0), g) + e
	}
}
