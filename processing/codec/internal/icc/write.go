package icc

import (
	"encoding/binary"
	"math"
)

// SRGB returns a version 2 display profile (ICC.1:2001-04, 6.3.1) for sRGB, or for grey with its tone curve.
func SRGB(grey bool) []byte {
	profileName, space := "sRGB", "RGB "
	if grey {
		profileName, space = "Grey, as sRGB", "GRAY"
	}
	const headerSize, curvePoints = 128, 256
	big := binary.BigEndian
	element := func(kind string) []byte { return append([]byte(kind), 0, 0, 0, 0) }
	xyz := func(values ...float64) []byte {
		data := element("XYZ ")
		for _, value := range values {
			data = big.AppendUint32(data, uint32(math.Round(value*(1<<16))))
		}
		return data
	}
	curve := big.AppendUint32(element("curv"), curvePoints)
	for i := range curvePoints {
		curve = big.AppendUint16(curve, uint16(math.Round(0xffff*FromSRGB(float64(i)/(curvePoints-1)))))
	}
	const emptyTranslations = 4 + 4 + 2 + 1 + 67 // in Unicode and ScriptCode
	description := append(big.AppendUint32(element("desc"), uint32(len(profileName)+1)), profileName...)
	description = append(description, make([]byte, 1+emptyTranslations)...)
	d50 := xyz(0.9642, 1, 0.8249)
	tags := []struct {
		name string
		data []byte
	}{
		{"desc", description}, {"cprt", append(element("text"), "No copyright\x00"...)}, {"wtpt", d50},
		{"rXYZ", xyz(0.43607, 0.22249, 0.01392)}, {"gXYZ", xyz(0.38515, 0.71687, 0.09708)}, {"bXYZ", xyz(0.14307, 0.06061, 0.71410)},
		{"rTRC", curve}, {"gTRC", curve}, {"bTRC", curve},
	}
	if grey {
		tags = append(tags[:3], tags[len(tags)-1])
		tags[3].name = "kTRC"
	}

	head := big.AppendUint32(make([]byte, headerSize), uint32(len(tags)))
	copy(head[8:], "\x02\x10\x00\x00mntr"+space+"XYZ \x07\xd0\x00\x01\x00\x01") // version, class, spaces and a fixed date
	copy(head[36:], "acsp")
	copy(head[68:], d50[8:])
	var body []byte
	start := len(head) + 12*len(tags)
	for _, tag := range tags {
		head = big.AppendUint32(big.AppendUint32(append(head, tag.name...), uint32(start+len(body))), uint32(len(tag.data)))
		body = append(append(body, tag.data...), make([]byte, -len(tag.data)&3)...)
	}
	big.PutUint32(head, uint32(len(head)+len(body)))
	return append(head, body...)
}
