package main

import (
	"errors"
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"

	"inklift/app/batch"
	"inklift/processing/codec"
	"inklift/processing/geometry"
	"inklift/processing/marks"
	"inklift/processing/raster"
)

// parsed is a flag whose text is checked as soon as it is read.
type parsed[T any] struct {
	into  *T
	form  string
	parse func(text string) (T, error)
}

func (p parsed[T]) String() string { return "" }
func (p parsed[T]) Type() string   { return p.form }

func (p parsed[T]) Set(text string) (err error) {
	*p.into, err = p.parse(text)
	return err
}

// integers reads exactly count whole numbers, none of them negative.
func integers(text, separator string, count int) ([]int, bool) {
	var numbers []int
	for word := range strings.SplitSeq(text, separator) {
		n, err := strconv.ParseUint(strings.TrimSpace(word), 10, 27) // far beyond any page, and safe to add
		if err != nil {
			return nil, false
		}
		numbers = append(numbers, int(n))
	}
	return numbers, len(numbers) == count
}

func rectangleFlag(into *image.Rectangle) parsed[image.Rectangle] {
	return parsed[image.Rectangle]{into, "X,Y,W,H", func(text string) (image.Rectangle, error) {
		n, ok := integers(text, ",", 4)
		if !ok || n[2] == 0 || n[3] == 0 {
			return image.Rectangle{}, errors.New("write left, top, width and height in whole pixels, such as 120,340,300,200")
		}
		return image.Rect(n[0], n[1], n[0]+n[2], n[1]+n[3]), nil
	}}
}

func gutterFlag(into *geometry.Gutter) parsed[geometry.Gutter] {
	return parsed[geometry.Gutter]{into, "X|X,Y,X,Y", func(text string) (geometry.Gutter, error) {
		n, _ := integers(text, ",", 4)
		if len(n) == 1 {
			n = []int{n[0], 0, n[0], 1000}
		}
		if len(n) != 4 || n[0] == n[2] && n[1] == n[3] {
			return geometry.Gutter{}, errors.New("write its x in whole pixels, such as 2100, or its top and its bottom, such as 2080,0,2130,3000")
		}
		return geometry.Gutter{Top: geometry.Point{X: float64(n[0]), Y: float64(n[1])}, Bottom: geometry.Point{X: float64(n[2]), Y: float64(n[3])}}, nil
	}}
}

func dpiFlag(into *float64) parsed[float64] {
	return parsed[float64]{into, "N", func(text string) (float64, error) {
		dpi, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if positive := dpi > 0; err != nil || !positive {
			return 0, errors.New("it must be a number of pixels per inch, such as 600")
		}
		return dpi, nil
	}}
}

func shardFlag(into *batch.Shard) parsed[batch.Shard] {
	return parsed[batch.Shard]{into, "K/N", func(text string) (batch.Shard, error) {
		n, ok := integers(text, "/", 2)
		if !ok || n[0] < 1 || n[0] > n[1] {
			return batch.Shard{}, errors.New("write K/N with K from 1 to N, such as 1/4 for the first of four parts")
		}
		return batch.Shard{Number: n[0], Of: n[1]}, nil
	}}
}

func countFlag(into *int) parsed[int] {
	return parsed[int]{into, "N", func(text string) (int, error) {
		n, ok := integers(text, ",", 1)
		if !ok || n[0] < 1 {
			return 0, errors.New("it must be a whole number, 1 or more")
		}
		return n[0], nil
	}}
}

// exampleFlag adds an example each time that it is given.
func exampleFlag(into *[]marks.Example, keep bool) parsed[[]marks.Example] {
	rectangle := rectangleFlag(nil)
	return parsed[[]marks.Example]{into, rectangle.form, func(text string) ([]marks.Example, error) {
		box, err := rectangle.parse(text)
		return append(*into, marks.Example{Keep: keep, Box: box}), err
	}}
}

func resolutionFlag(into *raster.Resolution) parsed[raster.Resolution] {
	return parsed[raster.Resolution]{into, "N", func(text string) (raster.Resolution, error) {
		across, down, unequal := strings.Cut(strings.ToLower(text), "x")
		if !unequal {
			down = across
		}
		x, errX := strconv.ParseFloat(across, 64)
		y, errY := strconv.ParseFloat(down, 64)
		if sane := min(x, y) >= 1 && max(x, y) <= 100000; errX != nil || errY != nil || !sane {
			return raster.Resolution{}, errors.New("it must be from 1 to 100000 pixels per inch, such as 300, or 204x196 if the pixels are not square")
		}
		return raster.Resolution{X: x, Y: y}, nil
	}}
}

func bytesFlag(into *int64) parsed[int64] {
	return parsed[int64]{into, "SIZE", func(text string) (int64, error) {
		text = strings.ToUpper(text)
		number := strings.TrimRight(text, "MGTIB")
		power := map[string]int{"M": 20, "G": 30, "T": 40}[strings.TrimRight(text[len(number):], "IB")]
		size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		size = math.Ldexp(size, power)
		if sane := size >= 1<<20 && size <= 1<<50; err != nil || power == 0 || !sane {
			return 0, errors.New("write a size with its unit, such as 500M or 8G")
		}
		return int64(size), nil
	}}
}

func qualityFlag(into *int) parsed[int] {
	return parsed[int]{into, "N", func(text string) (int, error) {
		quality, err := strconv.Atoi(text)
		if err != nil || quality < 1 || quality > codec.Lossless {
			return 0, fmt.Errorf("write a whole number from 1 to %d", codec.Lossless)
		}
		return quality, nil
	}}
}

func formatFlag(into *codec.Format) parsed[codec.Format] {
	return parsed[codec.Format]{into, "FORMAT", func(text string) (codec.Format, error) {
		format, writable := codec.FormatOf("." + text)
		if !writable {
			return "", errors.New("choose one of " + codec.FormatNames)
		}
		return format, nil
	}}
}
